using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// Fourier transforms of one length with factors 2, 3 and 5, in place, on as many lines at once as
/// there are lanes. The forward transform leaves its frequencies in the order of
/// <see cref="Slots"/> and the inverse takes them so: a convolution needs no reordering. Neither
/// divides by the length.
/// </summary>
/// <remarks>
/// MathNet's and FftFlat's transforms are too slow for the mesh: docs/speed.md has the comparison.
/// </remarks>
internal sealed unsafe class Fft
{
    // Blocks this short stay in the first-level cache, and take all their remaining passes
    // together.
    private const int CachedLength = 128;

    private readonly int[] radices;
    private readonly double[][] twiddles;

    public Fft(int length)
    {
        Length = length;
        var factors = new List<int>();
        int rest = length;
        foreach (int radix in (ReadOnlySpan<int>)[4, 2, 3, 5])
        {
            for (; rest % radix == 0; rest /= radix)
                factors.Add(radix);
        }

        radices = rest == 1 ? [.. factors] : throw new ArgumentOutOfRangeException(nameof(length));
        twiddles = new double[radices.Length][];
        Slots = new int[length];
        for (int level = 0, block = length; level < radices.Length; block /= radices[level++])
        {
            int radix = radices[level];
            int part = block / radix;
            twiddles[level] = new double[2 * (block - part)];
            for (int k = 0; k < block - part; k++)
            {
                (twiddles[level][2 * k + 1], twiddles[level][2 * k]) = double.SinCosPi(
                    -2.0 * (k / (radix - 1)) * (k % (radix - 1) + 1) / block
                );
            }

            for (int k = 0; k < length; k++)
                Slots[k] += k / (length / block) % radix * part;
        }
    }

    public int Length { get; }

    /// <summary>Where each frequency stands after a forward transform.</summary>
    public int[] Slots { get; }

    /// <summary>
    /// The first even length at or above a number, on a ladder with steps of about a tenth.
    /// </summary>
    public static double LengthFrom(double least)
    {
        double octave = Math.Pow(2, Math.Max(1, Math.Floor(Math.Log2(least)) - 3));
        foreach (double rung in (ReadOnlySpan<double>)[8, 9, 10, 11.25, 12, 12.5, 13.5, 15])
        {
            if (rung * octave >= least && rung * octave % 2 == 0)
                return rung * octave;
        }

        return 16 * octave;
    }

    public void Forward<TV>(Complex<TV>* line)
        where TV : unmanaged, IArithmetic<TV> => Transform<TV, Zero>(line, Length, 1, 0);

    public void Inverse<TV>(Complex<TV>* line)
        where TV : unmanaged, IArithmetic<TV> => Transform<TV, One>(line, Length, 1, 0);

    // Decimation in frequency forwards, and its transpose backwards.
    private void Transform<TV, TInverse>(Complex<TV>* data, int block, int blocks, int level)
        where TV : unmanaged, IArithmetic<TV>
        where TInverse : struct, IConstant
    {
        if (level == radices.Length)
            return;
        int radix = radices[level];
        int part = block / radix;
        if (TInverse.Value == 0)
            Pass<TV, TInverse>(data, part, blocks, level);
        if (block <= CachedLength)
            Transform<TV, TInverse>(data, part, blocks * radix, level + 1);
        for (int k = 0; k < radix && block > CachedLength; k++)
            Transform<TV, TInverse>(data + k * part, part, 1, level + 1);
        if (TInverse.Value == 1)
            Pass<TV, TInverse>(data, part, blocks, level);
    }

    private void Pass<TV, TInverse>(Complex<TV>* data, int part, int blocks, int level)
        where TV : unmanaged, IArithmetic<TV>
        where TInverse : struct, IConstant
    {
        // csharpier-ignore
        delegate*<Complex<TV>*, nint, int, double*, void> pass = radices[level] switch
        {
            2 => &Butterflies<TV, TInverse>.Radix2,
            3 => &Butterflies<TV, TInverse>.Radix3,
            4 => &Butterflies<TV, TInverse>.Radix4,
            _ => &Butterflies<TV, TInverse>.Radix5,
        };
        fixed (double* turns = twiddles[level])
            pass(data, part, blocks, turns);
    }

    // Each takes successive blocks of radix parts. Backwards, exchanging real and imaginary parts
    // reverses every turn.
    private static class Butterflies<TV, TInverse>
        where TV : unmanaged, IArithmetic<TV>
        where TInverse : struct, IConstant
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void Radix2(Complex<TV>* x, nint part, int blocks, double* turns)
        {
            for (; blocks > 0; blocks--, x += part)
            {
                for (double* w = turns, end = w + 2 * part; w < end; w += 2, x++)
                {
                    Complex<TV> a = Read(x);
                    Complex<TV> b = Read(x + part, w);
                    Write(x, a + b);
                    Write(x + part, a - b, w);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void Radix3(Complex<TV>* x, nint part, int blocks, double* turns)
        {
            TV half = TV.Of(0.5);
            TV sine = TV.Of(Math.Sqrt(0.75));
            for (; blocks > 0; blocks--, x += 2 * part)
            {
                for (double* w = turns, end = w + 4 * part; w < end; w += 4, x++)
                {
                    Complex<TV> a = Read(x);
                    Complex<TV> b = Read(x + part, w);
                    Complex<TV> c = Read(x + 2 * part, w + 2);
                    Complex<TV> sum = b + c;
                    Complex<TV> even = a - half * sum;
                    Complex<TV> odd = sine * (b - c);
                    Write(x, a + sum);
                    Write(x + part, even.MinusI(odd), w);
                    Write(x + 2 * part, even.PlusI(odd), w + 2);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void Radix4(Complex<TV>* x, nint part, int blocks, double* turns)
        {
            for (; blocks > 0; blocks--, x += 3 * part)
            {
                for (double* w = turns, end = w + 6 * part; w < end; w += 6, x++)
                {
                    Complex<TV> a = Read(x);
                    Complex<TV> b = Read(x + part, w);
                    Complex<TV> c = Read(x + 2 * part, w + 2);
                    Complex<TV> d = Read(x + 3 * part, w + 4);
                    Complex<TV> evenSum = a + c;
                    Complex<TV> evenGap = a - c;
                    Complex<TV> oddSum = b + d;
                    Complex<TV> oddGap = b - d;
                    Write(x, evenSum + oddSum);
                    Write(x + part, evenGap.MinusI(oddGap), w);
                    Write(x + 2 * part, evenSum - oddSum, w + 2);
                    Write(x + 3 * part, evenGap.PlusI(oddGap), w + 4);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static void Radix5(Complex<TV>* x, nint part, int blocks, double* turns)
        {
            TV cos1 = TV.Of(Math.Cos(0.4 * Math.PI));
            TV cos2 = TV.Of(Math.Cos(0.8 * Math.PI));
            TV sin1 = TV.Of(Math.Sin(0.4 * Math.PI));
            TV sin2 = TV.Of(Math.Sin(0.8 * Math.PI));
            for (; blocks > 0; blocks--, x += 4 * part)
            {
                for (double* w = turns, end = w + 8 * part; w < end; w += 8, x++)
                {
                    Complex<TV> a = Read(x);
                    Complex<TV> b = Read(x + part, w);
                    Complex<TV> c = Read(x + 2 * part, w + 2);
                    Complex<TV> d = Read(x + 3 * part, w + 4);
                    Complex<TV> e = Read(x + 4 * part, w + 6);
                    Complex<TV> outerSum = b + e;
                    Complex<TV> innerSum = c + d;
                    Complex<TV> outerGap = b - e;
                    Complex<TV> innerGap = c - d;
                    Complex<TV> even1 = a + cos1 * outerSum + cos2 * innerSum;
                    Complex<TV> odd1 = sin1 * outerGap + sin2 * innerGap;
                    Complex<TV> even2 = a + cos2 * outerSum + cos1 * innerSum;
                    Complex<TV> odd2 = sin2 * outerGap - sin1 * innerGap;
                    Write(x, a + outerSum + innerSum);
                    Write(x + part, even1.MinusI(odd1), w);
                    Write(x + 2 * part, even2.MinusI(odd2), w + 2);
                    Write(x + 3 * part, even2.PlusI(odd2), w + 4);
                    Write(x + 4 * part, even1.PlusI(odd1), w + 6);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Complex<TV> Read(Complex<TV>* x) =>
            TInverse.Value == 1 ? new(x->Im, x->Re) : new(x->Re, x->Im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Complex<TV> Read(Complex<TV>* x, double* w) =>
            TInverse.Value == 1 ? Turn(Read(x), w) : Read(x);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Write(Complex<TV>* x, Complex<TV> value)
        {
            ((TV*)x)[TInverse.Value] = value.Re;
            ((TV*)x)[1 - TInverse.Value] = value.Im;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Write(Complex<TV>* x, Complex<TV> value, double* w) =>
            Write(x, TInverse.Value == 1 ? value : Turn(value, w));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Complex<TV> Turn(Complex<TV> z, double* w)
        {
            TV cos = TV.Of(w[0]);
            TV sin = TV.Of(w[1]);
            return new(z.Re * cos - z.Im * sin, TV.MultiplyAdd(z.Re, sin, z.Im * cos));
        }
    }
}
