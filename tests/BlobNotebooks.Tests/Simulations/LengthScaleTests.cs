namespace BlobNotebooks.Tests;

public class LengthScaleTests
{
    // A hundredth of the steps' tolerance, so that runs with other steps would not agree.
    private const double SameDigits = 1e-10;

    private static readonly Dictionary<string, Func<Scales, Simulation, Simulation>> Problems =
        new()
        {
            ["Newtonian"] = (s, bump) => bump.WithKernel(s.Newtonian()),
            ["power law"] = (s, bump) => bump.WithKernel(s.Kernel * (s.Power(4) - s.Power(1.5))),
            ["logarithm"] = (s, bump) => bump.WithKernel(-0.1 * s.Kernel * Kernels.Log()),
            ["Morse"] = (s, bump) =>
                bump.WithKernel(Kernels.Morse(s.Kernel, s.Length, 2 * s.Kernel, 2 * s.Length)),
            ["Gaussian"] = (s, bump) => bump.WithKernel(s.Kernel * Kernels.Gaussian(s.Length)),
            ["custom kernel"] = (s, bump) => bump.WithKernel(CancellingMorse(s)),
            ["custom mollifier"] = (s, bump) =>
                bump.WithKernel(s.Newtonian())
                    .WithMollifier(Mollifiers.Custom(s.Dimension, r => Math.Pow(1 - r * r, 4), 1)),
            ["jitter and tracers"] = (s, bump) =>
                WithTracer(bump.WithKernel(s.Newtonian()).WithJitter(0.2, seed: 1), 3 * s.Length),
            ["mesh"] = (s, bump) =>
                bump.WithKernel(s.Newtonian())
                    .WithSummation(SummationMethod.Mesh, s.Dimension == 3 ? 1e-4 : 1e-10),
            ["well"] = (s, bump) =>
                bump.WithExternalPotential(
                    s.Potential * s.Power(1.5),
                    [.. Enumerable.Repeat(0.3 * s.Length, s.Dimension)]
                ),
            ["custom well"] = (s, bump) =>
                bump.WithExternalPotential(
                    s.Custom(
                        r => Math.Sqrt(1 + r * r) - 1,
                        r => r / Math.Sqrt(1 + r * r),
                        s.Potential
                    )
                ),
            ["custom potential"] = (s, bump) =>
                bump.WithExternalPotential(
                    x => s.Potential * Math.Cos(3 * x.Sum() / s.Length + 1) / 9,
                    x =>
                        [
                            .. x.Select(_ =>
                                -s.Potential / s.Length * Math.Sin(3 * x.Sum() / s.Length + 1) / 3
                            ),
                        ]
                ),
            ["heat"] = (s, bump) => bump.WithDiffusion(1, 0.1 * s.Potential),
            ["porous medium"] = (s, bump) =>
                bump.WithDiffusion(3, s.Potential / (s.Density * s.Density))
                    .WithKernel(s.Newtonian()),
            ["Dormand-Prince"] = (s, bump) =>
                bump.WithKernel(s.Newtonian()).WithStepper(Steppers.DormandPrince()),
            ["stabilised"] = (s, bump) =>
                bump.WithKernel(s.Newtonian())
                    .WithStepper(Steppers.Stabilised())
                    .WithTolerance(1e-5),
            ["Runge-Kutta"] = (s, bump) =>
                bump.WithKernel(s.Newtonian()).WithStepper(Steppers.RungeKutta4(0.1 * s.Time)),
            ["Euler"] = (s, bump) =>
                bump.WithKernel(s.Newtonian()).WithStepper(Steppers.Euler(0.1 * s.Time)),
            ["particles"] = (s, bump) => bump.WithKernel(s.Kernel * s.Power(3)).WithoutMollifier(),
            ["Newtonian particles"] = (s, bump) =>
                bump.WithKernel(-s.Newtonian()).WithoutMollifier(),
            ["custom particles"] = (s, bump) =>
                bump.WithKernel(CancellingMorse(s)).WithoutMollifier(),
        };

    public static IEnumerable<object[]> Cases =>
        Problems.Keys.SelectMany(name =>
            Enumerable.Range(1, 3).Select(d => new object[] { name, d })
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public void AProblemTakesTheSameStepsInAnyUnit(string name, int d) =>
        AssertSameInAnyUnit(
            d,
            s =>
                Problems[name]
                    (
                        s,
                        s.Bump(
                            d switch
                            {
                                1 => 0.125,
                                2 => 0.25,
                                _ => 0.6,
                            }
                        )
                    ),
            time: 0.5
        );

    [Theory]
    [InlineData("Morse")]
    [InlineData("custom kernel")]
    [InlineData("porous medium")]
    [InlineData("well")]
    [InlineData("mesh")]
    public void TheEnergyAndTheSumOfBlobsScale(string name)
    {
        Snapshot Start(Scales s) =>
            Problems[name](s, s.Bump(0.125).WithLengthScale(s.Length)).Run(0).Final;
        Snapshot expected = Start(new(1, 1));
        foreach (Scales s in Scales.Others(1))
        {
            Snapshot actual = Start(s);
            Check.Close(expected.Energy, actual.Energy / (s.Mass * s.Potential), SameDigits);
            Check.Close(
                expected.BlobDensityAt([0.3])[0],
                actual.BlobDensityAt([0.3 * s.Length])[0] / s.Density,
                SameDigits
            );
        }
    }

    [Fact]
    public void SoDoesAVortex() =>
        AssertSameInAnyUnit(
            2,
            s => s.Bump(0.25).WithKernel(s.Newtonian()).WithRotation(-Math.PI / 2),
            time: 5
        );

    [Fact]
    public void SoDoesAStiffRunThatChangesItsStepper()
    {
        Solution run = AssertSameInAnyUnit(
            1,
            s => s.Bump(0.05).WithKernel(s.Newtonian()).WithTolerance(1e-6),
            time: 30,
            digits: 1e-8
        );
        Assert.NotEqual(0, run.Statistics.StabilisedSteps);
    }

    [Fact]
    public void SoDoParticlesThatCollideOrMerge()
    {
        Solution collided = AssertSameInAnyUnit(
            1,
            s => s.Bump(0.25).WithKernel(s.Newtonian()).WithoutMollifier(),
            time: 3
        );
        Assert.Equal(StopReason.Collision, collided.Status.Reason);

        Solution merged = AssertSameInAnyUnit(
            1,
            s => s.Bump(0.4).WithKernel(s.Kernel * s.Power(1.5)).WithoutMollifier(),
            time: 5
        );
        Assert.Single(merged.Final.Position[0].Distinct());
    }

    [Theory]
    [InlineData(1e-45)]
    [InlineData(1e45)]
    public void TheRangeOfLengthsIsUsable(double length)
    {
        foreach (int d in new[] { 1, 2, 3 })
        {
            Scales one = new(d, 1);
            Scales other = new(d, length);
            Solution expected = one.Bump(0.4).WithKernel(one.Newtonian()).Run(0.5);
            other.AssertSame(
                expected,
                other.Bump(0.4).WithKernel(other.Newtonian()).WithLengthScale(length).Run(0.5),
                SameDigits
            );
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e4)]
    public void ThePeakIsThatOfTheUnitDisc(double length)
    {
        Simulation unit = Check.Newtonian(2, 0.05);
        Simulation scaled = new Scales(2, length)
            .Bump(0.05)
            .WithKernel(Kernels.Newtonian())
            .WithLengthScale(length);
        double peak = scaled.Run(0.5).Final.LargestDensity;
        Check.Close(unit.Run(0.5).Final.LargestDensity, peak, SameDigits);
        Check.Close(2, peak, 2e-3);
    }

    [Fact]
    public void WithAGivenDeltaNoLengthScaleIsNeeded()
    {
        Solution Run(Scales s) =>
            s.Bump(0.1).WithKernel(s.Newtonian()).WithDelta(0.125 * s.Length).Run(0.5 * s.Time);
        Solution expected = Run(new(2, 1));
        foreach (
            Scales scales in Scales.Others(2).Concat([new(2, 1e8), new(2, 1e10), new(2, 1e12)])
        )
        {
            scales.AssertSame(expected, Run(scales), tolerance: 1e-8);
        }
    }

    [Fact]
    public void GroupsFarApartAreFollowedAsCloselyAsOne()
    {
        var scale = new CloudScale(
            Particles.FromArrays([1, 1, 1], [0, 1, 1e6]),
            delta: 0.1,
            tolerance: 1e-8
        );
        Assert.Equal(1.5, scale.Unit(0, 0.5));
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e16)]
    public void AStateAtRestTakesOneStepInAnyUnitOfTime(double time)
    {
        Simulation alone = Check
            .Newtonian(1, 0.1)
            .WithParticles(Particles.FromArrays([1], [0]))
            .WithoutMollifier();
        Assert.Equal(1, alone.Run(time).Statistics.Steps);
    }

    [Theory]
    [InlineData(1, 1e-12)]
    [InlineData(1, 1e16)]
    [InlineData(3, 1e-12)]
    [InlineData(3, 1e16)]
    public void TheMeshAgreesWithTheDirectSumInAnyUnit(int d, double length)
    {
        Simulation simulation = Simulation
            .InDimension(d)
            .WithKernel(Kernels.Newtonian())
            .WithDelta(0.6 * length);
        Particles cloud = Check.RandomCloud(d, 50, seed: 1, size: length);
        FieldValues direct = simulation
            .WithSummation(SummationMethod.Direct)
            .CreateField()
            .Evaluate(cloud);
        FieldValues mesh = simulation
            .WithSummation(SummationMethod.Mesh, 1e-8)
            .CreateField()
            .Evaluate(cloud);
        Check.Close(direct.Velocity.All(), mesh.Velocity.All(), 1e-8);
        Check.Close(direct.Divergence, mesh.Divergence, 1e-8);
    }

    [Fact]
    public void TheScaleIsShownAndChecked()
    {
        Simulation first = Simulation
            .InDimension(1)
            .WithLengthScale(1e-6)
            .WithDiffusion(2)
            .WithSpacing(1e-8);
        Simulation last = Simulation
            .InDimension(1)
            .WithSpacing(1e-8)
            .WithDiffusion(2)
            .WithLengthScale(1e-6);
        Check.Close(2e-6 * Math.Pow(0.01, 0.99), first.Delta!.Value, 1e-15);
        Assert.Equal(first.ToString(), last.ToString());
        Assert.Contains("length scale: L = 1e-06", first.ToString(), StringComparison.Ordinal);
        Assert.Contains("δ = 2 L (h/L)^0.99", first.ToString(), StringComparison.Ordinal);
        foreach (double bad in new[] { 0, -1, double.NaN, double.PositiveInfinity, 1e-300 })
            Check.Refused(() => first.WithLengthScale(bad), "length is");
    }

    // Its derivative is all rounding near the origin.
    private static InteractionKernel CancellingMorse(Scales s) =>
        s.Custom(
            r => Math.Exp(-r) - 2 * Math.Exp(-r / 2),
            r => Math.Exp(-r / 2) - Math.Exp(-r),
            s.Kernel
        );

    private static Simulation WithTracer(Simulation simulation, double x) =>
        simulation.WithTracers(
            [x],
            simulation.Dimension > 1 ? [0] : null,
            simulation.Dimension > 2 ? [0] : null
        );

    private static Solution AssertSameInAnyUnit(
        int d,
        Func<Scales, Simulation> make,
        double time,
        double digits = SameDigits
    )
    {
        Solution expected = make(new(d, 1)).Run(time);
        foreach (Scales scales in Scales.Others(d))
        {
            scales.AssertSame(
                expected,
                make(scales).WithLengthScale(scales.Length).Run(time * scales.Time),
                digits
            );
        }

        return expected;
    }
}
