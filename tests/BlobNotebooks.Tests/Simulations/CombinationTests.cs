namespace BlobNotebooks.Tests;

/// <summary>
/// Walks the tables of docs/combinations.md: each cell works, or is refused in its own words.
/// </summary>
public class CombinationTests : ScratchFolder
{
    private const double End = 0.4;
    private const double Spacing = 0.25;

    private static readonly InitialDensity Bump = Densities.Polynomial(3).Shifted(1, 1);
    private static readonly InitialDensity Other = Densities
        .Polynomial(3)
        .Dilated(0.6)
        .Shifted(1.4, 1.3);
    private static readonly InteractionKernel Repulsion = 3 * Kernels.Gaussian(0.8);

    // −e^(−r^1.5).
    private static InteractionKernel MergingAndDecaying =>
        Kernels.Custom(
            "cusp",
            r => -Math.Exp(-Math.Pow(r, 1.5)),
            r => 1.5 * Math.Sqrt(r) * Math.Exp(-Math.Pow(r, 1.5))
        );

    private static Simulation Plain =>
        Simulation
            .InDimension(2)
            .WithSpacing(Spacing)
            .WithKernel(Repulsion)
            .WithInitialDensity(Bump);

    private static Simulation Unnamed =>
        Simulation
            .InDimension(2)
            .WithSpacing(Spacing)
            .WithSpecies("a", Bump)
            .WithSpecies("b", Other);

    private static Simulation Chase =>
        Unnamed.WithKernel("a", "a", Repulsion).WithKernel("a", "b", Repulsion);

    public static TheoryData<string, string, string> Cells()
    {
        string[][] table = [.. Rows().Where(row => row.Length == 5)];
        var cells = new TheoryData<string, string, string>();
        foreach (string[] row in table.Skip(2))
        {
            for (int column = 1; column < row.Length; column++)
                cells.Add(row[0], table[0][column], row[column]);
        }

        return cells;
    }

    public static TheoryData<string, string> Exceptions()
    {
        var cases = new TheoryData<string, string>();
        foreach (string[] row in Rows().Where(row => row.Length == 2).Skip(2))
            cases.Add(row[0], row[1]);
        return cases;
    }

    [Theory]
    [MemberData(nameof(Cells))]
    public void EachCellIsTrue(string feature, string setting, string cell)
    {
        const string No = "no: ";
        if (cell == "yes")
            Assert.True(Works(feature, SimulationWith(setting)));
        else
            Check.Refused(() => Works(feature, SimulationWith(setting)), cell[No.Length..]);
    }

    [Theory]
    [MemberData(nameof(Exceptions))]
    public void EachExceptionIsRefused(string name, string reason)
    {
        Func<object> attempt = name switch
        {
            "kernels that are not symmetric, with the stabilised stepper" => () =>
                Chase.WithStepper(Steppers.Stabilised()).Run(End),
            "kernels that are not symmetric, with equilibria" => () => Chase.FindEquilibrium(1e-3),
            "species given as particles, with remeshing" => () =>
                Chase.WithSpecies("b", Check.RandomCloud(2, 3, seed: 1)).WithRemeshing().Run(End),
            "species, with a bare kernel that merges particles" => () =>
                Chase.WithKernel("b", "b", Kernels.Power(1.5)).WithoutMollifier().Run(End),
            "a periodic box, with remeshing and a spacing that does not fit" => () =>
                Plain.WithDomain(Domains.Periodic(3, Math.PI)).WithRemeshing().Run(End),
            "a periodic box, with a bare kernel that merges particles" => () =>
                SimulationWith("a periodic box")
                    .WithKernel(MergingAndDecaying)
                    .WithoutMollifier()
                    .Run(End),
            "a periodic box, with a mollifier that jumps" => () =>
                SimulationWith("a periodic box")
                    .WithMollifier(Mollifiers.Custom(2, _ => 1, radius: 1))
                    .Run(End),
            "a domain, with the consistency and stability studies of the paper" => () =>
                SimulationWith("walls").Consistency(End, [0.5]),
            "a ball, with diffusion and equilibria" => () =>
                Plain.WithDomain(Domains.Ball(2)).WithDiffusion(2).FindEquilibrium(1e-3),
            "both signs, with a bare singular kernel and no rotation" => () =>
                SimulationWith("both signs").WithKernel(Kernels.Log()).WithoutMollifier().Run(End),
            "a domain, with a norm over a ball" => () =>
                SimulationWith("walls").Convergence(End, [0.5], Norms.Lp(1).OnBall(2)),
            "a domain, with a dual Sobolev norm" => () =>
                SimulationWith("a periodic box").Convergence(End, [0.5], Norms.DualSobolev(2)),
            _ => throw new KeyNotFoundException(name),
        };
        Check.Refused(attempt, reason);
    }

    private static IEnumerable<string[]> Rows() =>
        File.ReadLines(Path.Combine(FolderOrderTests.Checkout, "docs", "combinations.md"))
            .Where(line => line.StartsWith('|'))
            .Select(line => line.Trim('|').Split('|', StringSplitOptions.TrimEntries));

    // In each, the setting matters: the cloud crosses the box's side, or reaches the wall.
    private static Simulation SimulationWith(string setting) =>
        setting switch
        {
            "species" => Chase.WithKernel("b", "a", Repulsion).Following("a"),
            "a periodic box" => Plain.WithDomain(Domains.Periodic(2, 3)),
            "walls" => Plain.WithDomain(Domains.Box([0, 0], [2, 2.5])),
            "both signs" => Plain.WithInitialDensity(Bump - Other),
            _ => throw new KeyNotFoundException(setting),
        };

    private static double[] EndOf(Simulation simulation) =>
        [.. simulation.Run(End).Final.UnwrappedPosition.All()];

    private static bool Agree(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double tolerance
    )
    {
        Check.Close(expected, actual, tolerance);
        return true;
    }

    private static Simulation WithKernel(Simulation s, InteractionKernel kernel) =>
        s.SpeciesNames.Count > 0 ? s.WithKernel("b", "b", kernel) : s.WithKernel(kernel);

    private static Simulation Diffusing(Simulation s) =>
        s.SpeciesNames.Count > 0 ? s.WithDiffusion("b", 2, 0.1) : s.WithDiffusion(2, 0.1);

    // A gradient flow loses energy as fast as it dissipates, and no flow here is at rest.
    private static bool Dissipates(Simulation simulation)
    {
        const double Step = 1e-4;
        Solution run = simulation.WithTolerance(1e-11).Run(Step, 2 * Step);
        return Agree(
            [run.At(Step).Dissipation],
            [(run.At(0).Energy - run.Final.Energy) / (2 * Step)],
            1e-4
        );
    }

    private static bool KeepsEnergy(Simulation simulation)
    {
        Solution run = simulation.Run(End);
        return run.Final.Residual > 0.1 && Agree([run.At(0).Energy], [run.Final.Energy], 1e-6);
    }

    private static bool TracersFollow(Simulation simulation)
    {
        Particles start = simulation.InitialParticles;
        Snapshot end = simulation
            .WithTracers([start.Position[0][0]], [start.Position[1][0]])
            .Run(End)
            .Final;
        return Agree(Column.Point(end.Position, 0), end.Tracers.Position.All(), 1e-12);
    }

    private static bool StopsWhenAsked(Simulation simulation)
    {
        Solution stopped = simulation.StopWhen(snapshot => snapshot.Time > 0.7 * End).Run(End);
        return Agree(
            simulation.Run(0.7 * End).Final.UnwrappedPosition.All(),
            stopped.Final.UnwrappedPosition.All(),
            1e-6
        );
    }

    private static bool WarnsOnlyIfCoarse(Simulation simulation) =>
        simulation.WithDelta(0.9).Run(End).Warnings.Count > 0
        && simulation
            .WithSpacing(0.1)
            .WithDelta(0.08)
            .WithTolerance(1e-4)
            .Run(End / 4)
            .Warnings.Count == 0;

    private static bool Remeshes(Simulation simulation)
    {
        Simulation fine = simulation.WithSpacing(0.125).WithTolerance(1e-5);
        Solution run = fine.WithRemeshing().Run(End);
        return run.Statistics.Remeshings > 0
            && Agree([fine.Run(End).Final.Energy], [run.Final.Energy], 0.01);
    }

    private static bool Settles(Simulation simulation)
    {
        Simulation held = simulation.Settings.Domain is null
            ? simulation.WithExternalPotential(Kernels.Power(2))
            : simulation;
        Equilibrium rest = held.FindEquilibrium(1e-4);
        return rest.IsConverged && rest.State.Energy < held.Run(End).Final.Energy;
    }

    // The rates add up to the trace of the Jacobian.
    private static bool HasRates(Simulation simulation)
    {
        const double Step = 1e-6;
        Simulation coarse = simulation.WithSpacing(0.5);
        Particles start = coarse.InitialParticles;
        VelocityField field = coarse.CreateField();
        double Velocity(int k, double move) =>
            field
                .Evaluate(start.At([.. start.Coordinates.Select((x, j) => j == k ? x + move : x)]))
                .Velocity.All()
                .ElementAt(k);
        double trace = Enumerable
            .Range(0, 2 * start.Count)
            .Sum(k => (Velocity(k, Step) - Velocity(k, -Step)) / (2 * Step));
        return Agree(
            [trace],
            [coarse.Run(0).Final.GrowthRates(2 * start.Count).Sum(rate => rate.Real)],
            1e-6
        );
    }

    private static bool Converges(Simulation simulation)
    {
        ReferenceSolution finer = ReferenceSolutions.FinerRun(simulation, 0.1);
        return simulation
                .Convergence(End / 20, [0.5, 0.25], reference: finer)
                .Rows[^1]
                .TrajectoryOrder > 1;
    }

    private static bool HasDistance(Simulation simulation)
    {
        Solution run = simulation.Run(End);
        double alongPaths = Distances.Paired(
            2,
            run.Final.Masses,
            run.At(0).Values,
            run.Final.Values
        );
        return Distances.Wasserstein(2, run.At(0), run.Final) / alongPaths is > 0.5 and < 1 + 1e-12;
    }

    // With one kernel, two species are one.
    private static bool SplitsInTwo(Simulation simulation)
    {
        Particles all = simulation.InitialParticles;
        Simulation bare = Simulation.InDimension(2).WithKernel(Repulsion).WithDelta(0.3);
        bare = simulation.Settings.Domain is { } domain ? bare.WithDomain(domain) : bare;
        Simulation two = bare.WithSpecies("first", all.Slice(..10))
            .WithSpecies("rest", all.Slice(10..));
        return Agree(EndOf(bare.WithParticles(all)), EndOf(two), 1e-13);
    }

    private bool Works(string feature, Simulation s) =>
        feature switch
        {
            "Dormand-Prince" => Agree(
                EndOf(s.WithTolerance(1e-10)),
                EndOf(s.WithStepper(Steppers.DormandPrince())),
                1e-7
            ),
            "fixed steps" => Agree(EndOf(s), EndOf(s.WithStepper(Steppers.RungeKutta4(0.01))), 1e-4)
                && Agree(EndOf(s), EndOf(s.WithStepper(Steppers.Euler(0.002))), 1e-2),
            "the stabilised stepper" => Agree(
                EndOf(s),
                EndOf(s.WithStepper(Steppers.Stabilised()).WithTolerance(1e-6)),
                1e-4
            ),
            "the mesh" => s.WithSummation(SummationMethod.Mesh).Run(0).Statistics.MeshEvaluations
                > 0
                && Agree(EndOf(s), EndOf(s.WithSummation(SummationMethod.Mesh, 1e-6)), 1e-5),
            "the tree" => Agree(EndOf(s), EndOf(s.WithSummation(SummationMethod.Tree, 1e-6)), 1e-5),
            "the particle method" => Agree(
                EndOf(s.WithDelta(0.01)),
                EndOf(s.WithoutMollifier()),
                1e-5
            ),
            "a kernel that grows" => Dissipates(WithKernel(s, Kernels.Power(4))),
            "cosines" => Dissipates(WithKernel(s, Kernels.Cosine(1, 1))),
            "diffusion" => Dissipates(Diffusing(s)),
            "a radial potential" => Dissipates(s.WithExternalPotential(Kernels.Power(2))),
            "a potential or a term of your own" => Agree(
                EndOf(
                    s.WithExternalPotential(
                        x => Math.Cos(Math.PI * x[0]),
                        x => [-Math.PI * Math.Sin(Math.PI * x[0]), 0]
                    )
                ),
                EndOf(s.WithVelocity((x, _) => [Math.PI * Math.Sin(Math.PI * x[0]), 0])),
                1e-7
            ),
            "rotation" => KeepsEnergy(s.WithRotation(Math.PI / 2)),
            "tracers" => TracersFollow(s),
            "conditions" => StopsWhenAsked(s),
            "warnings" => WarnsOnlyIfCoarse(s),
            "remeshing" => Remeshes(s),
            "equilibria" => Settles(s),
            "growth rates" => HasRates(s),
            "convergence studies" => Converges(s),
            "Wasserstein distances" => HasDistance(s),
            "saved runs" => Resumes(s),
            "run files" => IsWritten(s),
            "sweeps" => IsSwept(s),
            "species" => SplitsInTwo(s),
            "both signs" => Dissipates(
                s.SpeciesNames.Count > 0
                    ? s.WithSpecies("a", Bump - Other)
                    : s.WithInitialDensity(Bump - Other - Other)
            ),
            _ => throw new KeyNotFoundException(feature),
        };

    private bool Resumes(Simulation simulation)
    {
        simulation.Run(End / 2).Save(In("run.npz"));
        Snapshot resumed = Solution.Load(In("run.npz")).Continue(End).Final;
        Snapshot unbroken = simulation.Run(End / 2, End).Final;
        return Agree(unbroken.Position.All(), resumed.Position.All(), 0)
            && resumed.Density.SequenceEqual(unbroken.Density);
    }

    private bool IsWritten(Simulation simulation)
    {
        simulation.SaveRunFile(In("run.json"), End);
        return Agree(EndOf(simulation), EndOf(RunFile.Load(In("run.json")).Simulation), 0);
    }

    private bool IsSwept(Simulation simulation)
    {
        Sweep
            .Over(
                new[] { new { delta = 0.3 }, new { delta = 0.4 } },
                c => simulation.WithDelta(c.delta),
                End
            )
            .Save(In("sweep.json"));
        SweepResult result = Sweep.Load(In("sweep.json")).Run(In("results"));
        return Agree(
            EndOf(simulation.WithDelta(0.4)),
            result[1].Solution.Final.UnwrappedPosition.All(),
            0
        );
    }
}
