using static BlobNotebooks.Tests.KnownRun;
using static BlobNotebooks.Tests.Problems;
using static BlobNotebooks.Tests.TrueErrors;

namespace BlobNotebooks.Tests;

/// <summary>Runs of one species with diffusion, whose moments have a formula.</summary>
internal static class DiffusionRuns
{
    private static InteractionKernel Quadratic => Kernels.Power(2);

    public static IEnumerable<KnownRun> All() =>
        [.. Heat(), .. InWells(), .. PorousMedia(), .. InFlows(), .. WithKernels(), .. AtWalls()];

    // The variance is σ² + 2t.
    private static IEnumerable<KnownRun> Heat()
    {
        Simulation line = Problems.Heat(0.1, 0.01);
        foreach (double t in new[] { 0.005, 0.03, 0.05, 0.3 })
            yield return new($"heat to t = {t}", line, Until(t), Moments(0, 0.01 + 2 * t));
        yield return new("heat, remeshed", line.WithRemeshing(), Until(1), Moments(0, 2.01));
        yield return new(
            "heat with blobs that never overlap",
            Problems.Heat(0.5, 0.05).WithDelta(0.03),
            Until(0.1),
            Moments(0, 0.45)
        );
        Simulation plane = Normal(2, 0.5, 0.2).WithDiffusion(1);
        foreach (double t in new[] { 0.05, 1 })
        {
            yield return new(
                $"heat in the plane to t = {t}",
                plane,
                Until(t),
                Moments(0, 0.25 + 2 * t)
            );
        }
        yield return new(
            "heat in space",
            Normal(3, 1, 0.8).WithDiffusion(1),
            Until(0.2),
            Moments(0, 1.4)
        );
    }

    // In the well k x²/2 the mean decays like e^(−kt), and the variance tends to ν/k twice as fast.
    private static IEnumerable<KnownRun> InWells()
    {
        static Simulation Well(double sigma, double h) =>
            On(1, Densities.Gaussian(sigma, 6 * sigma).Shifted(2), h)
                .WithDiffusion(1)
                .WithExternalPotential(Quadratic);
        static Func<Snapshot, double> At(double sigma, double t) =>
            Moments(2 * Math.Exp(-t), 1 + (sigma * sigma - 1) * Math.Exp(-2 * t));
        foreach (double sigma in new[] { 0.2, 0.4, 1, 3 })
        {
            yield return new($"a well from σ = {sigma}", Well(sigma, 0.1), Until(2), At(sigma, 2));
            yield return new(
                $"a well from σ = {sigma}, by descent",
                Well(sigma, 0.1),
                ByDescent,
                Moments(0, 1)
            );
        }

        yield return new("a well for a long time", Well(1, 0.1), Until(1e4), Moments(0, 1));
        yield return new("a well until steady", Well(0.8, 0.1), UntilSteady, Moments(0, 1));
        yield return new(
            "a well in the plane, by descent",
            Normal(2, 1, 0.4).WithDiffusion(1).WithExternalPotential(Quadratic),
            ByDescent,
            Moments(0, 1)
        );
        yield return new(
            "a quartic well",
            Normal(1, 1, 0.1).WithDiffusion(1).WithExternalPotential(Kernels.Power(4)),
            UntilSteady,
            MomentsOf(x => Math.Exp(-Math.Pow(x, 4) / 4), -4, 4)
        );

        // The well is k times as steep across the direction u.
        foreach ((double k, double angle) in new[] { (2, 0), (30, 0), (30, 0.6) })
        {
            double[] u = [Math.Cos(angle), Math.Sin(angle)];
            double Across(double[] x) => u[0] * x[0] + u[1] * x[1];
            Simulation thin = Normal(2, 1, 0.4)
                .WithDiffusion(1)
                .WithExternalPotential(
                    x => (x[0] * x[0] + x[1] * x[1] + (k - 1) * Across(x) * Across(x)) / 2,
                    x => [x[0] + (k - 1) * Across(x) * u[0], x[1] + (k - 1) * Across(x) * u[1]]
                );
            double variance = 1 / k + (1 - 1 / k) * Math.Exp(-k);
            yield return new(
                $"a thin axis, k = {k} at the angle {angle}",
                thin,
                Until(0.5),
                Moments(0, variance, u)
            );
        }
    }

    // Barenblatt's ρ ∝ (R² − r²)^(1/(m − 1)) has the variance R²/(d + 2m/(m − 1)) on each axis.
    private static IEnumerable<KnownRun> PorousMedia()
    {
        static double Variance(int d, double m, double age)
        {
            InitialDensity density = Densities.Barenblatt(m, age, d);
            double radius = density.Support(d).First().High[0];
            return radius * radius / (d + 2 * m / (m - 1));
        }

        (int D, double M, double H, double T)[] cases =
        [
            (1, 2, 0.02, 0.2),
            (1, 2, 0.1, 0.2),
            (1, 2, 0.02, 50),
            (1, 3, 0.01, 0.5),
            (1, 1.5, 0.03, 0.5),
            (2, 2, 0.08, 0.2),
            (3, 2, 0.2, 0.1),
        ];
        foreach ((int d, double m, double h, double t) in cases)
        {
            yield return new(
                $"a porous medium in {d}-D, m = {m}, h = {h}, t = {t}",
                Porous(d, m, 0.1, h),
                Until(t),
                Moments(0, Variance(d, m, 0.1 + t))
            );
        }
        yield return new(
            "a porous medium, remeshed",
            Porous(1, 2, 0.1, 0.02).WithRemeshing(),
            Until(50),
            Moments(0, Variance(1, 2, 50.1))
        );

        // In the well x²/2, or under that kernel, ρ = (R² − x²)/4 with R³ = 3.
        Simulation bump = On(1, Densities.Polynomial(1).Dilated(1.2).WithMass(1), 0.02)
            .WithDiffusion(2);
        Func<Snapshot, double> atRest = Moments(0, Math.Pow(3, 2.0 / 3) / 5);
        yield return new(
            "a porous medium in a well",
            bump.WithExternalPotential(Quadratic),
            ByDescent,
            atRest
        );
        yield return new(
            "a porous medium that attracts itself",
            bump.WithKernel(Quadratic),
            UntilSteady,
            atRest
        );
        yield return new(
            "the same for a long time",
            bump.WithKernel(Quadratic).WithSpacing(0.03),
            Until(2000),
            atRest
        );
    }

    private static IEnumerable<KnownRun> InFlows()
    {
        Simulation blob = Normal(2, 0.3, 0.12).WithDiffusion(1, 0.01);

        // In the shear (y, 0) the variance of y is that of heat.
        Simulation shear = blob.WithVelocity((x, _) => [x[1], 0], (_, _) => 0);
        yield return new("a shear for a short time", shear, Until(0.5), Moments(0, 0.1, 0, 1));
        yield return new("a shear", shear, Until(10), Moments(0, 0.29, 0, 1));
        yield return new(
            "a shear, remeshed",
            shear.WithSpacing(0.15).WithRemeshing(),
            Until(10),
            Moments(0, 0.29, 0, 1)
        );

        // In the strain s(t) (y, x), the variance w along (1, −1) obeys w′ = 2ν − 2 s w.
        Simulation rocked = Normal(2, 1, 0.33)
            .WithDiffusion(1, 0.1)
            .WithVelocity((x, t) => [1.6 * Math.Sin(2 * t) * x[1], 1.6 * Math.Sin(2 * t) * x[0]]);
        static double Growth(double t) => Math.Exp(1.6 * (1 - Math.Cos(2 * t)));
        double thin = (1 + 0.2 * Integral(Growth, 0, 2)) / Growth(2);
        yield return new(
            "an oscillating strain",
            rocked,
            Until(2),
            Moments(0, thin, Math.Sqrt(0.5), -Math.Sqrt(0.5))
        );

        Simulation orbit = blob.WithVelocity((x, _) => [-5 * x[1], 5 * (x[0] - 3)], (_, _) => 0);
        yield return new("a blob in orbit", orbit, Until(2), Moments(3 - 3 * Math.Cos(10), 0.13));
        Simulation stream = Normal(1, 0.3, 0.03)
            .WithDiffusion(1, 0.01)
            .WithVelocity((_, _) => [100], (_, _) => 0);
        yield return new("a fast stream", stream, Until(3), Moments(300, 0.15));

        // Lamb and Oseen's vortex spreads as heat does.
        yield return new(
            "a viscous vortex",
            blob.WithKernel(Newton).WithRotation(-Math.PI / 2),
            Until(1),
            Moments(0, 0.11)
        );
    }

    private static IEnumerable<KnownRun> WithKernels()
    {
        // Under K = c log r, a unit mass has a second moment that grows at 2d − c.
        (int D, double C, double H, double T)[] cases =
        [
            (1, 1, 0.05, 0.5),
            (1, 1.8, 0.1, 2),
            (2, 1, 0.4, 0.3),
            (2, 3.5, 0.4, 1),
        ];
        foreach ((int d, double c, double h, double t) in cases)
        {
            Simulation cells = Normal(d, 1, h).WithDiffusion(1).WithKernel(c * Kernels.Log());
            double variance = 1 + (2 - c / d) * t;
            yield return new(
                $"Keller-Segel in {d}-D, c = {c}",
                cells,
                Until(t),
                Moments(0, variance)
            );
        }

        // Under K = |x|/2 the state of rest is sech²(x/4)/8, whose variance is 4π²/3.
        Simulation rod = Normal(1, 4, 0.2).WithDiffusion(1).WithKernel(Newton);
        yield return new(
            "a rod under its own gravity",
            rod,
            ByDescent,
            Moments(0, 4 * Math.PI * Math.PI / 3)
        );
        Simulation gathered = Normal(1, 1, 0.1).WithDiffusion(1, 0.5).WithKernel(Quadratic);
        yield return new("a free cluster for a long time", gathered, Until(1e4), Moments(0, 0.5));
        yield return new(
            "a free cluster in the plane",
            Normal(2, 1, 0.4).WithDiffusion(1).WithKernel(Quadratic),
            Until(100),
            Moments(0, 1)
        );
    }

    // At rest ρ ∝ e^(−V/ν).
    private static IEnumerable<KnownRun> AtWalls()
    {
        static Simulation Settling(int d, double nu, double h) =>
            On(d, Densities.Uniform([.. Enumerable.Repeat(2.0, d)]).WithMass(1), h)
                .WithDomain(Domains.Box(new double[d], [.. Enumerable.Repeat(2.0, d)]))
                .WithDiffusion(1, nu)
                .WithExternalPotential(x => x[0], _ => [1, .. new double[d - 1]]);
        static Func<Snapshot, double> Layer(double nu) => MomentsOf(x => Math.Exp(-x / nu), 0, 2);
        foreach (double h in new[] { 0.04, 0.01 })
            yield return new($"sedimentation, h = {h}", Settling(1, 0.5, h), Until(8), Layer(0.5));
        yield return new(
            "sedimentation until steady",
            Settling(1, 0.5, 0.02),
            UntilSteady,
            Layer(0.5)
        );
        InitialDensity gibbs = Densities.Custom(x => Math.Exp(-2 * x), 3);
        yield return new("sedimentation by descent", Settling(1, 0.5, 0.02), ByDescent, Layer(0.5))
        {
            Gibbs = gibbs,
        };
        yield return new("weak sedimentation", Settling(1, 2, 0.02), Until(3), Layer(2));
        yield return new(
            "sedimentation in the plane",
            Settling(2, 0.4, 0.125),
            Until(8),
            Layer(0.4)
        );

        foreach (double h in new[] { 0.1, 0.02 })
        {
            Simulation settled = Settling(1, 0.5, h).WithInitialDensity(gibbs);
            yield return new($"a sediment at rest, h = {h}", settled, Until(3), Layer(0.5));
        }

        // Between walls at 0 and π, the mode cos x decays like e^(−t).
        Simulation rod = On(1, Densities.Custom(x => 1 + Math.Cos(x) / 2, 4), 0.05)
            .WithDomain(Domains.Box([0], [Math.PI]))
            .WithDiffusion(1);
        yield return new(
            "heat between walls",
            rod,
            Until(1),
            MeanOf(x => Math.Cos(x[0]), Math.Exp(-1) / 4)
        );

        Simulation disc = On(2, Densities.Patch().WithMass(1), 0.1)
            .WithDomain(Domains.Ball(1))
            .WithDiffusion(1);
        foreach (double k in new[] { 0.0, -6 })
        {
            double Moment(int power) =>
                Integral(r => Math.Pow(r, power) * Math.Exp(-k * r * r / 2), 0, 1);
            Simulation forced = k == 0 ? disc : disc.WithExternalPotential(k * Quadratic);
            yield return new(
                $"a disc with the potential {k} r²/2",
                forced,
                Until(1),
                Moments(0, Moment(3) / Moment(1) / 2)
            );
        }
    }
}
