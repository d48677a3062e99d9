namespace BlobNotebooks.Tests;

public class CustomKernelScaleTests
{
    private static readonly double[] Lengths =
    [
        1e-30,
        1e-12,
        1e-9,
        1e-7,
        1e-4,
        0.01,
        1,
        50,
        500,
        1e4,
        1e16,
    ];

    // Each with the exponent of its power at the origin, and whether its derivative jumps.
    private static readonly Dictionary<
        string,
        (Func<double, double> Value, Func<double, double> Slope, double Exponent, bool HasKink)
    > Shapes = new()
    {
        ["soft cone"] = (r => Math.Sqrt(1 + r * r) - 1, r => r / Math.Sqrt(1 + r * r), 2, false),
        ["cancels far out"] = (
            r => Math.Sqrt(1 + r * r) - r,
            r => r / Math.Sqrt(1 + r * r) - 1,
            1,
            false
        ),
        ["cancels near 0"] = (r => 1 - Math.Exp(-r * r), r => 2 * r * Math.Exp(-r * r), 2, false),
        ["Morse and a quartic"] = (
            r => Math.Exp(-r) - 2 * Math.Exp(-r / 2) + Math.Pow(r, 4) / 4,
            r => Math.Exp(-r / 2) - Math.Exp(-r) + r * r * r,
            2,
            false
        ),
        ["Lorentzian"] = (
            r => Math.Pow(1 + r * r, -2),
            r => -4 * r * Math.Pow(1 + r * r, -3),
            2,
            false
        ),
        ["waves"] = (Math.Cos, r => -Math.Sin(r), 2, false),
        ["screened root"] = (
            r => Math.Sqrt(r) * Math.Exp(-r),
            r => (0.5 - r) / Math.Sqrt(r) * Math.Exp(-r),
            0.5,
            false
        ),
        ["tent"] = (r => Math.Max(0, 1 - r), r => r < 1 ? -1 : 0, 1, true),
        ["dead zone"] = (r => Math.Max(0, r - 1), r => r < 1 ? 0 : 1, 2, true),
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AKernelIsJudgedAlikeInAnyUnit(string name)
    {
        (Func<double, double> value, Func<double, double> slope, double exponent, bool hasKink) =
            Shapes[name];
        foreach (double length in Lengths)
        {
            var scales = new Scales(1, length);
            InteractionKernel kernel = scales.Custom(value, slope, size: length * length);
            kernel.RequireMatchAsFarAs(1e-12 * length);
            kernel.RequireMatchAsFarAs(1e4 * length);
            Assert.Equal(
                (length, exponent, hasKink),
                (
                    length,
                    Math.Round(kernel.NearOrigin(1).Exponent, 3),
                    kernel.HasKinkWithin(1e4 * length)
                )
            );
            Check.Refused(
                () => scales.Custom(value, r => 1.00001 * slope(r), size: length * length),
                "does not match"
            );
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-7)]
    [InlineData(1e-12)]
    [InlineData(1e16)]
    public void ASmoothWellIsNotMollified(double length)
    {
        InteractionKernel well = new Scales(1, length).Custom(
            r => Math.Sqrt(1 + r * r),
            r => r / Math.Sqrt(1 + r * r),
            size: length * length
        );
        VelocityField field = Simulation
            .InDimension(1)
            .WithExternalPotential(well)
            .WithDelta(length / 2)
            .CreateField();
        Check.Close(
            -length / Math.Sqrt(2),
            field.Evaluate(Particles.FromArrays([1], [length])).Velocity[0][0],
            1e-12
        );
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(500)]
    [InlineData(1e16)]
    public void AJumpInTheValueIsRefusedWhereACloudMeetsIt(double radius)
    {
        InteractionKernel hat = Kernels.Custom("hat", r => r < radius ? -1 : 0, r => 0);
        Simulation wide = new Scales(1, radius).Bump(0.25).WithKernel(hat).WithDelta(0.1 * radius);
        Check.Refused(() => wide.Run(1), "hat", "does not match");
        Check.Refused(() => wide.WithoutMollifier().Run(1), "hat", "does not match");
        Check.Refused(
            () => wide.WithKernel(Kernels.Power(2)).WithExternalPotential(hat, radius).Run(1),
            "hat",
            "does not match"
        );
    }

    [Fact]
    public void AFarKinkCountsOnlyForACloudThatWide()
    {
        InteractionKernel kernel = Kernels.Custom(
            "cut",
            r => Math.Exp(-r * r) + Math.Max(0, r - 500),
            r => -2 * r * Math.Exp(-r * r) + (r < 500 ? 0 : 1)
        );
        bool HasDensity(double radius) =>
            new Scales(1, radius)
                .Bump(0.25)
                .WithKernel(kernel)
                .WithoutMollifier()
                .Run(0)
                .Final.HasDensity;
        Assert.True(HasDensity(1));
        Assert.False(HasDensity(500));
    }
}
