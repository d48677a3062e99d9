namespace BlobNotebooks.Tests;

public class FirstSumTests : ScratchFolder
{
    [Fact]
    public void ARunCancelledInAnEndlessFirstSumReturnsItsPositionsAndCanGoOn()
    {
        using var stop = new CancellationTokenSource();
        var term = new SumsUntilCancelled(stop);
        Simulation plain = Check.Newtonian(1, 0.25).WithThreads(1);
        Solution stopped = plain.WithTerm(term).Run([0.1], stop.Token);

        Assert.Equal(StopReason.Cancelled, stopped.Status.Reason);
        Assert.Equal(plain.InitialParticles.Position[0], stopped.Last.Position[0]);
        Check.Refused(() => stopped.Last.Velocity, "first sum");
        Check.Refused(() => stopped.Last.Energy, "first sum");
        Assert.Throws<InvalidOperationException>(() => stopped.Save(In("run.npz")));

        term.IsEndless = false;
        Solution whole = stopped.Continue();
        Assert.Equal([0, 0.1], whole.Snapshots.Select(snapshot => snapshot.Time));
        Assert.Equal(plain.Run(0.1).Final.Position[0], whole.Final.Position[0]);
    }

    [Fact]
    public void ARelativeGoalOutlastsACancelledFirstSum()
    {
        using var stop = new CancellationTokenSource();
        var term = new SumsUntilCancelled(stop);
        Simulation shrinking = Problems.OfMassOne(Kernels.Power(2), 1, 4, 0.1).WithThreads(1);
        Solution stopped = shrinking
            .WithTerm(term)
            .UntilSteady(1e-3, relative: true)
            .Run([100], stop.Token);
        Assert.Equal(StopReason.Cancelled, stopped.Status.Reason);

        term.IsEndless = false;
        Solution whole = stopped.Continue();
        Assert.Equal(StopReason.Steady, whole.Status.Reason);
        Check.Close(
            1e-3 * whole.Snapshots[0].Residual,
            whole.Bookmark.SteadyResidual!.Value,
            1e-12
        );
    }

    private sealed class SumsUntilCancelled(CancellationTokenSource stop) : VelocityTerm
    {
        // So that a failure ends too.
        private const int MostSums = 3000;

        public bool IsEndless { get; set; } = true;

        public override string Name => "endless";

        public override bool HasDivergence => true;

        public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
        {
            for (int k = 0; IsEndless && k < MostSums; k++)
            {
                stop.Cancel();
                cloud.Sums.Blobs(cloud.State);
                Thread.Sleep(10);
            }
        }
    }
}
