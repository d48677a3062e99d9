using System.Numerics;

namespace BlobNotebooks;

/// <summary>Masses as whole numbers with a fixed sum, so that transport loses none to rounding.</summary>
/// <remarks>In floating point, a stray 1e-16 of the mass would cross the cloud and add 1e-8 of its width to W₂.</remarks>
internal static class Shares
{
    /// <summary>Each mass's part of 2^bits, rounded down. The largest takes what is left over.</summary>
    public static Int128[] Of(double[] masses, int bits)
    {
        double largest = masses.Max();
        int shift = 160 - Math.ILogB(largest);
        BigInteger Whole(double mass) => new(Math.ScaleB(mass, shift));
        BigInteger total = masses.Aggregate(BigInteger.Zero, (sum, mass) => sum + Whole(mass));
        Int128[] shares = Array.ConvertAll(masses, mass => (Int128)((Whole(mass) << bits) / total));
        Int128 leftOver = shares.Aggregate(Int128.One << bits, (rest, share) => rest - share);
        shares[Array.IndexOf(masses, largest)] += leftOver;
        return shares;
    }
}
