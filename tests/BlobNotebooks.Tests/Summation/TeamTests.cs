namespace BlobNotebooks.Tests;

public class TeamTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Theory]
    [InlineData(1, true)]
    [InlineData(4, false)]
    public void WorkThatIsNotSharedRunsInOrderOnTheCaller(int threads, bool isWorthSharing)
    {
        List<(int Task, int Thread)> seen = [];
        void Record(int task) => seen.Add((task, Environment.CurrentManagedThreadId));
        new Team(threads).Run(Record, 50, isWorthSharing);
        int caller = Environment.CurrentManagedThreadId;
        Assert.Equal(Enumerable.Range(0, 50).Select(task => (task, caller)), seen);
    }

    [Fact]
    public void TasksStartInOrderSoEachMayWaitForTheOneBefore()
    {
        int finished = 0;
        void Follow(int task)
        {
            Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref finished) == task, Patience));
            Volatile.Write(ref finished, task + 1);
        }

        new Team(3).Run(Follow, 100);
        Assert.Equal(100, finished);
    }

    [Fact]
    public void ATeamThatIsUsedAgainAndAgainRunsEveryTaskOnce()
    {
        var team = new Team(4);
        for (int round = 0; round < 2000; round++)
        {
            int[] runs = new int[round % 37];
            team.Run(task => Interlocked.Increment(ref runs[task]), runs.Length);
            Assert.All(runs, count => Assert.Equal(1, count));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void AnExceptionReachesTheCallerAndLeavesTheTeamUsable(int threads)
    {
        var team = new Team(threads);
        var fault = new FormatException();
        int started = 0;
        void Fail(int task)
        {
            Interlocked.Increment(ref started);
            throw fault;
        }

        Assert.Same(fault, Assert.Throws<FormatException>(() => team.Run(Fail, 1000)));
        Assert.InRange(started, 1, threads);

        int total = 0;
        team.Run(task => Interlocked.Add(ref total, task), 10);
        Assert.Equal(45, total);
    }

    [Fact]
    public void CancellationSkipsTheTasksThatHaveNotBegun()
    {
        using var source = new CancellationTokenSource();
        var team = new Team(1) { Cancellation = source.Token };
        int last = -1;
        void CancelAtThree(int task)
        {
            last = task;
            if (task == 3)
                source.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() => team.Run(CancelAtThree, 10));
        Assert.Equal(3, last);
    }
}
