using static BlobNotebooks.Tests.KnownRun;
using static BlobNotebooks.Tests.Problems;
using static BlobNotebooks.Tests.TrueErrors;

namespace BlobNotebooks.Tests;

/// <summary>Runs without diffusion, whose trajectories have a formula.</summary>
internal static class AggregationRuns
{
    public static IEnumerable<KnownRun> All() => [.. InFreeSpace(), .. Vortices(), .. InDomains()];

    /// <summary>
    /// Under the Newtonian kernel times a strength, r^d falls at the rate strength · d ∫₀^r ρ₀
    /// s^(d−1) ds.
    /// </summary>
    public static Func<double[], double, double[]> Radial(
        Func<double, double> density,
        double strength
    ) =>
        (x, t) =>
        {
            double r = Geometry.Length(x);
            int d = x.Length;
            double meanDensity = d * Integral(s => density(s * r) * Math.Pow(s, d - 1), 0, 1);
            double factor = Math.Pow(Math.Max(1 - strength * meanDensity * t, 0), 1.0 / d);
            return Array.ConvertAll(x, coordinate => factor * coordinate);
        };

    private static Func<double, double> Polynomial(double power) => r => Math.Pow(1 - r * r, power);

    // A radial vortex turns at half the mean vorticity within the radius.
    private static Func<double[], double, double[]> Turning(Func<double, double> vorticity) =>
        (x, t) =>
        {
            double r = Geometry.Length(x);
            (double sine, double cosine) = Math.SinCos(
                t * Integral(s => vorticity(s * r) * s, 0, 1)
            );
            return [cosine * x[0] - sine * x[1], sine * x[0] + cosine * x[1]];
        };

    private static IEnumerable<KnownRun> InFreeSpace()
    {
        (int D, double Power, double H, double Strength, double T)[] cases =
        [
            (1, 4, 0.02, 1, 0.5),
            (1, 20, 0.08, 1, 0.9),
            (1, 4, 0.25, 1, 0.95),
            (2, 2, 0.1, 1, 0.5),
            (2, 4, 0.2, 1, 0.9),
            (3, 2, 0.2, 1, 0.5),
            (1, 4, 0.02, -1, 3),
            (1, 4, 0.05, -1, 1000),
            (2, 4, 0.1, -1, 2),
            (2, 4, 0.2, -1, 1000),
        ];
        foreach ((int d, double power, double h, double strength, double t) in cases)
        {
            yield return new(
                $"Newton times {strength} in {d}-D, h = {h}, t = {t}",
                Of(strength * Newton, d, power, h),
                Until(t),
                Paths(Radial(Polynomial(power), strength))
            );
        }

        // Under r²/2 a unit mass shrinks like e^(−t), so only the grid's error in the mass is left.
        Func<Snapshot, double> shrinking = Paths((x, t) => [x[0] * Math.Exp(-t)]);
        yield return new("r²/2", OfMassOne(Kernels.Power(2), 1, 2, 0.1), Until(1), shrinking);
        yield return new(
            "r²/2 on a coarse patch",
            On(1, Densities.Patch().WithMass(1), 0.15).WithKernel(Kernels.Power(2)),
            Until(1),
            shrinking
        );

        // With Newtonian repulsion too, it ends as a patch of the density d.
        static double[] Patch(double[] x, double _)
        {
            double r = Geometry.Length(x);
            int d = x.Length;
            double mass =
                Integral(s => Polynomial(2)(s) * Math.Pow(s, d - 1), 0, r)
                / Integral(s => Polynomial(2)(s) * Math.Pow(s, d - 1), 0, 1);
            double radius = Math.Pow(mass / (d == 1 ? 2 : 2 * Math.PI), 1.0 / d);
            return r == 0 ? x : Array.ConvertAll(x, coordinate => coordinate * radius / r);
        }

        Simulation line = OfMassOne(Kernels.Power(2) - Newton, 1, 2, 0.02);
        yield return new("a patch at rest", line, UntilSteady, Paths(Patch));
        yield return new("a patch at rest, by descent", line, ByDescent, Moments(0, 1.0 / 12));
        yield return new(
            "a disc at rest",
            OfMassOne(Kernels.Power(2) - Newton, 2, 2, 0.12),
            Until(50),
            Paths(Patch)
        );
    }

    private static IEnumerable<KnownRun> Vortices()
    {
        foreach (double t in new[] { 2, 30, 100 })
        {
            yield return new(
                $"a vortex to t = {t}",
                Vortex(7, 0.1),
                Until(t),
                Paths(Turning(Polynomial(7)))
            );
        }

        static double Shielded(double r) => r < 1 ? Math.Pow(1 - r * r, 5) * (1 - 7 * r * r) : 0;
        foreach ((double h, double t) in new[] { (0.05, 1), (0.1, 5), (0.1, 30) })
        {
            Simulation shielded = On(
                    2,
                    Densities.Signed((x, y) => Shielded(double.Hypot(x, y)), 1),
                    h
                )
                .WithKernel(Newton)
                .WithRotation(-Math.PI / 2);
            yield return new(
                $"a shielded vortex, h = {h}, t = {t}",
                shielded,
                Until(t),
                Paths(Turning(Shielded))
            );
        }

        // On a line, a point moves at minus the signed mass between it and a centre of symmetry.
        InitialDensity peak = Densities.Polynomial(6);
        Simulation odd = On(1, peak + peak - Densities.Polynomial(2), 0.02).WithKernel(Newton);
        yield return new(
            "both signs on a line",
            odd,
            Until(0.5),
            Paths(Radial(r => 2 * Polynomial(6)(r) - Polynomial(2)(r), 1))
        );
    }

    private static IEnumerable<KnownRun> InDomains()
    {
        // With a background of density 1, the ripple a cos x relaxes as x + a sin x (1 − e^(−t)).
        foreach ((int count, double t) in new[] { (8, 1), (64, 1), (64, 500) })
        {
            Simulation ripple = On(
                    1,
                    Densities.Custom(x => 1 + 0.6 * Math.Cos(x), Math.PI),
                    2 * Math.PI / count
                )
                .WithDomain(Domains.Periodic(2 * Math.PI))
                .WithKernel(-Newton);
            yield return new(
                $"a plasma ripple, {count} particles, t = {t}",
                ripple,
                Until(t),
                Paths((x, time) => [x[0] + 0.6 * Math.Sin(x[0]) * (1 - Math.Exp(-time))])
            );
        }

        // Under Newtonian repulsion on a line each point keeps its speed, until a wall stops it.
        Func<double[], double, double[]> free = Radial(Polynomial(2), -1);
        foreach (double t in new[] { 0.5, 3 })
        {
            Simulation boxed = Of(-Newton, 1, 2, 0.04).WithDomain(Domains.Box([-1.5], [1.5]));
            yield return new(
                $"repulsion between walls to t = {t}",
                boxed,
                Until(t),
                Paths((x, time) => [Math.Clamp(free(x, time)[0], -1.5, 1.5)])
            );
        }
    }
}
