namespace BlobNotebooks;

/// <summary>The linear stability of a steady ring of equal particles in the plane.</summary>
public static partial class RingStability
{
    /// <summary>
    /// The rate at which a zigzag decays on the steady ring of <see cref="Kernels.PowerLaw"/>, with
    /// mass 1 and no mollifier. In a zigzag the particles step in and out by turns.
    /// A negative rate means that it grows, so that the ring thickens.
    /// </summary>
    /// <param name="a">The exponent of the attraction.</param>
    /// <param name="b">The exponent of the repulsion, below a.</param>
    /// <param name="count">The number N of particles, which must be even.</param>
    public static double ZigzagDecayRate(double a, double b, int count)
    {
        Require.That(Require.Finite(b) < Require.Finite(a), b, $"below a = {Text.Exact(a)}");
        Require.That(count >= 2 && count % 2 == 0, count, "an even number, 2 or more");

        // Particle j lies at the distance 2R sⱼ from particle 0.
        double Sine(int j) => double.SinPi((double)j / count);
        IEnumerable<int> others = Enumerable.Range(1, count - 1);

        // The forces balance where Σ rⱼ^a = Σ rⱼ^b.
        double SumOfPowers(double power) => others.Sum(j => Math.Pow(Sine(j), power));
        double diameter = Math.Pow(SumOfPowers(b) / SumOfPowers(a), 1 / (a - b));

        // An even particle steps as particle 0 does, which stretches their chord: K''(r) s².
        // An odd one steps the other way, which turns the chord: K'(r) (1 − s²) / r.
        double Stiffness(int j)
        {
            double s = Sine(j);
            double attraction = Math.Pow(diameter * s, a - 2);
            double repulsion = Math.Pow(diameter * s, b - 2);
            return j % 2 == 0
                ? ((a - 1) * attraction - (b - 1) * repulsion) * s * s
                : (attraction - repulsion) * (1 - s * s);
        }

        return 2 * others.Sum(Stiffness) / count;
    }
}
