using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// The paper's main case, the plane Newtonian kernel with the mollifier of order 4, which is faster in closed form than
/// from a table. With E = e^(−r²/2δ²), F = (1 + 2E)(1 − E)/r² and L = E (4E − 1)/δ².
/// </summary>
internal sealed unsafe class PlaneBlobs<TV>
    where TV : unmanaged, ILanes<TV>
{
    // Adding 1.5·2⁵² rounds to a whole number, and leaves it in the lowest bits.
    private const double Rounder = 6755399441055744;

    private readonly double rate, farthest, inverseArea;
    private readonly double[] series;
    private readonly AlignedBuffer powers = new(TV.Count);

    public PlaneBlobs(double delta)
    {
        // Past e^(−40) nothing changes, and the exponent would soon leave its range.
        double step = Math.Log(2) / TV.Count;
        (rate, farthest, inverseArea) = (-0.5 / (delta * delta * step), 80 * delta * delta, 1 / (delta * delta));

        // (e^(z·step) − 1)/z for |z| ≤ ½, to 4e-14 of itself: a finer table of powers needs fewer terms.
        double[] samples = Array.ConvertAll(Chebyshev.Nodes(16), x => x == 0 ? step : Geometry.ExpM1(x * step / 2) / (x / 2));
        series = [.. Chebyshev.ToPowersOfHalf(Chebyshev.Interpolate(Chebyshev.Transform(16), samples).AsSpan(0, 9 - int.Log2(TV.Count))), 0, 0];

        // Shifting n into the exponent also shifts n mod Count into the mantissa, so that is taken off beforehand.
        for (int j = 0; j < TV.Count; j++)
            ((long*)powers.Start)[j] = BitConverter.DoubleToInt64Bits(Math.Pow(2, j / (double)TV.Count)) - ((long)j << (52 - int.Log2(TV.Count)));
    }

    public static bool Serves(RadialProfile profile) =>
        profile is { Dimension: 2, Beyond: FarField.Newtonian, Reach: < double.PositiveInfinity, Smoothing: { Shape: GaussianShape, Order: 4 } };

    /// <summary>Replaces squared distances by (1 − E)/r², and writes E beside them.</summary>
    /// <remarks>E = 2^(n/Count) (1 + p) with n whole and p small, so 1 − E does not cancel. The framework's Exp has no such form.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Pairs Evaluate(double* quotients, double* exponentials, int count)
    {
        TV c0 = TV.Of(series[0]), c1 = TV.Of(series[1]), c2 = TV.Of(series[2]), c3 = TV.Of(series[3]);
        TV c4 = TV.Of(series[4]), c5 = TV.Of(series[5]), c6 = TV.Of(series[6]), c7 = TV.Of(series[7]);
        TV slope = TV.Of(rate), most = TV.Of(farthest), rounder = TV.Of(Rounder), tiny = TV.Of(1e-140), one = TV.Of(1);
        TV table = TV.Load(powers.Start);
        for (nint k = 0; k < count; k += TV.Count)
        {
            // The tiny addition makes the quotient right at r = 0.
            TV squared = TV.Load(quotients + k) + tiny, near = TV.Min(squared, most);
            TV rounded = TV.MultiplyAdd(near, slope, rounder), z = TV.MultiplyAdd(near, slope, rounder - rounded);
            TV p = TV.Count == 8 ? c5 : TV.MultiplyAdd(TV.Count == 4 ? c6 : TV.MultiplyAdd(c7, z, c6), z, c5);
            p = TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(TV.MultiplyAdd(p, z, c4), z, c3), z, c2), z, c1), z, c0);
            TV power = TV.PowerOfTwo(table, rounded), change = power * z;
            TV.Store(TV.MultiplyAdd(change, p, power), exponentials + k);
            TV.Store(TV.MultiplySubtract(change, p, one - power) / squared, quotients + k);
        }

        return new(quotients, exponentials, inverseArea);
    }

    /// <summary>F and L from what <see cref="Evaluate"/> wrote.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly struct Pairs(double* quotients, double* exponentials, double inverseArea) : IPairFunction<TV>
    {
        private readonly TV slope = TV.Of(4 * inverseArea), offset = TV.Of(-inverseArea);

        public static bool HasScalar => true;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Evaluate(Twin<TV> squared, nint place, out Twin<TV> force, out Twin<TV> scalar)
        {
            Twin<TV> e = *(Twin<TV>*)(exponentials + place), quotient = *(Twin<TV>*)(quotients + place);
            force = new Twin<TV>(e.First + e.First, e.Second + e.Second).MultiplyAdd(quotient, quotient);
            scalar = e * e.MultiplyAdd(slope, offset);
        }
    }
}
