namespace BlobNotebooks.Tests;

/// <summary>
/// Each mishap happens between two steps of a run, so no test depends on the clock.
/// </summary>
public class CheckpointFileTests : ScratchFolder
{
    private const double End = 0.5;

    // Ten steps.
    private static readonly Simulation Mine = Check
        .Newtonian(1, 0.25)
        .WithStepper(Steppers.RungeKutta4(0.05));
    private static readonly Simulation Theirs = Mine.WithKernel(Kernels.Power(2));

    private readonly List<string> warnings = [];

    private string Results => In("results");

    private string Output => Path.Combine(Results, "run.npz");

    private SavePolicy Policy =>
        new()
        {
            PatienceAtEnd = TimeSpan.Zero,
            RescueFolders = [In("absent"), Folder.FullName],
            Warn = warnings.Add,
        };

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void TheSameRunOrAnotherIsRefusedWhileTheFirstLasts(int step)
    {
        SavedRun run = Run(Policy, (step, StartOthers));

        AssertHoldsMyRun(Output);
        Assert.Null(run.Mishap);
        Assert.Empty(warnings);
        Assert.Single(Directory.GetFiles(Results));

        void StartOthers()
        {
            var error = Assert.Throws<IOException>(() => Mine.RunWithCheckpoints(Output, [End]));
            Assert.Contains(
                $"Another run is writing to {Output}",
                error.Message,
                StringComparison.Ordinal
            );
            Exception? ofAnother = Record.Exception(() => Theirs.RunWithCheckpoints(Output, [End]));
            Assert.True(ofAnother is IOException or InvalidDataException);
        }
    }

    [UnixFact]
    public void ALinkIsNoWayRoundTheLock()
    {
        File.CreateSymbolicLink(In("link.npz"), Output);
        Run(
            Policy,
            (3, () =>
                Assert.Throws<IOException>(() => Mine.RunWithCheckpoints(In("link.npz"), [End]))
            )
        );
        AssertHoldsMyRun(Output);
    }

    [UnixFact]
    public void ALockFileThatACrashLeftBlocksNothingEvenIfItIsAnotherUsers()
    {
        Directory.CreateDirectory(Results);
        Permissions.Set(Written("results/.run.npz.lock", ""), "444");

        Permissions.Enforced(() => Run(Policy, (0, () => Assert.Null(FileLock.TryTake(Output)))));

        AssertHoldsMyRun(Assert.Single(Directory.GetFiles(Results)));
    }

    [UnixFact]
    public void ARunThatFinishedInPlaceOfADeletedOneIsKeptAndSoIsTheFirst()
    {
        void Replace()
        {
            Directory.Delete(Results, recursive: true);
            Theirs.RunWithCheckpoints(Output, [End]);
        }

        foreach (int step in new[] { 3, 10 })
        {
            SavedRun run = Run(Policy, (step, Replace));

            Assert.Equal(
                Theirs.Run(End).Final.Position[0],
                Solution.Load(Output).Final.Position[0]
            );
            AssertIsRescued(run, Results);
            Directory.Delete(Results, recursive: true);
        }
    }

    [Fact]
    public void AFileOfTheSameSizeAndDateIsStillKnownToBeAnother()
    {
        byte[] other = [];
        void Replace()
        {
            DateTime date = File.GetLastWriteTimeUtc(Output);
            other = File.ReadAllBytes(Output);
            other[^40] ^= 1;
            File.WriteAllBytes(Output, other);
            File.SetLastWriteTimeUtc(Output, date);
        }

        SavedRun run = Run(Policy, (3, Replace));

        Assert.Equal(other, File.ReadAllBytes(Output));
        AssertIsRescued(run, Results);
    }

    [Fact]
    public void AFileThatIsOnlyTouchedDeletedOrEmptiedStaysTheRunsOwn()
    {
        SavedRun run = Run(
            Policy,
            (2, () => File.SetLastWriteTimeUtc(Output, DateTime.UnixEpoch)),
            (4, () => File.Delete(Output)),
            (6, () => File.WriteAllText(Output, ""))
        );

        Assert.Null(run.Mishap);
        AssertHoldsMyRun(Assert.Single(Directory.GetFiles(Results)));
    }

    [UnixFact]
    public void APassingErrorGivesOneWarningAndTheRunGoesOn()
    {
        FileStream? reader = null;
        (Action Begin, Action End)[] errors =
        [
            (() => Permissions.Set(Output, "444"), () => Permissions.Set(Output, "644")),
            (() => Permissions.Set(Results, "555"), () => Permissions.Set(Results, "755")),
            (
                () => reader = File.Open(Output, FileMode.Open, FileAccess.Read, FileShare.None),
                () => reader!.Dispose()
            ),
        ];
        foreach ((Action begin, Action end) in errors)
        {
            warnings.Clear();
            SavedRun run = Permissions.Enforced(() => Run(Policy, (2, begin), (7, end)));

            Assert.Null(run.Mishap);
            AssertHoldsMyRun(Assert.Single(Directory.GetFiles(Results)));
            Assert.Collection(
                warnings,
                first => Assert.Contains("The run goes on", first, StringComparison.Ordinal),
                second => Assert.Contains("can be written again", second, StringComparison.Ordinal)
            );
            File.Delete(Output);
        }
    }

    [Fact]
    public void AFailedCheckpointIsTriedAgainBeforeTheNextIsDue()
    {
        var file = new CheckpointFile(Output, null, Policy with { RetryInterval = TimeSpan.Zero });
        file.Save(Mine.Run(0.1));
        Protect(true);
        file.Save(Mine.Run(End));
        Protect(false);

        file.RetryIfDue();

        AssertHoldsMyRun(Output);
    }

    [Fact]
    public void TheLastSaveWaitsForItsFile()
    {
        // The file is freed only once the run has said that it is waiting.
        SavePolicy patient = Policy with
        {
            PatienceAtEnd = TimeSpan.FromMinutes(1),
            Warn = _ => Protect(false),
        };

        Assert.Null(Run(patient, (10, () => Protect(true))).Mishap);
        AssertHoldsMyRun(Output);
    }

    [UnixFact]
    public void AResultWhoseFileStaysProtectedGoesBesideIt()
    {
        SavedRun run = Run(Policy, (3, () => Protect(true)));

        AssertIsRescued(run, Results);
        Assert.Equal(StopReason.Checkpoint, Solution.Load(Output).Status.Reason);
    }

    [UnixFact]
    public void AResultWhoseFolderStaysClosedGoesElsewhereForItsOwnerAlone()
    {
        SavedRun run = Permissions.Enforced(() =>
            Run(Policy, (3, () => Permissions.Set(Results, "555")))
        );
        Permissions.Set(Results, "755");

        Assert.Equal("600", Permissions.Of(AssertIsRescued(run, Folder.FullName)));
    }

    [UnixFact]
    public void AResultThatFitsNowhereIsStillReturned()
    {
        SavePolicy cornered = Policy with { RescueFolders = [] };
        SavedRun run = Permissions.Enforced(() =>
            Run(cornered, (3, () => Permissions.Set(Results, "555")))
        );
        Permissions.Set(Results, "755");

        Assert.Contains("only its last checkpoint", run.Mishap, StringComparison.Ordinal);
        Assert.Equal(Mine.Run(End).Final.Position[0], run.Solution.Final.Position[0]);
    }

    [UnixFact]
    public void AReadOnlyFolderRefusesANewRunAtOnceButGivesAFinishedOne()
    {
        Run(Policy);
        Permissions.Set(Results, "555");
        Solution again = Permissions.Enforced(() => Mine.RunWithCheckpoints(Output, [End]));
        Exception? error = Permissions.Enforced(() =>
            Record.Exception(() => Mine.RunWithCheckpoints(Output, [End, 1]))
        );
        Permissions.Set(Results, "755");

        Assert.Equal(End, again.Final.Time);
        Assert.Equal(
            $"{Output} cannot be written: there is no permission to write in the folder {Results}.",
            error?.Message
        );
    }

    private static void AssertHoldsMyRun(string path) =>
        Assert.Equal(Mine.Run(End).Final.Position[0], Solution.Load(path).Final.Position[0]);

    private static string AssertIsRescued(SavedRun run, string folder)
    {
        string rescued = Assert.Single(Directory.GetFiles(folder, "run-rescued-*.npz"));
        AssertHoldsMyRun(rescued);
        Assert.EndsWith(rescued, run.Mishap, StringComparison.Ordinal);
        return rescued;
    }

    private void Protect(bool isProtected) => new FileInfo(Output).IsReadOnly = isProtected;

    // Step 0 is before the first checkpoint.
    private SavedRun Run(SavePolicy policy, params (int Step, Action Happen)[] events)
    {
        var waiting = events.ToDictionary();
        int step = 0;
        void AfterStep(RunProgress progress)
        {
            if (waiting.Remove(step++, out Action? happen))
                happen();
        }

        SavedRun run = Mine.RunAndSave(Output, [End], TimeSpan.Zero, policy, AfterStep, default);
        Assert.Empty(waiting);
        return run;
    }
}
