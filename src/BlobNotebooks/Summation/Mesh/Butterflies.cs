using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// The passes of an <see cref="Fft"/>. Each takes successive blocks of radix parts. Backwards,
/// exchanging real and imaginary parts reverses every turn.
/// </summary>
internal static unsafe class Butterflies<TV, TInverse>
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
