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

        ArgumentOutOfRangeException.ThrowIfNotEqual(rest, 1, nameof(length));
        radices = [.. factors];
        twiddles = new double[radices.Length][];
        Slots = new int[length];
        int block = length;
        for (int level = 0; level < radices.Length; level++)
        {
            int radix = radices[level];
            int part = block / radix;
            twiddles[level] = new double[2 * (block - part)];
            for (int k = 0; k < block - part; k++)
            {
                (int place, int branch) = Math.DivRem(k, radix - 1);
                (double sin, double cos) = double.SinCosPi(-2.0 * place * (branch + 1) / block);
                twiddles[level][2 * k] = cos;
                twiddles[level][2 * k + 1] = sin;
            }

            for (int k = 0; k < length; k++)
                Slots[k] += k / (length / block) % radix * part;
            block = part;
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
}
