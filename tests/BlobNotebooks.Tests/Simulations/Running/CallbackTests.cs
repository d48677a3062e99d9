namespace BlobNotebooks.Tests;

public class CallbackTests : ScratchFolder
{
    // Under r²/2 with mass M, the second moment falls like e^(−2Mt).
    private static readonly Simulation Shrinking = Simulation
        .InDimension(1)
        .WithKernel(Kernels.Power(2))
        .WithInitialDensity(Densities.Polynomial(2))
        .WithSpacing(0.1);
    private static readonly double Mass = Shrinking.InitialParticles.Mass.Sum();
    private static readonly double FirstMoment = Shrinking.Run(0).Final.Moment(2);

    [Fact]
    public void AnObserverSeesEveryStepAndChangesNoBit()
    {
        Simulation plain = Check.Newtonian(2, 0.2);
        List<Snapshot> seen = [];
        Solution observed = plain.WithObserver(seen.Add).Run(0.3, 0.8);
        Solution unobserved = plain.Run(0.3, 0.8);
        Assert.Equal(unobserved.Bookmark.State.Values, observed.Bookmark.State.Values);
        Check.SameLedger(unobserved, observed);
        Assert.Equal(unobserved.Statistics.FieldEvaluations, observed.Statistics.FieldEvaluations);
        Assert.Equal(observed.Statistics.Steps, seen.Count);
        Assert.Equal(
            observed.At(0.3).Density,
            seen.Single(snapshot => snapshot.Time == 0.3).Density
        );
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-8)]
    [InlineData(1e-12)]
    public void AStopIsLocatedToTheTolerance(double tolerance)
    {
        double lastSeen = 0;
        Solution solution = Shrunk(0.1)
            .WithTolerance(tolerance)
            .WithObserver(snapshot => lastSeen = snapshot.Time)
            .Run(0.5, 10);
        Assert.Equal(StopReason.Condition, solution.Status.Reason);
        Check.Close(TimeToShrink(0.1), solution.Status.Time, tolerance);
        Assert.Equal([0, 0.5, lastSeen], solution.Snapshots.Select(snapshot => snapshot.Time));
        Assert.Same(solution.Final, solution.Last);
        Assert.InRange(solution.Final.Moment(2) / FirstMoment, 0.1 * (1 - 2 * tolerance), 0.1);
        Check.Refused(() => solution.At(10), "did not reach", "Moment(2)");
    }

    [Fact]
    public void EveryStepperLocatesAStop()
    {
        foreach (
            (Stepper stepper, double error) in new[]
            {
                (Steppers.Stabilised(), 1e-5),
                (Steppers.RungeKutta4(0.05), 1e-6),
                (Steppers.Euler(1e-3), 1e-3),
            }
        )
        {
            Check.Close(
                TimeToShrink(0.5),
                Shrunk(0.5).WithStepper(stepper).Run(10).Status.Time,
                error
            );
        }
    }

    [Fact]
    public void TheEarliestConditionWinsAndAContinuationGoesOnToTheNext()
    {
        Simulation both = Shrunk(0.5)
            .StopWhen(snapshot => snapshot.Moment(2) <= 0.51 * FirstMoment, "first");
        Solution first = both.Run(3);
        Assert.Equal("first", first.Status.Detail);
        Solution second = first.Continue();
        Check.Close(TimeToShrink(0.5), second.Status.Time, 1e-8);
        Solution rest = second.Continue();
        Assert.Equal((StopReason.Completed, 4), (rest.Status.Reason, rest.Snapshots.Count));
    }

    [Fact]
    public void AConditionThatHoldsAtTheStartEndsTheRunThere()
    {
        Assert.Equal(
            (StopReason.Condition, 0),
            (Shrunk(2).Run(1).Status.Reason, Shrunk(2).Run(1).Final.Time)
        );
        Assert.Equal(0, Shrunk(2).RunWithCheckpoints(In("run.npz"), [1]).Final.Time);
        Assert.Equal(StopReason.Condition, Solution.Load(In("run.npz")).Status.Reason);
    }

    [Fact]
    public void AStopThatIsCancelledWhileItIsLocatedIsFoundAgain()
    {
        using var cancellation = new CancellationTokenSource();
        bool HasShrunk(Snapshot snapshot)
        {
            bool holds = snapshot.Moment(2) <= 0.1 * FirstMoment;
            if (holds)
                cancellation.Cancel();
            return holds;
        }

        Solution cancelled = Shrinking.StopWhen(HasShrunk).Run([10], cancellation.Token);
        Assert.Equal(StopReason.Cancelled, cancelled.Status.Reason);
        Assert.Equal(Shrunk(0.1).Run(10).Final.Position[0], cancelled.Continue().Final.Position[0]);
    }

    [Fact]
    public void AStudyReachesItsTimeWhateverWouldStopARun()
    {
        Simulation plain = Check.Newtonian(1, 0.1);
        Simulation stopped = plain
            .StopWhen(snapshot => snapshot.Time > 0.1)
            .UntilSteady(0.9, relative: true)
            .WithObserver(_ => Assert.Fail("observed"));
        Assert.Equal(
            $"{plain.Convergence(0.3, [0.1, 0.05])}",
            $"{stopped.Convergence(0.3, [0.1, 0.05])}"
        );
    }

    [Fact]
    public void ARunWithATermAndAConditionIsSavedAndResumed()
    {
        Simulation simulation = Shrunk(0.1).WithVelocity((_, t) => [Math.Sin(t)], name: "tide");
        Solution whole = simulation.Run(0.5, 10);
        simulation.RunWithCheckpoints(In("run.npz"), [0.5]);
        Solution loaded = Solution.Load(In("run.npz"));
        Assert.False(loaded.Final.HasEnergy);
        Check.Refused(() => loaded.Continue(1), "\"tide\"", "Give it again");
        Check.Refused(
            () =>
                Solution.Load(In("run.npz"), Shrunk(0.1).WithVelocity((_, t) => [t], name: "tide")),
            "other velocities"
        );
        Check.Refused(() => Solution.Load(In("run.npz"), Shrinking), "its terms");
        Check.Refused(
            () => simulation.StopWhen(_ => true).RunWithCheckpoints(In("run.npz"), [0.5, 10]),
            "its conditions"
        );

        for (int call = 0; call < 2; call++)
        {
            Assert.Equal(
                whole.Final.Position[0],
                simulation.RunWithCheckpoints(In("run.npz"), [0.5, 10]).Final.Position[0]
            );
        }
        Check.Refused(
            () =>
            {
                simulation.SaveRunFile(In("run.json"), 1);
                return null;
            },
            "C# function"
        );
    }

    [Fact]
    public void RunFilesAndSweepsRunToASteadyState()
    {
        Solution direct = Shrinking.RunToSteadyState(1e-6, relative: true, [1, 100]);
        Shrinking.UntilSteady(1e-6, relative: true).SaveRunFile(In("run.json"), 1, 100);
        RunFile file = RunFile.Load(In("run.json"));
        Solution fromFile = file.Simulation.RunWithCheckpoints(In("run.npz"), file.Times);
        Assert.Equal(StopReason.Steady, fromFile.Status.Reason);
        Assert.Equal(direct.Final.Position[0], fromFile.Final.Position[0]);

        // The speed falls like e^(−Mt), so 1e-60 is out of reach.
        Sweep sweep = Sweep.Over(
            [new { residual = 1e-6 }, new { residual = 1e-60 }],
            c => Shrinking.UntilSteady(c.residual, relative: true),
            [1, 100]
        );
        sweep.Save(In("sweep.json"));
        for (int call = 0; call < 2; call++)
        {
            SweepResult result = Sweep.Load(In("sweep.json")).Run(In("results"));
            Assert.Equal(
                [CaseStatus.Completed, CaseStatus.Stopped],
                result.Select(entry => entry.Status)
            );
            Assert.Equal(direct.Final.Position[0], result[0].Solution.Final.Position[0]);
        }
    }

    [Fact]
    public void ARunThatWouldNeverFinishIsStopped()
    {
        // A fast vibration keeps every step short. The run is put at t = 1000, so that the steps
        // gain little.
        Simulation vibrating = Simulation
            .InDimension(1)
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1], [0]))
            .WithTerm(
                new Plain("vibration", (velocity, cloud) =>
                    velocity.Add(0, [Math.Cos(1e3 * cloud.Time)])
                )
            )
            .WithTolerance(1e-10)
            .WithStepper(Steppers.Stabilised());
        Solution start = vibrating.Run(1e-3);
        Bookmark late = start.Bookmark with
        {
            Time = 1e3,
            Control = start.Bookmark.Control with { TimeAtStallCheck = 1e3 },
        };
        var resumed = new Solution(
            vibrating,
            start.Snapshots,
            start.Last,
            start.Verdict,
            start.Statistics,
            late
        );
        Solution stalled = resumed.Continue(1e9);
        Assert.Equal(
            (StopReason.StepTooSmall, 20_000),
            (stalled.Status.Reason, stalled.Statistics.Steps)
        );
        Assert.Contains("at this pace", stalled.Status.Detail, StringComparison.Ordinal);

        // At the same pace, a run whose end is near goes on to it.
        double near = 2 * stalled.Status.Time - 1e3;
        Assert.Equal(StopReason.Completed, resumed.Continue(near).Status.Reason);
    }

    private static Simulation Shrunk(double share) =>
        Shrinking.StopWhen(snapshot => snapshot.Moment(2) <= share * FirstMoment);

    private static double TimeToShrink(double share) => -Math.Log(share) / (2 * Mass);
}
