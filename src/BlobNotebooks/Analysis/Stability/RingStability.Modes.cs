using MathNet.Numerics;

namespace BlobNotebooks;

// The formula of Kolokolnikov, Sun, Uminsky and Bertozzi for the modes of a ring. It needs only the
// means S_p(n) of |2 sin(θ/2)|^(p−2) (1 − cos nθ) over the ring, for p = a and p = b.
public static partial class RingStability
{
    private const int MostModes = 1_000_000;

    /// <summary>
    /// The steady ring of <see cref="Kernels.PowerLaw"/> in the particle method: equal particles,
    /// of mass 1 in all, evenly spaced about the origin.
    /// </summary>
    /// <param name="a">The exponent of the attraction.</param>
    /// <param name="b">The exponent of the repulsion, below a.</param>
    /// <param name="count">The number of particles.</param>
    public static Particles Ring(double a, double b, int count)
    {
        RequireRing(a, b, count);
        double radius = Radius(a, b, (p, n) => MeanOverParticles(p, n, count));
        double[] turns = [.. Enumerable.Range(0, count).Select(j => 2.0 * j / count)];
        return Particles.FromArrays(
            Enumerable.Repeat(1.0 / count, count),
            turns.Select(turn => radius * double.CosPi(turn)),
            turns.Select(turn => radius * double.SinPi(turn))
        );
    }

    /// <summary>
    /// The exact rate at which a ripple grows on that ring. Each ripple has two rates, as it can
    /// move the particles along the ring and across it, and this is the larger.
    /// </summary>
    /// <param name="a">The exponent of the attraction.</param>
    /// <param name="b">The exponent of the repulsion, below a.</param>
    /// <param name="mode">
    /// The number of crests. Modes 0 and 1, a turn and a shift, have the rate 0.
    /// </param>
    /// <param name="count">
    /// The number of particles; by default a continuous ring, which needs b > 1.
    /// </param>
    public static double GrowthRate(double a, double b, int mode, int? count = null)
    {
        Require.Between(mode, 0, MostModes);
        RequireRing(a, b, count ?? 2);
        if (count is { } particles)
            return LargerRate(a, b, mode, (p, n) => MeanOverParticles(p, n, particles));
        Require.That(b > 1, b, "above 1 for a continuous ring");
        return LargerRate(a, b, mode, MeanOverCircle);
    }

    private static void RequireRing(double a, double b, int count)
    {
        Require.That(Require.Finite(b) < Require.Finite(a), b, $"below a = {Text.Exact(a)}");
        Require.Between(count, 2, Particles.MostParticles);
    }

    // R^(a−b) = S_b(1)/S_a(1).
    private static double Radius(double a, double b, Func<double, int, double> mean) =>
        Math.Pow(mean(b, 1) / mean(a, 1), 1 / (a - b));

    // The rates are the eigenvalues of B_b − B_a. B_p is R^(p−2)/2 times the symmetric matrix with
    // the diagonal p S_p(m + 1), p S_p(m − 1), and (p − 2)(S_p(1) − S_p(m)) off it.
    private static double LargerRate(double a, double b, int m, Func<double, int, double> mean)
    {
        double radius = Radius(a, b, mean);
        double Entry(Func<double, double> of) =>
            (Math.Pow(radius, b - 2) * of(b) - Math.Pow(radius, a - 2) * of(a)) / 2;

        double first = Entry(p => p * mean(p, m + 1));
        double second = Entry(p => p * mean(p, Math.Abs(m - 1)));
        double off = Entry(p => (p - 2) * (mean(p, 1) - mean(p, m)));
        return (first + second) / 2 + double.Hypot((first - second) / 2, off);
    }

    private static double MeanOverParticles(double p, int n, int count)
    {
        double sum = 0;
        for (int j = 1; j < count; j++)
        {
            double chord = 2 * double.SinPi((double)j / count);
            double sine = double.SinPi((double)n * j / count);
            sum += Math.Pow(chord, p - 2) * 2 * sine * sine;
        }

        return sum / count;
    }

    // c(0) − c(n), where c(n) = (−1)^n Γ(p − 1) / (Γ(p/2 + n) Γ(p/2 − n)).
    private static double MeanOverCircle(double p, int n)
    {
        double first = Math.Exp(
            SpecialFunctions.GammaLn(p - 1) - 2 * SpecialFunctions.GammaLn(p / 2)
        );
        double last = first;
        for (int k = 0; k < n; k++)
            last *= (k + 1 - p / 2) / (k + p / 2);
        return first - last;
    }
}
