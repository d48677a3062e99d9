using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// E = e^(−r²/s²) for vectors of squared distances, right to rounding however small it is, and 1 −
/// E without cancellation.
/// </summary>
/// <remarks>
/// E = 2^(n/Count) (1 + p) with n whole and p small. The framework's vector Exp is slower, and has
/// no such form.
/// </remarks>
internal sealed unsafe class Exponentials<TV>
    where TV : unmanaged, ILanes<TV>
{
    // Adding 1.5·2⁵² rounds to a whole number, and leaves it in the lowest bits.
    private const double Rounder = 6755399441055744;

    private readonly double rate;
    private readonly double farthest;
    private readonly double[] series;
    private readonly TV powers;

    /// <summary>Beyond the largest exponent, E keeps the value that it has there.</summary>
    public Exponentials(double squaredWidth, double largestExponent)
    {
        double step = Math.Log(2) / TV.Count;
        rate = -1 / (squaredWidth * step);
        farthest = largestExponent * squaredWidth;

        // (e^(z·step) − 1)/z for |z| ≤ ½, to 4e-14: a finer table of powers needs fewer terms.
        double[] samples = Array.ConvertAll(Chebyshev.Nodes(16), x =>
            x == 0 ? step : Geometry.ExpM1(x * step / 2) / (x / 2)
        );
        double[] chebyshev = Chebyshev.Interpolate(Chebyshev.Transform(16), samples);
        int terms = 9 - int.Log2(TV.Count);
        series = [.. Chebyshev.ToPowersOfHalf(chebyshev.AsSpan(0, terms)), 0, 0];

        // Shifting n into the exponent also shifts n mod Count into the mantissa, so that is taken
        // off beforehand.
        long* table = stackalloc long[TV.Count];
        for (int j = 0; j < TV.Count; j++)
        {
            table[j] =
                BitConverter.DoubleToInt64Bits(Math.Pow(2, j / (double)TV.Count))
                - ((long)j << (52 - int.Log2(TV.Count)));
        }

        powers = TV.Load((double*)table);
    }

    /// <summary>
    /// Writes E beside the squared distances and, if TQuotient is one, replaces them by (1 − E)/r²;
    /// E is then right only to the rounding of 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate<TQuotient>(
        double* distances,
        double* exponentials,
        int count,
        double largestDistance
    )
        where TQuotient : struct, IConstant
    {
        if (largestDistance > farthest)
            Evaluate<TQuotient, One>(distances, exponentials, count);
        else
            Evaluate<TQuotient, Zero>(distances, exponentials, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate<TQuotient, TClamped>(double* distances, double* exponentials, int count)
        where TQuotient : struct, IConstant
        where TClamped : struct, IConstant
    {
        TV c0 = TV.Of(series[0]);
        TV c1 = TV.Of(series[1]);
        TV c2 = TV.Of(series[2]);
        TV c3 = TV.Of(series[3]);
        TV c4 = TV.Of(series[4]);
        TV c5 = TV.Of(series[5]);
        TV c6 = TV.Of(series[6]);
        TV c7 = TV.Of(series[7]);
        TV slope = TV.Of(rate);
        TV most = TV.Of(farthest);
        TV rounder = TV.Of(Rounder);
        TV one = TV.Of(1);
        TV table = powers;
        for (nint k = 0; k < count; k += TV.Count)
        {
            TV squared = TV.Load(distances + k);
            TV near = TClamped.Value == 1 ? TV.Min(squared, most) : squared;
            TV rounded = TV.MultiplyAdd(near, slope, rounder);
            TV z = TV.MultiplyAdd(near, slope, rounder - rounded);

            // Horner's rule, from the highest term that this width needs.
            TV p = TV.Count < 4 ? TV.MultiplyAdd(c7, z, c6) : c6;
            p = TV.Count < 8 ? TV.MultiplyAdd(p, z, c5) : c5;
            p = TV.MultiplyAdd(p, z, c4);
            p = TV.MultiplyAdd(p, z, c3);
            p = TV.MultiplyAdd(p, z, c2);
            p = TV.MultiplyAdd(p, z, c1);
            p = TV.MultiplyAdd(p, z, c0);
            TV power = TV.PowerOfTwo(table, rounded);
            TV change = power * z;
            if (TQuotient.Value == 0)
            {
                TV.Store(TV.MultiplyAdd(change, p, power), exponentials + k);
                continue;
            }

            TV complement = TV.MultiplySubtract(change, p, one - power);
            TV.Store(one - complement, exponentials + k);
            TV.Store(complement / squared, distances + k);
        }
    }
}
