namespace BlobNotebooks.Tests;

public class InitialDataTests
{
    [Fact]
    public void MassesAreTheTrueIntegrals()
    {
        Check.Close(Math.PI / 3, Densities.Polynomial(2).Mass(2), 1e-14);
        Check.Close(Math.PI / 2, Densities.Polynomial(0.5).Mass(1), 1e-13);
        Check.Close(4 * Math.PI / 3 * 8, Densities.Patch().Dilated(2).Mass(3), 1e-14);
        Check.Close(1, Densities.Gaussian(0.3).Mass(3), 1e-12);
        Check.Close(1 - Math.Exp(-2), Densities.Gaussian(0.5, 1).Mass(2), 1e-14);
        Check.Close(
            Math.PI / 4,
            Densities.Custom((x, y) => x * x + y * y < 0.25 ? 1 : 0, 1).Mass(2),
            1e-8
        );
        Check.Close(Densities.Star().Mass(2), Grid(2, Densities.Star(), 0.002).Mass.Sum(), 2e-3);
        Check.Close(
            3,
            Grid(2, (Densities.Bump() + Densities.Bump().Shifted(0.5, 1)).WithMass(3), 0.02)
                .Mass.Sum(),
            1e-8
        );
    }

    [Fact]
    public void NarrowAndOffCentreFeaturesCountInTheMass()
    {
        static double Cap(double r) => Math.Abs(r) < 1 ? Math.Pow(1 - r * r, 4) : 0;
        Check.Close(
            0.6 * 256 / 315,
            Densities.Custom(x => Cap((x + 2) / 0.5) + Cap((x - 2.62) / 0.1), 5).Mass(1),
            1e-12
        );
        Check.Close(
            Math.PI * (0.52 * 0.52 - 0.25),
            Densities.Custom((x, y) => double.Hypot(x, y) is > 0.5 and < 0.52 ? 1 : 0, 1).Mass(2),
            1e-6
        );
        Check.Close(
            Math.PI * 0.04,
            Densities.Custom((x, y) => double.Hypot(x - 0.4, y - 0.52) < 0.2 ? 1 : 0, 1).Mass(2),
            1e-7
        );
        Check.Close(
            Math.PI * (0.52 * 0.52 - 0.25),
            Densities.Radial(r => r is > 0.5 and < 0.52 ? 1 : 0, 5).Mass(2),
            1e-11
        );
        Check.Close(
            4 * Math.PI / 3 * 0.125,
            Densities
                .Custom((x, y, z) => Geometry.Length([x - 0.2, y - 0.3, z]) < 0.5 ? 1 : 0, 1)
                .Mass(3),
            1e-4
        );
        Check.Close(1, Densities.Gaussian(0.001, 100).Mass(2), 1e-13);
    }

    [Fact]
    public void TheUnitSphereBelongsToThePatchAlone()
    {
        // (0.6, 0.8) is on the circle only to rounding.
        Assert.Equal(317, Grid(2, Densities.Patch(), 0.1).Count);
        Assert.Equal(305, Grid(2, Densities.Polynomial(1), 0.1).Count);
        Assert.Equal(317, Grid(2, Densities.Patch().Shifted(0.3, -0.7), 0.1).Count);
    }

    [Fact]
    public void ParticlesStandInLexicographicOrderHoweverFarApart()
    {
        Particles particles = Grid(
            2,
            Densities.Patch().Shifted(1e6, 0)
                + Densities.Patch()
                + Densities.Patch().Shifted(0, 0.5),
            0.5
        );
        (double X, double Y)[] points = [.. particles.Position[0].Zip(particles.Position[1])];
        Assert.Equal(points.Distinct().Order(), points);
        Assert.Equal(3 * 13 * 0.25, particles.Mass.Sum());
    }

    [Fact]
    public void JitterIsSeededAndBounded()
    {
        Simulation plain = Check.Newtonian(2, 0.1);
        double[] Moves(int seed) =>
            [
                .. plain
                    .WithJitter(0.2, seed)
                    .InitialParticles.Position.All()
                    .Zip(plain.InitialParticles.Position.All(), (a, b) => a - b),
            ];
        Assert.Equal(Moves(1), Moves(1));
        Assert.NotEqual(Moves(1), Moves(2));
        Assert.InRange(Moves(1).Max(Math.Abs), 0.019, 0.02);
    }

    [Fact]
    public void ArraysAreCopied()
    {
        double[] x = [1, 2];
        Particles particles = Particles.FromArrays([1, 1], x);
        x[0] = 5;
        Assert.Equal([1, 2], particles.Position[0]);
    }

    [Fact]
    public void BadInputIsRefusedWhenItIsGiven()
    {
        Simulation plane = Simulation.InDimension(2);
        Check.Refused(() => Simulation.InDimension(4), "dimension is 4", "1, 2 or 3");
        Check.Refused(() => plane.WithSpacing(-0.1), "spacing is -0.1", "positive");
        Check.Refused(() => plane.WithSpacing(double.NaN), "spacing is NaN");
        Check.Refused(() => plane.WithDelta(0), "delta is 0");
        Check.Refused(() => plane.WithTolerance(0), "tolerance is 0");
        Check.Refused(
            () => plane.WithInitialDensity(Densities.Patch()).WithSpacing(1e-9),
            "spacing is 1e-09",
            "4e+18 points"
        );
        Check.Refused(
            () => plane.WithSpacing(1e-9).WithInitialDensity(Densities.Patch()),
            "points"
        );
        Check.Refused(() => Densities.Custom(x => x, 1, "ramp"), "ramp", "0 or more");
        Check.Refused(
            () => Simulation.InDimension(3).WithInitialDensity(Densities.Star()),
            "2-dimensional"
        );
        Check.Refused(() => Particles.FromArrays([], []), "no particles");
        Check.Refused(() => Particles.FromArrays([1, -2], [0, 1]), "masses[1] is -2");
        Check.Refused(() => Particles.FromArrays([1, 1], [0, 1], [0, double.NaN]), "y[1] is NaN");
        Check.Refused(() => Particles.FromArrays([1, 1], [0]), "x.Length is 1");
        Check.Refused(() => Particles.FromArrays([1], [0]).WithDensities([-1]), "values[0] is -1");
        Check.Refused(() => plane.WithParticles(Particles.FromArrays([1], [0])), "1-dimensional");
        Check.Refused(() => plane.WithTracers([0]), "need 2");
    }

    [Fact]
    public void WhatIsMissingIsNamed()
    {
        Simulation line = Simulation.InDimension(1);
        Simulation withKernel = line.WithKernel(Kernels.Newtonian());
        Check.Refused(
            () => line.WithInitialDensity(Densities.Patch()).WithSpacing(0.1).Run(1),
            "WithKernel"
        );
        Check.Refused(() => withKernel.WithSpacing(0.1).Run(1), "WithInitialDensity");
        Check.Refused(() => withKernel.WithInitialDensity(Densities.Patch()).Run(1), "WithSpacing");
        Check.Refused(
            () => withKernel.WithParticles(Particles.FromArrays([1], [0])).WithSpacing(0.1).Run(1),
            "WithDelta"
        );
        Check.Refused(
            () => withKernel.WithInitialDensity(Densities.Patch()).WithSpacing(5, 0.5).Run(1),
            "no particles"
        );
        Check.Refused(() => Check.Newtonian(1, 0.1).Run(0.5, -1), "times[1] is -1");
        Check.Refused(() => Check.Newtonian(1, 0.1).Run(), "times.Length is 0");
    }

    private static Particles Grid(int d, InitialDensity density, double spacing) =>
        Simulation.InDimension(d).WithInitialDensity(density).WithSpacing(spacing).InitialParticles;
}
