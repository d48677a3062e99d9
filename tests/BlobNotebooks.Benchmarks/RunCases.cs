namespace BlobNotebooks.Benchmarks;

/// <summary>Threads, whole runs, and the time before the first sum.</summary>
internal static class RunCases
{
    public static void Threads()
    {
        foreach (
            (SummationMethod method, int count) in new[]
            {
                (SummationMethod.Direct, 20_000),
                (SummationMethod.Mesh, 1_000_000),
            }
        )
        {
            Cloud cloud = Cloud.Ball(count);
            RadialProfile profile = cloud.With(Kernels.Newtonian()).Model.Interaction!.Field;

            // The sums go to one array, as in a run. The page faults of a new one come and go, and
            // would blur the ratio.
            var sums = new double[3 * cloud.Particles.Count];
            Func<double> Timer(int threads)
            {
                var summer = new Summer(profile, method, 1e-6, new(threads));
                return () =>
                    Table.Best(() =>
                        summer.Evaluate(
                            cloud.Particles.Coordinates,
                            cloud.Particles.Masses,
                            cloud.Particles.Count,
                            sums
                        )
                    );
            }

            (double one, double two) = Table.InTurns(Timer(1), Timer(2));
            Table.Ratio($"two threads, {method}, N = {count:N0}", 1.6, "one", one, two);
        }
    }

    public static void WholeRun()
    {
        // Debian's NumPy belongs to Debian's Python. Settings that would slow its BLAS are taken
        // away.
        string python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
        double[] theirs = Baseline.Numbers(
            Baseline.Execute(
                python,
                ["-B", Baseline.Source("paper_run.py"), "0.025"],
                ("OPENBLAS_CORETYPE", ""),
                ("OPENBLAS_L2_SIZE", "")
            )
        );
        static Simulation Setup() =>
            Simulation
                .InDimension(2)
                .WithKernel(Kernels.Newtonian())
                .WithInitialDensity(Densities.Polynomial(2))
                .WithSpacing(0.025);
        Snapshot end = null!;
        double first = Table.Once(() => end = Setup().Run(0.5).Final);
        double ours = Table.Best(() => Setup().Run(0.5));

        FlowState exact = ReferenceSolutions.Exact(Setup()).At(0.5, Setup().InitialParticles);
        double trajectories =
            Enumerable
                .Range(0, end.Count)
                .Sum(i =>
                    Geometry.Distance(
                        Column.Point(end.Position, i),
                        Column.Point(exact.Position, i)
                    )
                )
            * 0.025
            * 0.025;
        double density =
            end.Density.Zip(exact.Density, (a, b) => Math.Abs(a - b)).Sum() * 0.025 * 0.025;
        string errors = $"{trajectories:0.00e0} and {density:0.00e0}";
        string expected = $"{theirs[1]:0.00e0} and {theirs[2]:0.00e0}";
        Table.Fail(errors != expected);
        Table.Ratio(
            "Figure 5 at h = 0.025, all cores",
            100,
            "paper_run.py",
            theirs[3],
            ours,
            $"; {Table.Time(first)} the first time; errors {errors} against {expected}"
        );
    }

    public static void Stiff()
    {
        Simulation collapse = Simulation
            .InDimension(2)
            .WithKernel(Kernels.Newtonian())
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(0.05)
            .WithTolerance(1e-5);
        int auto = collapse.Run(200).Statistics.FieldEvaluations;
        int plain = collapse
            .WithStepper(Steppers.DormandPrince())
            .Run(200)
            .Statistics.FieldEvaluations;
        Table.Row(
            "Figure 5's problem at h = 0.05 to t = 200, tolerance 1e-5",
            "a fifth of Dormand-Prince's evaluations",
            $"1/{(double)plain / auto:0.0}",
            $"{auto:N0} against {plain:N0}",
            5 * auto <= plain
        );
    }

    public static void Preparation()
    {
        Cloud cloud = Cloud.Ball(2000);
        Mollifier[] mollifiers =
        [
            Mollifiers.OfOrder(4),
            Mollifiers.OfOrder(8),
            Mollifiers.BealeMajda(6),
            Mollifiers.Custom(2, r => Math.Pow(1 - r * r, 4), 1, "(1 - r²)⁴"),
            Mollifiers.Custom(2, r => Math.Exp(1 / (r * r - 1)), 1, "bump"),
        ];
        foreach (Mollifier mollifier in mollifiers)
        {
            double seconds = Table.Best(() =>
                cloud
                    .With(Kernels.PowerLaw(4, 1.5))
                    .WithMollifier(mollifier)
                    .CreateField()
                    .Evaluate(cloud.Particles)
            );
            Table.Row(
                $"first sum of PowerLaw(4, 1.5) with {mollifier.Expression}, N = 2,000",
                "under 1 s",
                Table.Time(seconds),
                "",
                seconds < 1
            );
        }
    }
}
