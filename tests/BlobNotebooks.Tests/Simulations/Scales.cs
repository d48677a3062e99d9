namespace BlobNotebooks.Tests;

/// <summary>
/// Writes a problem of size 1 in other units, in which its length, time and density have these
/// sizes.
/// </summary>
internal sealed record Scales(int Dimension, double Length, double Time = 1, double Density = 1)
{
    public double Mass => Density * Math.Pow(Length, Dimension);

    /// <summary>The size of an external potential.</summary>
    public double Potential => Length * Length / Time;

    /// <summary>The size of an interaction kernel.</summary>
    public double Kernel => Potential / Mass;

    /// <summary>Microns, light years and more, each with its own time and density.</summary>
    public static Scales[] Others(int d) =>
        [new(d, 1e-9, 1e-12, 1e27), new(d, 1e-6), new(d, 1e4, 1e-20), new(d, 1e16, 1e15, 1e-21)];

    /// <summary>A bump of radius L, with no forces yet.</summary>
    public Simulation Bump(double spacing)
    {
        InitialDensity shape = Densities.Polynomial(2);
        return Simulation
            .InDimension(Dimension)
            .WithInitialDensity(shape.Dilated(Length).WithMass(Mass * shape.Mass(Dimension)))
            .WithSpacing(spacing * Length);
    }

    public InteractionKernel Newtonian() => 1 / (Density * Time) * Kernels.Newtonian();

    /// <summary>(r/L)^a/a, as a kernel of size 1 in no unit.</summary>
    public InteractionKernel Power(double a) => Math.Pow(Length, -a) * Kernels.Power(a);

    /// <summary>f(r/L), likewise.</summary>
    public InteractionKernel Custom(
        Func<double, double> f,
        Func<double, double> slope,
        double size
    ) => Kernels.Custom("f", r => size * f(r / Length), r => size / Length * slope(r / Length));

    /// <summary>Both runs took the same steps, and ended in the same state.</summary>
    public void AssertSame(Solution expected, Solution actual, double tolerance)
    {
        static (StopReason, int, int, int) Course(Solution run) =>
            (
                run.Status.Reason,
                run.Statistics.Steps,
                run.Statistics.RejectedSteps,
                run.Statistics.StabilisedSteps
            );
        Assert.Equal((this, Course(expected)), (this, Course(actual)));
        Check.Close(
            expected.Status.Time,
            actual.Status.Time / Time,
            tolerance,
            what: $"{this} time"
        );

        (Snapshot a, Snapshot b) = (expected.Snapshots[^1], actual.Snapshots[^1]);
        Check.Close(
            a.Position.All(),
            b.Position.All().Select(x => x / Length),
            tolerance,
            scale: 1,
            what: $"{this} position"
        );
        Check.Close(
            a.Velocity.All(),
            b.Velocity.All().Select(v => v * Time / Length),
            tolerance,
            scale: 1,
            what: $"{this} velocity"
        );
        Assert.Equal(a.HasDensity, b.HasDensity);
        if (a.HasDensity)
        {
            Check.Close(
                a.Density,
                b.Density.Select(rho => rho / Density),
                tolerance,
                what: $"{this} density"
            );
        }
    }
}
