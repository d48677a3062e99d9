using static BlobNotebooks.Tests.Problems;

namespace BlobNotebooks.Tests;

/// <summary>What a run leaves, however it ends.</summary>
public class EndingTests : ScratchFolder
{
    private static readonly Simulation Spring = Of(
            Kernels.Custom("spring", r => r * r / 2, r => r),
            1,
            2,
            0.2
        )
        .WithTracers([0.33]);

    [Fact]
    public void ARunThatIsCancelledBeforeItsFirstOutputKeepsWhereItWas()
    {
        Solution stopped = CancelledHalfWay(Spring, 10);
        Snapshot last = stopped.Last;
        Assert.Single(stopped.Snapshots);
        Assert.InRange(last.Time, 5, 9.9);

        // X = α e^(−Mt).
        double shrink = Math.Exp(-last.Mass.Sum() * last.Time);
        Check.Close(
            stopped.Snapshots[0].Position[0].Select(x => x * shrink),
            last.Position[0],
            1e-5
        );
        Check.Close(
            stopped.Snapshots[0].Velocity[0].Select(v => v * shrink),
            last.Velocity[0],
            1e-5
        );
        Check.Close(0.33 * shrink, last.Tracers.Position[0][0], 1e-5);
        Assert.True(last.Resolution.IsResolved);
    }

    [Fact]
    public void TheLastStateIsSavedAndNeedsNoFunctionOfTheUsers()
    {
        Solution stopped = CancelledHalfWay(Spring, 10);
        stopped.Save(In("run.npz"));
        Snapshot loaded = Solution.Load(In("run.npz")).Last;
        Assert.Equal(stopped.Last.Time, loaded.Time);
        Assert.Equal(
            stopped.Last.NamedColumns().SelectMany(column => column.Values),
            loaded.NamedColumns().SelectMany(column => column.Values)
        );
        Assert.Equal(stopped.Last.Energy, Solution.Load(In("run.npz"), Spring).Last.Energy);
    }

    [Fact]
    public void RemeshedSpeciesWithAFlowOfYoursComeToRest()
    {
        // The flow is at rest at t = 0, before any remeshing, and again from t = 1 on.
        Solution solution = Simulation
            .InDimension(1)
            .WithSpecies("a", Densities.Polynomial(4))
            .WithSpacing(0.1)
            .WithRemeshing()
            .WithVelocity((x, t) => [t < 1 ? 6 * t * (1 - t) * x[0] : 0])
            .RunToSteadyState(1e-6, 1, 2);
        Assert.Equal((StopReason.Steady, 1), (solution.Status.Reason, solution.Status.Time));
        Check.Close(Math.Exp(2) * solution.At(0).Moment(2), solution.Final.Moment(2), 1e-3);
    }

    [Fact]
    public void ARunThatCannotFitIsRefusedBeforeItsArraysAreMade()
    {
        Settings remeshed = Check.Newtonian(3, 0.5).WithRemeshing().Settings;
        Check.Refused(
            () =>
            {
                RunMemory.RequireRoom(remeshed, int.MaxValue);
                return null;
            },
            "would take",
            "larger spacing"
        );
    }

    [Fact]
    public void AContinuationThatIsCancelledAtOnceLosesNothing()
    {
        Solution stopped = CancelledHalfWay(Spring, 10);
        Assert.Equal(
            stopped.Last.Velocity[0],
            stopped.Continue([], new CancellationToken(canceled: true)).Last.Velocity[0]
        );
    }

    [Fact]
    public void TheLastStateOfACollisionHasThePairTogether()
    {
        // Each moves at ½, so they meet at t = 1.
        Particles pair = Particles.FromArrays([1, 1], [-0.5, 0.5]);
        Snapshot last = Simulation
            .InDimension(1)
            .WithKernel(Newton)
            .WithParticles(pair)
            .WithoutMollifier()
            .Run(2)
            .Last;
        Check.Close([1, 0, 0], [last.Time, .. last.Position[0]], 1e-6);
    }

    [Fact]
    public void TheLastStateOfACompleteRunIsItsFinalOne()
    {
        Solution solution = Spring.Run(1, 2);
        Assert.Same(solution.Final, solution.Last);
    }

    [Fact]
    public void WarningsAndEstimatesAreSaved()
    {
        Solution solution = Heat(0.1, 0.02).Run(0.01, 1);
        solution.Save(In("run.npz"));
        Solution loaded = Solution.Load(In("run.npz"));
        Assert.NotEmpty(loaded.Warnings);
        Assert.Equal($"{solution}", $"{loaded}");
        Assert.Equal(
            solution.Snapshots.Select(s => s.Resolution.Density),
            loaded.Snapshots.Select(s => s.Resolution.Density)
        );
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-12)]
    public void AFixedStepThatCouldNeverArriveIsNamed(double step)
    {
        RunStatus status = Spring.WithStepper(Steppers.Euler(step)).Run(1).Status;
        Assert.Equal(StopReason.StepTooSmall, status.Reason);
        Assert.Matches("a fixed step of .* needs .* steps", status.Detail);
    }

    [Fact]
    public void SnapshotsOfASmallCloudAreCountedWithTheirOverhead()
    {
        // Measured by what a run leaves allocated, which is at most what it allocates.
        const int Outputs = 2000;
        Solution solution = Of(Kernels.Power(2), 1, 2, 0.5).Run(Times.UpTo(1, Outputs));
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (Snapshot snapshot in solution.Snapshots)
        {
            SnapshotMaker.Make(
                solution.Simulation,
                snapshot.Time,
                solution.Bookmark.State.Copy(),
                solution.Bookmark.State.Copy()
            );
        }

        Assert.InRange(
            GC.GetAllocatedBytesForCurrentThread() - before,
            0,
            BlobNotebooks.Outputs.BytesFor(Outputs, solution.Bookmark.State.Size)
        );
    }

    [Fact]
    public void ATracerThatFallsIntoAParticleIsInfinitelyCompressed()
    {
        // Under K = r in the plane, a tracer at distance a moves in at speed M, and ρ = ρ₀ a/(a −
        // Mt) until it arrives.
        Simulation cone = On(2, Densities.Patch(), 1.5)
            .WithKernel(Kernels.Power(1))
            .WithoutMollifier()
            .WithTracers([0.9, 0], [0, 0]);
        Solution solution = cone.Run(0.2, 1);
        Check.Close(2, solution.At(0.2).Tracers.Density[0], 1e-6);
        Assert.Equal([double.PositiveInfinity, 1], solution.Final.Tracers.Density);
        Assert.Equal(double.PositiveInfinity, solution.Continue(2).Final.Tracers.LogCompression[0]);
    }

    [Fact]
    public void AResumedRunStallsWhereAnUnbrokenOneDoes()
    {
        // A particle chatters about the tip of a cone for ever.
        Simulation cone = Simulation
            .InDimension(1)
            .WithParticles(Particles.FromArrays([1], [0.5]))
            .WithoutMollifier()
            .WithExternalPotential(x => Math.Abs(x[0]), x => [Math.Sign(x[0])], _ => 0)
            .WithStepper(Steppers.DormandPrince());
        Solution whole = cone.Run(1e3);
        using var stop = new CancellationTokenSource();
        int steps = 0;
        var listener = new RunTests.Listener(_ =>
            (++steps == whole.Statistics.Steps - 100 ? stop : null)?.Cancel()
        );
        cone.Run([1e3], stop.Token, listener).Save(In("run.npz"));
        Solution resumed = Solution.Load(In("run.npz"), cone).Continue();
        Assert.Contains("at this pace", whole.Status.Detail, StringComparison.Ordinal);
        Assert.Equal(
            (whole.Statistics.Steps, whole.Status.Time),
            (resumed.Statistics.Steps, resumed.Status.Time)
        );
    }

    private static Solution CancelledHalfWay(Simulation simulation, double end)
    {
        using var stop = new CancellationTokenSource();
        return simulation.Run(
            [end],
            stop.Token,
            new RunTests.Listener(update => (update.Fraction > 0.5 ? stop : null)?.Cancel())
        );
    }
}
