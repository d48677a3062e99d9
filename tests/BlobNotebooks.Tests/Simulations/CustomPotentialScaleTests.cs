namespace BlobNotebooks.Tests;

public class CustomPotentialScaleTests
{
    public static TheoryData<double> Lengths => [1e-9, 1e-6, 1, 1e4, 1e16];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void ATrueGradientIsAcceptedInEitherOrder(double length)
    {
        Simulation Rippled(Simulation s) =>
            s.WithExternalPotential(
                x => length * length * Math.Cos(3 * x[0] / length + 1) / 9,
                x => [-length * Math.Sin(3 * x[0] / length + 1) / 3]
            );
        Simulation Cloud(Simulation s) =>
            s.WithInitialDensity(Densities.Polynomial(2).Dilated(length)).WithSpacing(0.1 * length);
        Simulation empty = Simulation.InDimension(1).WithoutMollifier();
        foreach (Simulation simulation in new[] { Rippled(Cloud(empty)), Cloud(Rippled(empty)) })
        {
            Snapshot start = simulation.Run(0).Final;
            Check.Close(
                start.Position[0].Select(x => Math.Cos(3 * x / length + 1)),
                start.Divergence,
                1e-10
            );
        }
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void AWrongGradientIsRefusedWhereTheCloudIs(double length)
    {
        // The slip is in a ripple, which the well hides on any longer segment.
        double Value(double[] x) => x[0] * x[0] / 2 + length * length * Math.Cos(x[0] / length);
        double[] Wrong(double[] x) => [x[0] + length * Math.Sin(x[0] / length)];
        double[] Right(double[] x) => [x[0] - length * Math.Sin(x[0] / length)];
        Simulation bump = new Scales(1, length).Bump(0.1);
        Simulation empty = Simulation.InDimension(1).WithoutMollifier();
        Check.Refused(() => bump.WithExternalPotential(Value, Wrong), "does not match");
        Check.Refused(
            () =>
                empty
                    .WithExternalPotential(Value, Wrong)
                    .CreateField()
                    .Evaluate(bump.InitialParticles),
            "does not match"
        );
        Check.Refused(() => bump.WithExternalPotential(Value, Right, _ => 1), "Laplacian");
    }

    [Fact]
    public void APotentialFarFinerThanTheCloudIsAccepted()
    {
        const double K = 1e6;
        Snapshot start = new Scales(1, 1)
            .Bump(0.25)
            .WithoutMollifier()
            .WithExternalPotential(
                x => Math.Sin(K * x[0]),
                x => [K * Math.Cos(K * x[0])],
                x => -K * K * Math.Sin(K * x[0])
            )
            .Run(0)
            .Final;
        Check.Close(start.Position[0].Select(x => -K * Math.Cos(K * x)), start.Velocity[0], 1e-15);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    [InlineData(1e-10)]
    public void ATinyCloudInAWidePotentialKeepsItsDigits(double length)
    {
        // The value is all rounding on the cloud, and the gradient hardly changes across it.
        Snapshot start = new Scales(1, length)
            .Bump(0.25)
            .WithoutMollifier()
            .WithExternalPotential(x => Math.Cos(1) - Math.Cos(x[0] + 1), x => [Math.Sin(x[0] + 1)])
            .Run(0)
            .Final;
        Check.Close(start.Position[0].Select(x => -Math.Cos(x + 1)), start.Divergence, 1e-10);
    }
}
