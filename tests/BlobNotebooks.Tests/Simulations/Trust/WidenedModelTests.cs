namespace BlobNotebooks.Tests;

public class WidenedModelTests
{
    private static readonly InteractionKernel Kinked = Kernels.Custom(
        "kinked",
        r => Math.Abs(r - 1),
        r => Math.Sign(r - 1)
    );

    private static readonly Dictionary<string, InteractionKernel> Cases = new()
    {
        ["Newtonian"] = Kernels.Newtonian(),
        ["steep"] = Kernels.PowerLaw(12, -0.5),
        ["Morse"] = Kernels.Morse(2, 0.1, 1, 0.3),
        ["kinked"] = Kinked,
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [InlineData(1, -0.9)]
    [InlineData(2, 0)]
    [InlineData(2, 1.5)]
    [InlineData(3, -2.5)]
    [InlineData(3, 49)]
    public void TheSeriesForAPowerAgreesWithQuadrature(int dimension, double exponent)
    {
        MollifiedKernel kernel = (exponent == 0 ? Kernels.Log() : Kernels.Power(exponent)).Mollify(
            Mollifiers.OfOrder(4),
            0.1,
            dimension
        );
        foreach (double r in new[] { 0, 0.03, 0.2, 1, 2.4 })
        {
            RadialValues full = kernel.At(r, withValue: false);
            RadialValues rough = kernel.At(r, withValue: false, isRough: true);
            Check.Close([full.Force, full.Laplacian], [rough.Force, rough.Laplacian], 1e-9);
        }
    }

    [Fact]
    public void ItsCoarseMeshGivesTheEstimateOfTheDirectSum()
    {
        Simulation collapse = Check.Newtonian(2, 0.05);
        Resolution direct = collapse
            .WithSummation(SummationMethod.Direct)
            .Run(0.5)
            .Final.Resolution;
        Resolution meshed = collapse.WithSummation(SummationMethod.Mesh).Run(0.5).Final.Resolution;
        Check.Close(direct.Velocity!.Value, meshed.Velocity!.Value, 0.05);
        Check.Close(direct.Density!.Value, meshed.Density!.Value, 0.05);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ItsRoughTableGivesTheFieldOfAFullOne(string name)
    {
        Simulation narrow = Check.Newtonian(1, 0.02).WithKernel(Cases[name]).WithDelta(0.04);
        FieldValues full = narrow.WithDelta(0.05).CreateField().Evaluate(narrow.InitialParticles);
        FieldValues rough = new VelocityField(narrow.Model.Widened(0.05)).Evaluate(
            narrow.InitialParticles
        );
        Check.Close(full.Velocity[0], rough.Velocity[0], 1e-7);
        Check.Close(full.Divergence, rough.Divergence, 1e-7);
    }
}
