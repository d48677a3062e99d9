namespace BlobNotebooks.Benchmarks;

/// <summary>The sum over all pairs.</summary>
internal static class DirectCases
{
    private static readonly InteractionKernel[] OtherKernels =
    [
        Kernels.PowerLaw(4, 1.5),
        Kernels.Morse(2, 1, 2, 2),
        Kernels.Custom(
            "log(1 + r) - √r",
            r => Math.Log(1 + r) - Math.Sqrt(r),
            r => 1 / (1 + r) - 0.5 / Math.Sqrt(r)
        ),
    ];

    public static void Targets() => ForEachTarget(Compare);

    /// <summary>The errors of the same sums, from one evaluation each.</summary>
    public static void Agreement() =>
        ForEachTarget(
            (name, cloud, kernel, _) =>
            {
                using var baseline = new Baseline(cloud);
                if (IsKnownToC(kernel))
                    baseline.Time();
                VelocityField field = cloud.With(kernel).CreateField();
                Console.WriteLine(name + Error(cloud, kernel, field, baseline));
            }
        );

    public static void WithoutAvx512() => Table.RunChild(["narrow"], ("DOTNET_EnableAVX512", "0"));

    public static void Narrow()
    {
        if (WideLanes.IsSupported)
            throw new InvalidOperationException("AVX-512 was not switched off.");
        Compare("no AVX-512: Newtonian, N = 20,000", Cloud.Ball(20_000), Kernels.Newtonian(), 5);
        Compare(
            $"no AVX-512: {OtherKernels[1]}, N = 20,000",
            Cloud.Ball(20_000),
            OtherKernels[1],
            1
        );
    }

    /// <summary>The sums that have no target, against C's plane sum of as many particles.</summary>
    public static void Others()
    {
        Cloud plane = Cloud.Ball(20_000);
        using var baseline = new Baseline(plane);
        void Report(string name, Cloud cloud, Func<double> timer)
        {
            (double theirs, double ours) = Table.InTurns(baseline.Time, timer, 2);
            Table.Row(
                $"{name}, N = 20,000",
                "",
                $"{theirs / ours * Math.Pow((double)cloud.Particles.Count / plane.Particles.Count, 2):0.0} ×",
                $"{Table.Time(ours)} against {Table.Time(theirs)}"
            );
        }

        foreach (InteractionKernel kernel in new[] { Kernels.Newtonian(), OtherKernels[1] })
        {
            foreach (
                Cloud cloud in new[]
                {
                    Cloud.Ball(20_000, dimension: 1),
                    Cloud.Ball(20_000, dimension: 3),
                }
            )
            {
                Report(
                    $"{cloud.Particles.Dimension}-D, {kernel}",
                    cloud,
                    cloud.Timer(cloud.With(kernel).CreateField())
                );
            }

            Report(
                $"particle method, {kernel}",
                plane,
                plane.Timer(plane.With(kernel).WithoutMollifier().CreateField())
            );
            VelocityField field = plane.With(kernel).CreateField();
            Report($"as many tracers, {kernel}", plane, () =>
                Table.Best(() =>
                    field.Evaluate(
                        plane.Particles,
                        plane.Particles.Position[1],
                        plane.Particles.Position[0]
                    )
                )
            );
            Model model = plane.With(kernel).Model;
            Report($"energy, {kernel}", plane, () =>
                Table.Best(() => model.Energy(plane.Particles, plane.Particles))
            );
        }
    }

    private static void Compare(string name, Cloud cloud, InteractionKernel kernel, double target)
    {
        using var baseline = new Baseline(cloud);
        VelocityField field = cloud.With(kernel).CreateField();
        (double theirs, double ours) = Table.InTurns(baseline.Time, cloud.Timer(field));
        Table.Ratio(name, target, "C", theirs, ours, Error(cloud, kernel, field, baseline));
    }

    private static void ForEachTarget(Action<string, Cloud, InteractionKernel, double> measure)
    {
        measure("Newtonian, N = 20,000", Cloud.Ball(20_000), Kernels.Newtonian(), 10);
        measure("Newtonian, N = 2,000", Cloud.Ball(2000), Kernels.Newtonian(), 4.5);
        measure("Newtonian, 20,000 clustered", Cloud.Ball(20_000, 0.1), Kernels.Newtonian(), 4.5);
        foreach (InteractionKernel kernel in OtherKernels)
            measure($"{kernel}, N = 20,000", Cloud.Ball(20_000), kernel, 3);
    }

    private static bool IsKnownToC(InteractionKernel kernel) => kernel.NewtonianFactor(2) == 1;

    // The baseline's sums are those of its last run.
    private static string Error(
        Cloud cloud,
        InteractionKernel kernel,
        VelocityField field,
        Baseline baseline
    )
    {
        IReadOnlyList<double>[] sums = Cloud.Components(field.Evaluate(cloud.Particles));
        return IsKnownToC(kernel)
            ? Table.Error(Cloud.Error(baseline.Sums(), sums), 1e-13)
            : Table.Error(ErrorAtOnePoint(cloud, kernel, sums), 1e-11);
    }

    // C has no other kernel, so one particle's sums are made again from the convolution itself,
    // with no table.
    private static double ErrorAtOnePoint(
        Cloud cloud,
        InteractionKernel kernel,
        IReadOnlyList<double>[] sums
    )
    {
        MollifiedKernel mollified = kernel.Mollify(Mollifiers.OfOrder(4), cloud.Delta, 2);
        Particles particles = cloud.Particles;
        int i = particles.Count / 3;
        double[] here = Column.Point(particles.Position, i);
        double[] expected = new double[3];
        for (int j = 0; j < particles.Count; j++)
        {
            double[] there = Column.Point(particles.Position, j);
            RadialValues pull =
                -particles.Mass[j] * mollified.At(Geometry.Distance(here, there), withValue: false);
            expected =
            [
                expected[0] + pull.Force * (here[0] - there[0]),
                expected[1] + pull.Force * (here[1] - there[1]),
                expected[2] + pull.Laplacian,
            ];
        }

        return sums.Zip(expected, (all, value) => Math.Abs(all[i] - value) / all.Max(Math.Abs))
            .Aggregate(Math.Max);
    }
}
