using static BlobNotebooks.Tests.LongRuns;

namespace BlobNotebooks.Tests;

public class RemeshingTests : ScratchFolder
{
    private static readonly Simulation Spreading = Repulsion(1, 0.05).WithTracers([0.3, 2]);

    [Fact]
    public void RandomCloudsKeepTheirMassAndCentre()
    {
        var random = new Random(12);
        for (int trial = 0; trial < 8; trial++)
        {
            int d = 1 + trial % 2;
            double[] Shift() => [.. Enumerable.Range(0, d).Select(_ => 3 * random.NextDouble())];
            InitialDensity density =
                Densities.Patch().Dilated(0.5 + random.NextDouble()).Shifted(Shift())
                + Densities.Polynomial(trial + 1).Shifted(Shift());
            Solution solution = From(d, density, 0.15)
                .WithKernel(-Kernels.Newtonian())
                .WithTolerance(1e-5)
                .Run(3);
            Assert.True(solution.Statistics.Remeshings > 0);
            Check.Close(solution.Snapshots[0].TotalMass, solution.Final.TotalMass, 1e-13);
            Check.Close(solution.Snapshots[0].CentreOfMass, solution.Final.CentreOfMass, 1e-12);
            Assert.All(solution.Final.Mass, mass => Assert.True(mass > 0));
        }
    }

    [Fact]
    public void TracersGoOnUnbroken()
    {
        FlowState exact = ReferenceSolutions.Exact(Spreading).At(10, [0.3, 2]);
        FlowState tracers = Spreading.Run(10).Final.Tracers;
        Check.Close(exact.Position[0], tracers.Position[0], 1e-4);
        Check.Close(exact.Density, tracers.Density, 1e-3);
    }

    [Fact]
    public void UnitsPlacesAndThreadsDoNotMatter()
    {
        const double Length = 1e-6;
        Snapshot usual = Repulsion(2, 0.1).Run(3).Final;
        Simulation tiny = Repulsion(2, 0.1)
            .WithInitialDensity(Densities.Polynomial(4).Dilated(Length))
            .WithSpacing(0.1 * Length)
            .WithLengthScale(Length);

        // Rounding moves the steps a little, and with them the times of remeshing.
        Check.Close(usual.Density, tiny.Run(3).Final.Density, tiny.Tolerance);
        Check.Close(
            usual.Moment(2),
            Repulsion(2, 0.1)
                .WithInitialDensity(Densities.Polynomial(4).Shifted(1e5, 0))
                .Run(3)
                .Final.Moment(2),
            1e-5
        );
        Assert.Equal(
            Repulsion(2, 0.04).WithThreads(1).Run(1).Final.Mass,
            Repulsion(2, 0.04).WithThreads(3).Run(1).Final.Mass
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(11)]
    public void ARunThatIsCancelledAndSavedGoesOnToTheSameBits(int steps)
    {
        double[] times = [1, 10, 40];
        Solution whole = Spreading.Run(times);
        Assert.True(whole.Final.Spacing > Spreading.Spacing);

        using var cancellation = new CancellationTokenSource();
        int seen = 0;
        Solution part = Spreading
            .WithObserver(_ =>
            {
                if (++seen == steps)
                    cancellation.Cancel();
            })
            .Run(times, cancellation.Token);
        part.Save(In("part.npz"));
        Solution loaded = Solution.Load(In("part.npz"));
        Assert.Equal(part.Last.Mass, loaded.Last.Mass);
        foreach (
            Solution resumed in new[]
            {
                loaded.Continue(),
                Spreading.RunWithCheckpoints(In("part.npz"), times),
                Solution.Load(In("part.npz")),
            }
        )
        {
            Assert.Equal(whole.Snapshots.Select(Numbers), resumed.Snapshots.Select(Numbers));
            Check.SameLedger(whole, resumed);
            Assert.Equal(whole.Statistics.Remeshings, resumed.Statistics.Remeshings);
        }
    }

    [Fact]
    public void ARunFileKeepsTheSetting()
    {
        Spreading.WithRemeshing(90).SaveRunFile(In("run.json"), 10);
        Assert.Equal(
            Numbers(Spreading.WithRemeshing(90).Run(10).Final),
            Numbers(RunFile.Load(In("run.json")).Simulation.Run(10).Final)
        );
    }

    [Fact]
    public void AFixedDeltaStaysFixed()
    {
        Solution solution = Spreading.WithDelta(0.07).Run(100);
        Assert.Equal(0.07, solution.Final.Delta);
        Assert.Contains(solution.Warnings, warning =>
            warning.Message.Contains("without WithDelta", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ASpeciesThatWouldBeSmearedEndsRemeshingWhereverItIsListed()
    {
        static Solution Run(params string[] names) =>
            names
                .Aggregate(Simulation.InDimension(1), (simulation, name) =>
                    simulation.WithSpecies(name, Densities.Polynomial(4))
                )
                .WithSpacing(0.05)
                .WithDelta(0.1)
                .WithRemeshing()
                .WithExternalPotential("a", Kernels.Power(2))
                .WithDiffusion("b", 1, 0.5)
                .Run(1);

        (Solution one, Solution other) = (Run("a", "b"), Run("b", "a"));
        Assert.Equal(StandBack.ConcentrationBelowDelta, other.Bookmark.Ledger.StoodBack?.Reason);
        Check.Close(one.Final.Species("b").Moment(2), other.Final.Species("b").Moment(2), 1e-7);

        // The well shrinks the first species by e^(−t).
        double first = other.Snapshots[0].Species("a").Moment(2);
        Check.Close(first * Math.Exp(-2), other.Final.Species("a").Moment(2), 1e-3);
    }

    [Fact]
    public void ACloudAcrossTheSideOfABoxStaysSymmetric()
    {
        Snapshot end = Repulsion(1, 0.1).WithDomain(Domains.Periodic(4)).Run(1).Final;
        Assert.NotNull(end.Simulation.Generation);
        Check.Close(end.Mass.Skip(1), end.Mass.Skip(1).Reverse(), 1e-9);
    }

    [Fact]
    public void NeitherEdgeOfAPlateauIsTakenForAPeak()
    {
        // The flow squeezes the patch's edge on one side, and leaves most of it as it is.
        static double Spacing(int side) =>
            From(1, Densities.Patch(), 0.07)
                .WithVelocity((x, _) => [-side * Math.Pow(Math.Max(0, side * x[0]), 4)])
                .WithStepper(Steppers.RungeKutta4(0.01))
                .Run(0.1)
                .Final.Simulation.Generation!.FollowingSpacing;
        Check.Close(Spacing(1), Spacing(-1), 1e-9);
    }

    [Fact]
    public void TheFirstMomentInABoxIsUndefinedOnceTheWindingsAreLost()
    {
        Solution solution = Repulsion(1, 0.05).WithDomain(Domains.Periodic(4)).Run(0.05, 2);
        Check.Close(solution.Snapshots[0].FirstMoment, solution.At(0.05).FirstMoment, 1e-9);
        solution.Save(In("box.npz"));
        Check.Refused(() => solution.Final.FirstMoment, "undefined", "windings");
        Check.Refused(() => Solution.Load(In("box.npz")).Final.FirstMoment, "windings");
    }

    [Fact]
    public void NewParticlesAtWhichATermIsNaNAreNotKept()
    {
        Solution solution = From(1, Densities.Polynomial(4), 0.05)
            .WithTerm(new ForFirstCountOnly())
            .Run(1);
        Assert.Equal(StopReason.FunctionFailed, solution.Status.Reason);
        Assert.Equal(0, solution.Statistics.Remeshings);
        Check.Close(solution.Last.Position[0], solution.Last.Velocity[0], 1e-15);
    }

    [Fact]
    public void BuildingAFlowMapAndItsCoverHearsTheToken()
    {
        using var cancellation = new CancellationTokenSource();
        ParticleState state = ParticleState.Initial(Spreading.InitialParticles, []);
        FlowMap Map() => new(Spreading.Labels, state, carriesCompression: true, cancellation.Token);
        FlowMap map = Map();
        cancellation.Cancel();
        Assert.Throws<OperationCanceledException>(Map);
        Assert.Throws<OperationCanceledException>(() => new GridCover(map, ratio: 1));
    }

    [Fact]
    public void WhatCannotBeRemeshedIsRefused()
    {
        Check.Refused(
            () => Spreading.WithParticles(Check.RandomCloud(1, 9, 1)).WithDelta(0.3).Run(1),
            "WithRemeshing needs the grid"
        );
        Check.Refused(() => Spreading.WithJitter(0.1, 1).Run(1), "WithJitter");
        Check.Refused(() => Spreading.WithoutMollifier().Run(1), "needs a mollifier");
        Check.Refused(() => Spreading.WithRemeshing(10).Run(1), "mostParticles is 10", "39");
    }

    [Fact]
    public void WhatFollowsAParticleIsRefusedOnceItIsGone()
    {
        Solution solution = Spreading.Run(0.1, 5);
        ReferenceSolution exact = ReferenceSolutions.Exact(Spreading);
        Assert.InRange(solution.At(0.1).LargestError(exact), 0, 1e-4);
        Check.Refused(() => solution.Final.LargestError(exact), "remeshing has replaced");
        Check.Refused(
            () => Distances.AlongTrajectories(1, solution.Final, exact),
            "remeshing has replaced"
        );
        Check.Refused(() => solution.ClosestApproach(), "remeshing has replaced");
        Check.Refused(() => solution.ArrivalTimes(0.1), "remeshing has replaced");
    }

    private static double[] Numbers(Snapshot snapshot) =>
        [
            snapshot.Delta!.Value,
            snapshot.Energy,
            .. snapshot
                .NamedColumns()
                .Concat(snapshot.Tracers.NamedColumns())
                .SelectMany(column => column.Values),
            .. snapshot.BlobDensityAt([0.1]),
        ];

    // x' = x for the 39 particles of the start, and NaN for any others.
    private sealed class ForFirstCountOnly : VelocityTerm
    {
        public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
        {
            for (int i = 0; i < cloud.Count; i++)
                velocity.Add(i, cloud.Count == 39 ? cloud.Point(i) : [double.NaN]);
        }
    }
}
