namespace BlobNotebooks.Benchmarks;

/// <summary>
/// What the estimate of the error adds to a whole run, with the tables that it needs.
/// </summary>
internal static class EstimateCases
{
    private const double MostAdded = 0.1;

    // The difference is a few percent, and page faults move a short run by far more. So the two
    // take turns for this long.
    private const double SecondsPerCase = 14;
    private const int FewestRounds = 4;

    public static void Cost()
    {
        Measure("the README's run", () => Collapse(2, 0.05), [0.25, 0.5]);
        Measure("Figure 5 at h = 0.025", () => Collapse(2, 0.025), [0.5]);
        Measure("Figure 5 with 100 output times", () => Collapse(2, 0.05), Times.UpTo(0.8, 100));
        Measure("Figure 5 on a mesh, h = 0.005", () => Collapse(2, 0.005), [0.5]);
        Measure("a collapse in 3-D", () => Collapse(3, 0.1), [0.5]);
        Measure("a collapse on a line", () => Collapse(1, 0.002), [0.9]);
        Measure("a stiff run to t = 200", () => Collapse(2, 0.05).WithTolerance(1e-5), [200]);
        Measure(
            "a ring of PowerLaw(7, 1.5)",
            () => Collapse(2, 0.05).WithKernel(Kernels.PowerLaw(7, 1.5)),
            [10]
        );
        Measure("a porous medium in the plane", () => PorousMedium(0.04), [1]);
        Measure("heat on a line, remeshed", () => Heat(1, 0.1).WithRemeshing(), [10]);
        Measure("Keller-Segel on a line", () => Heat(1, 0.05).WithKernel(Kernels.Log()), [1]);
        Measure("Keller-Segel in the plane", () => Heat(2, 0.25).WithKernel(Kernels.Log()), [3]);
    }

    private static Simulation Collapse(int dimension, double spacing) =>
        Simulation
            .InDimension(dimension)
            .WithKernel(Kernels.Newtonian())
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(spacing);

    private static Simulation Heat(int dimension, double spacing) =>
        Simulation
            .InDimension(dimension)
            .WithDiffusion(1)
            .WithInitialDensity(Densities.Gaussian(1, 5))
            .WithSpacing(spacing);

    private static Simulation PorousMedium(double spacing) =>
        Simulation
            .InDimension(2)
            .WithDiffusion(2)
            .WithInitialDensity(Densities.Barenblatt(2, 0.1, 2))
            .WithSpacing(spacing);

    // Each run makes its simulation anew, so that both pay for their tables.
    private static void Measure(string name, Func<Simulation> simulation, double[] times)
    {
        Func<double> Timer(bool isWatched) =>
            () =>
                Table.Once(() =>
                    Runner.Start(
                        simulation().WithThreads(1),
                        times,
                        null,
                        default,
                        isWatched: isWatched
                    )
                );
        int rounds = Math.Max(
            FewestRounds,
            (int)(SecondsPerCase / (Timer(true)() + Timer(false)()))
        );
        (double with, double without) = Table.InTurns(Timer(true), Timer(false), rounds);
        double added = with / without - 1;
        Table.Row(
            $"the estimate of the error, {name}",
            $"adds under {MostAdded:0%}",
            $"{added:0.0%}",
            $"{Table.Time(with)} against {Table.Time(without)}",
            added < MostAdded
        );
    }
}
