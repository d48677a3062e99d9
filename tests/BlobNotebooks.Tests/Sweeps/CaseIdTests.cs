namespace BlobNotebooks.Tests;

/// <summary>How a folder recognises a case that has a custom function.</summary>
public class CaseIdTests : ScratchFolder
{
    // Another processor's sums differ by about this share.
    private const double Rounding = 1e-14;

    private readonly List<string> warnings = [];

    [Fact]
    public void ValuesThatDifferByRoundingHaveOneIdAndOneRun()
    {
        SweepResult here = Tide(t => t).Run(In("out"));
        Sweep elsewhere = Tide(t => t * (1 + Rounding));

        Assert.Empty(Runner(elsewhere).Pending);
        Assert.Equal(here[0].Outcome.File, elsewhere.Run(In("fresh"))[0].Outcome.File);
        Assert.Empty(warnings);
    }

    [Fact]
    public void AnEditBetweenTheOutputTimesIsANewCaseAndUndoingItFindsTheOldOne()
    {
        Tide(t => t).Run(In("out"));

        // The centre moves by ∫u dt, which is 1/2 + 1/6.
        Solution edited = Tide(t => t + t * (1 - t)).Run(In("out"))[0].Solution;

        Check.Close(2.0 / 3, edited.Final.CentreOfMass[0], 1e-7);
        Assert.Empty(Runner(Tide(t => t)).Pending);
        Assert.Single(Runner(Tide(t => t * (1 + 1e-7))).Pending);
    }

    [Fact]
    public void TwoFunctionsWithTheSameSweptValuesDoNotShareARun()
    {
        int made = 0;
        Simulation Next()
        {
            double speed = ++made;
            return Carried(_ => speed);
        }

        SweepResult result = Sweep
            .Over([new { k = 0 }, new { k = 0 }], _ => Next(), 1)
            .Run(In("out"));

        Check.Close([1, 2], [.. result.Select(c => c.Solution.Final.CentreOfMass[0])], 1e-7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Rounding)]
    public void AFolderOfTheLastReleaseKeepsItsCaseOnAnyProcessor(double difference)
    {
        CopyOldFolder();

        SweepRunner runner = Runner(Tide(t => t * (1 + difference)));
        runner.Run(1, null, null, default);

        Assert.Empty(runner.Pending);
        Assert.Single(Directory.GetFiles(In("out"), "*.npz"));

        // From now on the folder knows the function between the output times too.
        Assert.Single(Runner(Tide(t => t + t * (1 - t))).Pending);
        warnings.Clear();
        Assert.Empty(Runner(Tide(t => t * (1 - Rounding))).Pending);
        Assert.Empty(warnings);
    }

    [Fact]
    public void AnOldCaseThatIsKnownOnlyByItsSavedVelocitiesIsTakenWithAWarning()
    {
        CopyOldFolder();

        Assert.Single(Runner(Tide(t => 2 * t)).Pending);
        Assert.Single(Runner(Tide(t => t, end: 2)).Pending);
        Assert.Empty(warnings);
        Assert.Empty(Runner(Tide(t => t + t * (1 - t))).Pending);
        Assert.Contains(
            "if you have edited one",
            Assert.Single(warnings),
            StringComparison.Ordinal
        );
    }

    private static Simulation Carried(Func<double, double> speed) =>
        Check.Newtonian(1, 0.25).WithVelocity((_, t) => [speed(t)], name: "tide");

    private static Sweep Tide(Func<double, double> speed, double end = 1) =>
        Sweep.Over([new { k = 0 }], _ => Carried(speed), end);

    // It is Tide(t => t), as release 0.2.0 ran it.
    private void CopyOldFolder()
    {
        Directory.CreateDirectory(In("out"));
        foreach (string file in Directory.GetFiles(Sample("sweep-2-tide-results")))
            File.Copy(file, In($"out/{Path.GetFileName(file)}"));
    }

    private SweepRunner Runner(Sweep sweep) =>
        new(sweep, new(In("out"), new() { Warn = warnings.Add }));
}
