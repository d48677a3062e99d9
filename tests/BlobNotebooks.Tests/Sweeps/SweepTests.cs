namespace BlobNotebooks.Tests;

public class SweepTests : ScratchFolder
{
    private static readonly Simulation Base = Check.Newtonian(1, 0.2);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachCaseHasTheBitsOfItsOwnRunAndAFailureLosesNothingElse(bool inFolder)
    {
        SweepResult result = Spacings(0.2, -1, 0.1).Run(inFolder ? In("out") : null);
        Assert.Equal(
            [CaseStatus.Completed, CaseStatus.Failed, CaseStatus.Completed],
            result.Select(c => c.Status)
        );
        Assert.All([result[0], result[2]], c =>
            Assert.Equal(
                Base.WithSpacing(c["h"]).Run(0.5).Final.Position[0],
                c.Solution.Final.Position[0]
            )
        );
        Assert.False(result.IsComplete);
        Assert.Contains("h = -1: failed. spacing is -1", $"{result}", StringComparison.Ordinal);
        Check.Refused(() => result[1].Solution, "spacing is -1");
        Check.Refused(() => result[0]["H"], "nearest is \"h\"");
    }

    [Fact]
    public void ExtendedAndReorderedListsRunOnlyTheNewCases()
    {
        Spacings(0.2, 0.1).Run(In("out"));
        Assert.Single(Pending(Spacings(0.25, 0.1, 0.2, 0.25)));
        Spacings(0.25, 0.1, 0.2).Run(In("out"));
        Assert.Equal(
            [(0.25, 7), (0.1, 19), (0.2, 9)],
            SweepResult.Load(In("out")).Select(c => (c["h"], c.Solution.Final.Count))
        );
    }

    [Fact]
    public void AnyChangeToTheResultMakesANewCaseButThreadsDoNot()
    {
        One(Base).Run(In("out"));
        Assert.Empty(Pending(One(Base.WithThreads(1).WithTolerance(1e-8))));
        Assert.Single(Pending(One(Base, 0.6)));
        Assert.All(
            [
                Base.WithSpacing(Math.BitIncrement(0.2)),
                Base.WithSpacing(0.2, 0.5),
                Base.WithTolerance(1e-9),
                Base.WithTracers([0.1]),
                Base.WithDeltaExponent(0.8),
                Base.WithoutMollifier(),
                Base.WithJitter(0.1, 1),
                Base.WithKernel(2 * Kernels.Newtonian()),
                Base.WithStepper(Steppers.Euler(0.1)),
                Base.WithDiffusion(2),
                Base.WithExternalPotential(Kernels.Power(2)),
            ],
            changed => Assert.Single(Pending(One(changed)))
        );
    }

    [Fact]
    public void CustomKernelsOfOneNameAreToldApart()
    {
        static Sweep Scaled(double edit) =>
            Sweep.Over(
                [new { a = 1.0 }, new { a = 2.0 }],
                c =>
                    Base.WithKernel(
                        Kernels.Custom("mine", r => edit * c.a * r * r / 2, r => edit * c.a * r)
                    ),
                0.5
            );
        Scaled(1).Run(In("out"));
        Assert.Empty(Pending(Scaled(1)));

        // K = k r²/2 draws each particle to the centre at the rate k times the mass.
        Assert.All(Scaled(1.5).Run(In("out")), c =>
        {
            Snapshot end = c.Solution.Final;
            Check.Close(
                -0.8 * Math.Exp(-1.5 * c["a"] * end.TotalMass * 0.5),
                end.Position[0][0],
                1e-7
            );
            Check.Close(-1.5 * c["a"] * end.TotalMass, end.FieldAt([1]).Velocity[0][0], 1e-7);
        });
    }

    [Fact]
    public void ACollisionIsFinalAndAnErrorIsTriedAgain()
    {
        Simulation[] simulations =
        [
            Base.WithoutMollifier(),
            Base.WithInitialDensity(Densities.Patch().Dilated(0.01).Shifted(0.1)),
        ];
        Sweep sweep = Sweep.Over([new { k = 0 }, new { k = 1 }], c => simulations[c.k], 3);
        SweepResult result = sweep.Run(In("out"));
        Assert.Equal([CaseStatus.Stopped, CaseStatus.Failed], result.Select(c => c.Status));
        Assert.Equal(StopReason.Collision, result[0].Solution.Status.Reason);
        Assert.Equal($"{result}", $"{SweepResult.Load(In("out"))}");
        Assert.Single(Pending(sweep));
    }

    [Fact]
    public void ACancelledSweepGoesOnFromWhereItWas()
    {
        using var stop = new CancellationTokenSource();
        SweepResult cut = Spacings(0.2, 0.1)
            .Run(In("out"), 1, stop.Token, new StopAfterAStep(stop));
        Assert.Equal([CaseStatus.Unfinished, CaseStatus.NotStarted], cut.Select(c => c.Status));
        Assert.True(cut[0].Solution.Status.Time > 0);
        Assert.Equal(
            Base.Run(0.5).Final.Density,
            Spacings(0.2, 0.1).Run(In("out"))[0].Solution.Final.Density
        );
    }

    [Fact]
    public void ADamagedSolutionFailsItsCaseAndIsKept()
    {
        string file = In("out/" + Spacings(0.2, 0.1).Run(In("out"))[0].Outcome.File);
        File.WriteAllText(file, "damaged");
        SweepResult result = Spacings(0.2, 0.1).Run(In("out"));
        Assert.Equal([CaseStatus.Failed, CaseStatus.Completed], result.Select(c => c.Status));
        Assert.Contains("truncated or damaged", result[0].Reason, StringComparison.Ordinal);
        Assert.Equal("damaged", File.ReadAllText(file));
    }

    [Fact]
    public void TheSummaryKeepsNamesAsTextAndOverwritesNoStrangersFile()
    {
        Sweep sweep = Sweep.Over(
            [new { name = "=1+1, \"x\"", h = 0.1 + 0.2 }],
            c => Base.WithSpacing(c.h),
            0.5
        );
        sweep.Run(In("out"));
        Assert.StartsWith(
            "\"'=1+1, \"\"x\"\"\",0.30000000000000004,completed,0.5,7,",
            File.ReadAllLines(In("out/summary.csv"))[1],
            StringComparison.Ordinal
        );
        Written("summary.csv", "mine");
        Assert.Throws<IOException>(() => sweep.Run(Folder.FullName));
        Assert.Equal("mine", File.ReadAllText(In("summary.csv")));
    }

    [Fact]
    public void BadCasesAndFoldersAreRefusedByName()
    {
        Check.Refused(() => Sweep.Over([(0.1, 4)], _ => Base, 1), "new { h, order }");
        Check.Refused(() => Sweep.Over([new { status = 1 }], _ => Base, 1), "\"status\"");
        Check.Refused(() => Spacings(), "no cases");
        Check.Refused(
            () =>
                Sweep.Over(Enumerable.InfiniteSequence(0, 1).Select(k => new { k }), _ => Base, 1),
            "limit is 100,000"
        );
        Check.Refused(() => SweepResult.Load(Folder.FullName), "no index.json");
        Written("index.json", """{"kind": "BlobNotebooks sweep results", "format": 2}""");
        Check.Refused(() => SweepResult.Load(Folder.FullName), "newer");
        Check.Refused(() => Spacings(0.2).Run(Folder.FullName), "newer");
    }

    private static Sweep Spacings(params double[] spacings) =>
        Sweep.Over(spacings.Select(h => new { h }), c => Base.WithSpacing(c.h), 0.5);

    private static Sweep One(Simulation simulation, double time = 0.5) =>
        Sweep.Over([new { k = 0 }], _ => simulation, time);

    private IEnumerable<string> Pending(Sweep sweep) =>
        new SweepRunner(sweep, new(In("out"))).Pending.Select(run => run.Id);

    private sealed class StopAfterAStep(CancellationTokenSource stop) : IProgress<RunProgress>
    {
        public void Report(RunProgress value)
        {
            if (value.Fraction > 0)
                stop.Cancel();
        }
    }
}
