namespace BlobNotebooks.Benchmarks;

/// <summary>
/// The share of a run that remeshing takes, and how that time grows with the count.
/// </summary>
internal static class RemeshingCases
{
    private const double MostShare = 0.25;

    // Sixteen times the particles may take this much longer for each.
    private const double MostSlowdown = 1.5;

    public static void Cost()
    {
        Share("heat on a line", Start(1, Densities.Gaussian(0.1), 0.01).WithDiffusion(1), 1);
        Share("repulsion on a line", Repulsion(1, 0.01), 10);
        Share("repulsion in the plane", Repulsion(2, 0.04), 10);
        Share("the same on a mesh, h = 0.01", Repulsion(2, 0.01), 10);
        Share("repulsion in space", Repulsion(3, 0.1), 10);
        Simulation vortex = Start(2, Densities.Polynomial(7), 0.05).WithKernel(Kernels.Newtonian());
        Share("a vortex to t = 100", vortex.WithRotation(-Math.PI / 2), 100);

        double few = SecondsPerParticle(Repulsion(2, 0.02));
        double many = SecondsPerParticle(Repulsion(2, 0.005));
        Table.Row(
            "remeshing, time per particle from 8,000 to 126,000",
            $"grows under {MostSlowdown} times",
            $"{many / few:0.00} times",
            $"{Table.Time(1e6 * few)} and {Table.Time(1e6 * many)} for a million",
            many / few < MostSlowdown
        );
    }

    private static Simulation Start(int dimension, InitialDensity density, double spacing) =>
        Simulation
            .InDimension(dimension)
            .WithInitialDensity(density)
            .WithSpacing(spacing)
            .WithRemeshing()
            .WithThreads(1);

    private static Simulation Repulsion(int dimension, double spacing) =>
        Start(dimension, Densities.Polynomial(4), spacing).WithKernel(-Kernels.Newtonian());

    // The fastest of several runs, the first of which also compile the code.
    private static RunStatistics Fastest(Simulation simulation, double time)
    {
        const double Seconds = 4;
        const int FewestRuns = 2;
        var runs = new List<RunStatistics>();
        while (runs.Count < FewestRuns || runs.Sum(run => run.Elapsed.TotalSeconds) < Seconds)
            runs.Add(simulation.Run(time).Statistics);
        return runs.MinBy(run => run.Elapsed)!;
    }

    private static void Share(string name, Simulation simulation, double time)
    {
        RunStatistics run = Fastest(simulation, time);
        double share = run.RemeshingTime / run.Elapsed;
        Table.Row(
            $"remeshing, {name}",
            $"under {MostShare:0%} of the run",
            $"{share:0.0%}",
            $"{run.Remeshings} remeshings in {Table.Time(run.Elapsed.TotalSeconds)}",
            share < MostShare
        );
    }

    private static double SecondsPerParticle(Simulation simulation)
    {
        RunStatistics run = Fastest(simulation, 1);
        return run.RemeshingTime.TotalSeconds / run.Remeshings / simulation.InitialParticles.Count;
    }
}
