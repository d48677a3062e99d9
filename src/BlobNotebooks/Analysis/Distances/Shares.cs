using System.Numerics;

namespace BlobNotebooks;

/// <summary>
/// Masses as whole numbers with a fixed sum, so that transport loses none to rounding.
/// </summary>
/// <remarks>
/// In floating point, a stray 1e-16 of the mass would cross the cloud and add 1e-8 of its width to
/// W₂.
/// </remarks>
internal static class Shares
{
    // The largest mass is first made a whole number of this many bits, far more than any share has.
    private const int WorkingBits = 160;

    /// <summary>
    /// Each mass's part of 2^bits, rounded down. The largest takes what is left over.
    /// </summary>
    public static Int128[] Of(double[] masses, int bits, CancellationToken cancellation = default)
    {
        double largest = masses.Max();
        int shift = WorkingBits - Math.ILogB(largest);
        BigInteger Whole(double mass)
        {
            cancellation.ThrowIfCancellationRequested();
            return new(Math.ScaleB(mass, shift));
        }

        BigInteger total = masses.Aggregate(BigInteger.Zero, (sum, mass) => sum + Whole(mass));
        Int128[] shares = Array.ConvertAll(masses, mass => (Int128)((Whole(mass) << bits) / total));
        Int128 leftOver = shares.Aggregate(Int128.One << bits, (rest, share) => rest - share);
        shares[Array.IndexOf(masses, largest)] += leftOver;
        return shares;
    }

    /// <summary>
    /// Two lists of masses as whole numbers with one sum, with no rounding at all. They can be very
    /// long numbers.
    /// </summary>
    public static (BigInteger[] First, BigInteger[] Second) Exact(double[] first, double[] second)
    {
        BigInteger[] a = Whole(first);
        BigInteger[] b = Whole(second);
        BigInteger totalA = Sum(a);
        BigInteger totalB = Sum(b);
        return (
            Array.ConvertAll(a, mass => mass * totalB),
            Array.ConvertAll(b, mass => mass * totalA)
        );
    }

    public static BigInteger Sum(IEnumerable<BigInteger> amounts) =>
        amounts.Aggregate(BigInteger.Zero, BigInteger.Add);

    /// <summary>part/whole, for numbers that may be too long for a double.</summary>
    public static double Ratio(BigInteger part, BigInteger whole)
    {
        int Excess(BigInteger number) => (int)Math.Max(0, number.GetBitLength() - 64);
        double leading = (double)(part >> Excess(part)) / (double)(whole >> Excess(whole));
        return Math.ScaleB(leading, Excess(part) - Excess(whole));
    }

    /// <summary>(Σ share · length^p)^(1/p), without overflow or underflow.</summary>
    public static double PowerMean(int p, (double Share, double Length)[] moves)
    {
        double longest = moves.Max(move => move.Length);
        if (longest == 0)
            return 0;
        var sum = default(CompensatedSum);
        foreach ((double share, double length) in moves)
            sum.Add(share * Geometry.Power(length / longest, p));
        return longest * Math.Pow(sum.Value, 1.0 / p);
    }

    // The masses in units of the last bit of the lightest.
    private static BigInteger[] Whole(double[] masses)
    {
        const int MantissaBits = 52;
        int lowest = Math.ILogB(masses.Where(mass => mass > 0).Min());
        BigInteger Of(double mass) =>
            new BigInteger(Math.ScaleB(mass, MantissaBits - Math.ILogB(mass)))
            << (Math.ILogB(mass) - lowest);
        return Array.ConvertAll(masses, mass => mass > 0 ? Of(mass) : BigInteger.Zero);
    }
}
