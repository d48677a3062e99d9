using static BlobNotebooks.Tests.KnownRun;
using static BlobNotebooks.Tests.Problems;
using static BlobNotebooks.Tests.TrueErrors;

namespace BlobNotebooks.Tests;

/// <summary>
/// Runs with diffusion over a barrier, or with a nearly neutral mode. The numbers with no formula
/// are from Scharfetter and Gummel's finite volumes in SciPy, extrapolated in the cell size.
/// </summary>
internal static class SlowRuns
{
    private const double Circle = 2 * Math.PI;

    public static IEnumerable<KnownRun> All() => [.. OverBarriers(), .. NearThresholds()];

    private static double TwoWells(double x) => Math.Pow(x, 4) / 4 - x * x / 2;

    private static Simulation Escape(double nu, double h) =>
        On(1, Densities.Gaussian(0.2).Shifted(-1), h)
            .WithDiffusion(1, nu)
            .WithExternalPotential(Kernels.PowerLaw(4, 2));

    private static IEnumerable<KnownRun> OverBarriers()
    {
        (double Nu, double H, double T, double Mean, double Variance)[] escapes =
        [
            (0.03, 0.02, 1, -0.97333, 0.018655),
            (0.03, 0.02, 300, -0.94441, 0.07420),
            (0.03, 0.02, 5000, -0.5828, 0.6264),
            (0.04, 0.04, 200, -0.8203, 0.2792),
            (0.1, 0.04, 100, -0.03312, 0.87027),
            (0.25, 0.01, 1, -0.82648, 0.21611),
            (0.25, 0.02, 10, -0.15308, 0.80931),
        ];
        foreach ((double nu, double h, double t, double mean, double variance) in escapes)
        {
            yield return new(
                $"escape, ν = {nu}, h = {h}, t = {t}",
                Escape(nu, h),
                Until(t),
                Moments(mean, variance)
            );
        }

        static KnownRun AtRest(
            string name,
            Simulation simulation,
            Func<Simulation, Outcome> solve,
            double nu,
            double tilt = 0
        )
        {
            double Gibbs(double x) => Math.Exp(-(TwoWells(x) - tilt * x) / nu);
            return new(name, simulation, solve, MomentsOf(Gibbs, -2, 2))
            {
                Gibbs = Densities.Custom(Gibbs, 1.8).WithMass(1),
            };
        }

        yield return AtRest("escape until steady", Escape(0.03, 0.01), UntilSteady, 0.03);
        Simulation bump = Escape(0.005, 0.005)
            .WithInitialDensity(Densities.Polynomial(4).Dilated(0.2).Shifted(-1).WithMass(1));
        yield return AtRest("escape to an empty well, by descent", bump, ByDescent, 0.005);

        InitialDensity half = Densities.Gaussian(0.15, 0.75).WithMass(0.5);
        Simulation both = Escape(0.03, 0.008)
            .WithInitialDensity(half.Shifted(-1) + half.Shifted(1));
        yield return AtRest("two equal wells, by descent", both, ByDescent, 0.03);
        Simulation tilted = both.WithExternalPotential(
            x => TwoWells(x[0]) - 0.05 * x[0],
            x => [Math.Pow(x[0], 3) - x[0] - 0.05]
        );
        yield return AtRest("tilted wells, by descent", tilted, ByDescent, 0.03, 0.05);

        // The two axes are independent, so the first has the moments that it has on a line.
        Simulation plane = On(2, Densities.Gaussian(0.2, 0.8).Shifted(-1, 0), 0.08)
            .WithDiffusion(1, 0.04)
            .WithExternalPotential(
                x => TwoWells(x[0]) + x[1] * x[1] / 2,
                x => [Math.Pow(x[0], 3) - x[0], x[1]]
            );
        yield return new(
            "escape in the plane",
            plane,
            Until(200),
            Moments(escapes[3].Mean, escapes[3].Variance)
        );
        yield return AtRest("escape in the plane, by descent", plane, ByDescent, 0.04);

        InitialDensity cluster = Densities.Gaussian(0.25, 1.5);
        Simulation clusters = On(
                1,
                cluster.WithMass(0.6).Shifted(2.5) + cluster.WithMass(0.4).Shifted(7.5),
                0.08
            )
            .WithDomain(Domains.Periodic(10))
            .WithKernel(-Kernels.Gaussian(1))
            .WithDiffusion(1, 0.05);
        yield return new(
            "ripening",
            clusters,
            Until(1000),
            MeanOf(x => x[0] > 5 ? 1 : 0, 0.3688946)
        );

        // Down a washboard the density looks steady, while its mass goes round the circle. The
        // distance is from a spectral solver.
        Simulation washboard = On(1, Densities.Gaussian(0.3, 1.65).Shifted(0.55), Circle / 100)
            .WithDomain(Domains.Periodic(Circle))
            .WithDiffusion(1, 0.08)
            .WithVelocity((x, _) => [0.5 - Math.Sin(x[0])]);
        double Travel(Snapshot state) =>
            state.FirstMoment[0] - washboard.Run(0).Final.FirstMoment[0];
        yield return new("a washboard", washboard, Until(5000), state =>
            Math.Abs(Travel(state) / 0.800 - 1)
        );

        // Two narrow traps far apart: the variance within each is ν/V″, whatever the cloud's.
        InitialDensity trapped = Densities.Gaussian(0.2, 1).WithMass(0.5);
        Simulation traps = On(1, trapped.Shifted(-5) + trapped.Shifted(5), 0.07)
            .WithDiffusion(1, 0.02)
            .WithExternalPotential(
                x => Math.Pow(x[0] * x[0] - 25, 2) / 200,
                x => [x[0] * (x[0] * x[0] - 25) / 50]
            );
        yield return new(
            "two narrow traps",
            traps,
            Until(10),
            MeanOf(x => Math.Pow(Math.Abs(x[0]) - 5, 2), 0.02)
        );

        // Two bumps that draw together very slowly. The variance is from a Lagrangian scheme.
        InitialDensity wide = Densities.Gaussian(1, 4.5);
        Simulation bumps = On(1, (wide.Shifted(3) + wide.Shifted(-3)).WithMass(1), 0.05)
            .WithKernel(-1 / Math.Sqrt(2 * Math.PI) * Kernels.Gaussian(Math.Sqrt(2)))
            .WithDiffusion(3, 1.48 * 2 / 3);
        yield return new("metastable bumps", bumps, Until(400), Moments(0, 9.395));
    }

    private static IEnumerable<KnownRun> NearThresholds()
    {
        static Simulation Ripple(int k, double amplitude, int count) =>
            On(
                    1,
                    Densities.Custom(x => 1 + amplitude * Math.Cos(k * x), Math.PI).WithMass(1),
                    Circle / count
                )
                .WithDomain(Domains.Periodic(Circle))
                .WithKernel(-Kernels.Cosine(k));

        // A small mode k grows at k² (π − ν m ρ^(m−2)) ρ, where ρ = 1/2π.
        (int K, double M, double Nu, int Count, double T)[] ripples =
        [
            (3, 2, 1.59, 64, 30),
            (3, 2, 1.59, 256, 30),
            (1, 2, 2, 128, 5),
            (1, 1, 0.51, 64, 100),
            (1, 1, 1, 64, 2),
            (4, 1, 0.495, 64, 10),
            (1, 1, 0.4, 64, 15),
        ];
        foreach ((int k, double m, double nu, int count, double t) in ripples)
        {
            double rate = k * k * (Math.PI - nu * m * Math.Pow(Circle, 2 - m)) / Circle;
            yield return new(
                $"mode {k}, m = {m}, ν = {nu}, {count} particles",
                Ripple(k, 0.01, count).WithDiffusion(m, nu),
                Until(t),
                MeanOf(x => Math.Cos(k * x[0]), 0.005 * Math.Exp(rate * t))
            );
        }

        // Kuramoto's r solves r = I₁(r/ν)/I₀(r/ν), and ρ ∝ exp(r cos x/ν).
        Simulation kuramoto = Ripple(1, 0.5, 64).WithDiffusion(1, 0.25);
        const double Order = 0.831462025;
        static double Moment(int power) =>
            Integral(
                x => Math.Pow(x, power) * Math.Exp(4 * Order * Math.Cos(x)),
                -Math.PI,
                Math.PI
            );
        Func<Snapshot, double> order = Worst(
            MeanOf(x => Math.Cos(x[0]), Order),
            MeanOf(x => Math.Pow(Math.IEEERemainder(x[0], Circle), 2), Moment(2) / Moment(0))
        );
        yield return new("noisy Kuramoto", kuramoto, Until(40), order);
        yield return new("noisy Kuramoto, remeshed", kuramoto.WithRemeshing(), Until(40), order);

        // A checkerboard in a periodic square decays like e^(−2t).
        Simulation board = On(
                2,
                Densities.Custom((x, y) => 1 + Math.Cos(x) * Math.Cos(y) / 100, Math.PI),
                Circle / 20
            )
            .WithDomain(Domains.Periodic(Circle, Circle));
        Func<Snapshot, double> checkerboard = MeanOf(
            x => Math.Cos(x[0]) * Math.Cos(x[1]),
            Math.Exp(-1) / 400
        );
        yield return new("a checkerboard, m = 1", board.WithDiffusion(1), Until(0.5), checkerboard);
        yield return new(
            "a checkerboard, m = 2",
            board.WithDiffusion(2, 0.5),
            Until(0.5),
            checkerboard
        );

        // Desai and Zwanzig's state of the mean a is ∝ exp(−(x⁴/4 − a x)/ν).
        Simulation mean = On(1, Densities.Gaussian(0.5, 3).Shifted(0.1), 0.025)
            .WithDiffusion(1, 0.3)
            .WithKernel(Kernels.Power(2))
            .WithExternalPotential(Kernels.PowerLaw(4, 2));
        yield return new(
            "Desai-Zwanzig, by descent",
            mean,
            ByDescent,
            MomentsOf(x => Math.Exp(-(Math.Pow(x, 4) / 4 - 0.705495 * x) / 0.3), -3, 3)
        );
    }
}
