using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using Xunit.Abstractions;

namespace BlobNotebooks.Tests;

/// <summary>
/// Crosses the settings at random, and checks what must not matter. The variable BLOB_SEEDS, as in
/// 0-500 or 17, chooses other seeds.
/// </summary>
public class CrossingTests(ITestOutputHelper output) : ScratchFolder
{
    private const string UsualSeeds = "0-39";

    // Of the draws that are refused, or end in trouble.
    private const double MostRefused = 0.25;

    // A small, short run that needs more steps may never end.
    private const int MostSteps = 3000;

    private static readonly double[] Times = RandomSimulation.Times;

    [Fact]
    public void WhatMustNotMatterDoesNot()
    {
        int[] seeds = Seeds(Environment.GetEnvironmentVariable("BLOB_SEEDS") ?? UsualSeeds);
        List<string> failures = [];
        int finished = 0;
        foreach (int seed in seeds)
        {
            Solution? solution = null;
            RandomSimulation? draw = null;
            void Attempt(string property, Action check)
            {
                try
                {
                    check();
                }
                catch (Exception error)
                {
                    failures.Add($"Seed {seed}, {property}. {draw?.Simulation}\n{error}");
                }
            }

            Attempt("the run itself", () =>
                solution = UnlessRefused(() => RunToItsEnd((draw = new(seed, new())).Simulation))
            );
            if (solution is null)
                continue;
            finished +=
                solution.Status.IsComplete || solution.Status.Reason == StopReason.NotSteady
                    ? 1
                    : 0;
            foreach ((string property, Action check) in Properties(seed, draw!, solution))
                Attempt(property, check);
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        Assert.InRange(finished, Math.Floor((1 - MostRefused) * seeds.Length), seeds.Length);
    }

    [Fact]
    public void TheUsualSeedsDrawEverySetting()
    {
        Settings[] drawn =
        [
            .. Seeds(UsualSeeds)
                .Select(seed => new RandomSimulation(seed, new()).Simulation.Settings)
                .Where(settings => settings.Fault is null),
        ];

        // Only a saved run sets the factor in the rule for δ.
        IEnumerable<PropertyInfo> settable = typeof(Settings)
            .GetProperties()
            .Where(property => property.CanWrite && property.Name != nameof(Settings.DeltaFactor));
        Assert.All(settable, property =>
            Assert.Contains(drawn, settings =>
                !Equals(property.GetValue(settings), property.GetValue(new Settings(1)))
            )
        );
        Assert.All(TermKinds.All, kind =>
            Assert.Contains(drawn, settings => settings.Terms.Any(kind.Type.IsInstanceOfType))
        );
    }

    [Fact]
    public void TheEstimateIsTheSameWhereverTheToleranceIsSet()
    {
        static Simulation Boxed(Simulation start) =>
            start
                .WithDomain(Domains.Periodic(2.5, 2.5))
                .WithKernel(-Kernels.Gaussian(0.4))
                .WithDiffusion(2, 0.1)
                .WithInitialDensity(Densities.Polynomial(2))
                .WithSpacing(0.25);

        Simulation plane = Simulation.InDimension(2);
        Comparisons.AreIdentical(
            Boxed(plane.WithTolerance(1e-6)).Run(0.1),
            Boxed(plane).WithTolerance(1e-6).Run(0.1)
        );
    }

    private static int[] Seeds(string range)
    {
        int[] ends =
        [
            .. range.Split('-').Select(end => int.Parse(end, CultureInfo.InvariantCulture)),
        ];
        return [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)];
    }

    // Null for a refusal that our own code threw on purpose, with a reason in a sentence.
    private Solution? UnlessRefused(Func<Solution> run)
    {
        try
        {
            return run();
        }
        catch (Exception error)
            when (error
                    is (ArgumentException and not ArgumentNullException)
                        or (InvalidOperationException and not FunctionFailure)
                && error.TargetSite?.Module.Assembly == typeof(Simulation).Assembly
                && error.Message.Split(' ').Length > 5
            )
        {
            output.WriteLine($"Refused: {error.Message}");
            return null;
        }
    }

    private IEnumerable<(string Name, Action Check)> Properties(
        int seed,
        RandomSimulation draw,
        Solution solution
    )
    {
        Simulation simulation = draw.Simulation;
        Settings settings = simulation.Settings;
        string path = In($"{seed}");
        Action Same(Func<Solution> run) => () => Comparisons.AreIdentical(solution, run());
        Action Varied(Variation variation) =>
            () =>
            {
                var other = new RandomSimulation(seed, variation);
                Comparisons.Agree(draw, solution, other, RunToItsEnd(other.Simulation));
            };

        yield return ("no NaN", () => Comparisons.HasNoNaN(solution));
        yield return (
            "the threads",
            Same(() => simulation.WithThreads(settings.Threads is null ? 1 : 5).Run(Times))
        );
        yield return ("an idle condition", Same(() => simulation.StopWhen(_ => false).Run(Times)));
        yield return (
            "saving and going on",
            Same(() => SavedAndContinued(simulation, path + ".npz"))
        );
        yield return (
            "cancelling and going on",
            Same(() =>
                CancelledAndResumed(
                    simulation,
                    path + "-checkpoint.npz",
                    solution.Statistics.Steps / 2
                )
            )
        );
        if (!settings.CustomFunctions.Any() && settings.Observers.IsEmpty)
            yield return ("a run file", Same(() => FromRunFile(simulation, path + ".json")));

        SummationMethod sum =
            settings.Mollifier is null || seed % 2 == 0
                ? SummationMethod.Tree
                : SummationMethod.Mesh;
        yield return ($"the sum by {sum}", () => AgreesBySum(draw, solution, sum));

        // Jitter is drawn for each particle in turn, so another order is another problem.
        if (settings.Jitter.Fraction > 0)
            yield break;
        if (settings.Particles is not null || !settings.Species.IsEmpty)
        {
            yield return (
                "the order of particles and species",
                Varied(new() { IsReordered = true })
            );
        }
        yield return (
            "a shift and a reflection",
            Varied(new() { Shift = 3, IsReflected = seed % 3 > 0 })
        );
    }

    private static void AgreesBySum(RandomSimulation draw, Solution solution, SummationMethod sum)
    {
        double tolerance = draw.Simulation.Tolerance;
        Simulation other = draw.Simulation.WithTolerance(tolerance).WithSummation(sum, tolerance);
        Comparisons.Agree(draw, solution, draw, RunToItsEnd(other));
    }

    // Nothing may be inlined here, or the library's refusal would seem to be thrown by this method.
    [MethodImpl(MethodImplOptions.NoOptimization | MethodImplOptions.NoInlining)]
    private static Solution RunToItsEnd(Simulation simulation)
    {
        int steps = 0;
        using var cancellation = new CancellationTokenSource();
        var counter = new Listener(_ => (++steps == MostSteps ? cancellation : null)?.Cancel());
        Solution solution = simulation.Run(Times, cancellation.Token, counter);
        Assert.True(steps < MostSteps, $"It crawls: {solution.Status}.");
        return solution;
    }

    private static Solution SavedAndContinued(Simulation simulation, string path)
    {
        Solution first = simulation.Run(Times[0]);
        bool hasEnded = first.Status.Reason is not (StopReason.Completed or StopReason.NotSteady);
        (hasEnded ? simulation.Run(Times) : first).Save(path);
        Solution loaded = simulation.Settings.CustomFunctions.Any()
            ? Solution.Load(path, simulation)
            : Solution.Load(path);
        return hasEnded ? loaded : loaded.Continue(Times[1..]);
    }

    private static Solution CancelledAndResumed(Simulation simulation, string path, int steps)
    {
        using var cancellation = new CancellationTokenSource();
        int seen = 0;
        simulation
            .WithObserver(_ => (++seen == steps ? cancellation : null)?.Cancel())
            .RunWithCheckpoints(path, Times, cancellationToken: cancellation.Token);
        return simulation.RunWithCheckpoints(path, Times);
    }

    private static Solution FromRunFile(Simulation simulation, string path)
    {
        simulation.SaveRunFile(path, Times);
        RunFile file = RunFile.Load(path);
        return file.Simulation.Run(file.Times);
    }

    private sealed class Listener(Action<RunProgress> hear) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => hear(value);
    }
}
