namespace BlobNotebooks.Tests;

/// <summary>Few particles cost little, however large the box, the gap or the kernel.</summary>
public class LargeBoxTests
{
    private const double Open = double.PositiveInfinity;

    [Theory]
    [InlineData(5000, 0)]
    [InlineData(0, 0.5)]
    [InlineData(-30_000.25, -1)]
    public void ASmallCloudInALargeBoxHasTheParticlesOfFreeSpace(double centre, double offset)
    {
        InitialDensity bump = Densities.Polynomial(4);
        Simulation free = Simulation
            .InDimension(2)
            .WithInitialDensity(bump.Shifted(centre, centre) + bump.Shifted(700, 9000))
            .WithSpacing(0.125, offset);
        Particles inBox = free.WithDomain(Domains.Periodic(10_000, 10_000)).InitialParticles;
        Assert.Equal(free.InitialParticles.Mass.Order(), inBox.Mass.Order());
    }

    // Far apart, each is a plate to the other: the energy falls by m₁m₂/2A for each unit of gap.
    [Theory]
    [InlineData(300)]
    [InlineData(3000)]
    public void TwoParticlesFarApartInASlabTakeLittleMemory(double gap)
    {
        static Snapshot At(double gap) =>
            Simulation
                .InDimension(3)
                .WithThreads(1)
                .WithDomain(Domains.Periodic(1, 1.5, Open))
                .WithKernel(-Kernels.Newtonian())
                .WithoutMollifier()
                .WithParticles(Particles.FromArrays([1, 2], [0.1, 0.5], [0.2, 0.9], [5, 5 + gap]))
                .Run(0)
                .Final;

        double near = At(10).Energy;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Snapshot far = At(gap);
        Check.Close(near - (gap - 10) / 1.5, far.Energy, 1e-12);
        Check.Close([-2 / 3.0, 1 / 3.0], far.Velocity[2], 1e-10);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    [Fact]
    public void AKernelOfAThousandPeriodsBesideAnOpenAxisIsTheSumOfItsImages()
    {
        const double Length = 1000;
        const double Dx = 0.3;
        const double Dy = 0.4;
        double expected = 0;
        for (int n = -40_000; n <= 40_000; n++)
        {
            double r = double.Hypot(Dx + n, Dy);
            expected += Dy / (r * Length) * Math.Exp(-r / Length);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        FieldValues field = Simulation
            .InDimension(2)
            .WithThreads(1)
            .WithDomain(Domains.Periodic(1, Open))
            .WithKernel(Kernels.Exponential(Length))
            .WithoutMollifier()
            .CreateField()
            .Evaluate(Particles.FromArrays([1, 1], [0, Dx], [0, Dy]));
        Check.Close(expected, field.Velocity[1][1], 1e-9);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    [Fact]
    public void ImagesThatCannotFitInMemoryAreRefused() =>
        Check.Refused(
            () =>
                Simulation
                    .InDimension(3)
                    .WithDomain(Domains.Box([0, 0, 0], [1e-6, 1e-6, 1]))
                    .WithDiffusion(2)
                    .WithParticles(Particles.FromArrays([1], [5e-7], [5e-7], [0.5]))
                    .WithDelta(0.1)
                    .Run(0),
            "images",
            "smaller δ"
        );
}
