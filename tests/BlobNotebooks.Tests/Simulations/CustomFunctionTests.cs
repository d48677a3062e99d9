namespace BlobNotebooks.Tests;

public class CustomFunctionTests : ScratchFolder
{
    private static readonly InteractionKernel OwnKernel = Kernels.Custom(
        "well",
        r => r * r / 2,
        r => r
    );
    private static readonly Mollifier OwnMollifier = Mollifiers.Custom(1, r => Math.Exp(-r * r));
    private static readonly InitialDensity OwnDensity = Densities.Custom(x => 1 - x * x, 1);
    private static readonly InitialDensity Samples = Densities.FromGrid([0, 1, 0], [-1, 0, 1]);

    [Fact]
    public void AKernelSaysWhetherItIsCustom()
    {
        InteractionKernel plain = Kernels.Newtonian();
        InteractionKernel[] builtIn = [plain, -plain, 2 * plain + Kernels.Morse(2, 1, 1, 2)];
        InteractionKernel[] custom =
        [
            OwnKernel,
            -OwnKernel,
            OwnKernel * 2,
            plain - OwnKernel,
            OwnKernel + plain,
            0 * OwnKernel,
        ];
        Assert.All(builtIn, kernel => AssertCustom(false, kernel));
        Assert.All(custom, kernel => AssertCustom(true, kernel));
    }

    [Fact]
    public void AMollifierSaysWhetherItIsCustom()
    {
        AssertCustom(false, Mollifiers.OfOrder(4));
        AssertCustom(false, Mollifiers.BealeMajda(4).RaiseOrder());
        AssertCustom(true, OwnMollifier);
        AssertCustom(true, OwnMollifier.RaiseOrder());
    }

    [Fact]
    public void ADensitySaysWhetherItIsCustom()
    {
        InitialDensity bump = Densities.Bump();
        InitialDensity[] builtIn = [bump, Densities.Star(), Samples, (bump + Samples).Shifted(1)];
        InitialDensity[] custom =
        [
            OwnDensity,
            Densities.Radial(r => 1 - r, 1),
            OwnDensity.WithMass(2).Dilated(2).Shifted(1),
            Samples + (bump + OwnDensity),
        ];
        Assert.All(builtIn, density => AssertCustom(false, density));
        Assert.All(custom, density => AssertCustom(true, density));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ALoadedRunSaysWhatWasCustom(bool isCustom)
    {
        Settings loaded = SavedAndLoaded(
            Simulation
                .InDimension(1)
                .WithKernel(2 * (isCustom ? OwnKernel : Kernels.Power(2)))
                .WithMollifier(isCustom ? OwnMollifier : Mollifiers.Gaussian())
                .WithInitialDensity((isCustom ? OwnDensity : Densities.Bump()).Shifted(1))
        );
        AssertCustom(isCustom, loaded.Kernel!);
        AssertCustom(isCustom, loaded.Mollifier!);
        AssertCustom(isCustom, loaded.Density!);
    }

    // A saved run holds only the samples' name, so they must be given again like a function.
    [Fact]
    public void AStandInForSamplesIsCustom()
    {
        Simulation simulation = Simulation.InDimension(1).WithKernel(Kernels.Power(2));
        AssertCustom(true, SavedAndLoaded(simulation.WithInitialDensity(Samples)).Density!);
    }

    [Fact]
    public void AKernelThatThrowsIsNamed()
    {
        AssertNamed(
            "The value of the kernel \"k\" threw FormatException at r = 1e-09: no table",
            () => Kernels.Custom("k", Fail, r => r)
        );

        // This one passes the survey, and throws only where the origin is looked at.
        AssertNamed(
            "The derivative of the kernel \"k\" threw FormatException at r = 1e-20: no table",
            () => Kernels.Custom("k", r => r * r / 2, r => r < 1e-12 ? Fail(r) : r)
        );
    }

    [Fact]
    public void AMollifierThatThrowsIsNamed() =>
        AssertNamed(
            "The profile of the mollifier \"psi\" threw FormatException at r = 0: no table",
            () => Mollifiers.Custom(1, Fail, radius: 1, name: "psi")
        );

    [Fact]
    public void ADensityThatThrowsIsNamed()
    {
        AssertNamed("The density \"rho\" threw FormatException at (0.9375): no table", () =>
            Densities.Radial(Fail, 1, "rho")
        );

        // This one passes the first coarse look, and throws only on the run's own grid.
        InitialDensity holed = Densities.Custom(
            (x, y) => (x, y) == (0.5, 0) ? Fail(x) : 1,
            1,
            "rho"
        );
        Simulation simulation = Simulation.InDimension(2).WithKernel(Kernels.Power(2));
        AssertNamed("The density \"rho\" threw FormatException at (0.5, 0): no table", () =>
            simulation.WithInitialDensity(holed).WithSpacing(0.5).Run(1)
        );
    }

    [Fact]
    public void ACancellationInAFunctionStaysACancellation() =>
        Assert.Throws<OperationCanceledException>(() =>
            Densities.Radial(_ => throw new OperationCanceledException(), 1)
        );

    private static double Fail(double r) => throw new FormatException("no table");

    private static void AssertNamed(string message, Func<object> use)
    {
        ArgumentException error = Assert.Throws<ArgumentException>(use);
        Assert.Equal(message, error.Message);
        Assert.IsType<FormatException>(error.InnerException);
    }

    private Settings SavedAndLoaded(Simulation simulation)
    {
        string path = In("run.npz");
        simulation.WithSpacing(0.25).Run(0.01).Save(path);
        return Solution.Load(path).Simulation.Settings;
    }

    private static void AssertCustom(bool expected, InteractionKernel kernel) =>
        AssertBoth(expected, kernel.IsCustom, new(1) { Terms = [new InteractionTerm(kernel)] });

    private static void AssertCustom(bool expected, Mollifier mollifier) =>
        AssertBoth(expected, mollifier.IsCustom, new(1) { Mollifier = mollifier });

    private static void AssertCustom(bool expected, InitialDensity density) =>
        AssertBoth(expected, density.IsCustom, new(1) { Density = density });

    private static void AssertBoth(bool expected, bool isCustom, Settings settings)
    {
        Assert.Equal(expected, isCustom);
        Assert.Equal(expected, settings.CustomFunctions.Any());
    }
}
