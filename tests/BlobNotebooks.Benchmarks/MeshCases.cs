using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace BlobNotebooks.Benchmarks;

/// <summary>The sum on a mesh.</summary>
internal static class MeshCases
{
    // Each case has a process of its own, whose peak memory is then the case's.
    public static void Targets()
    {
        foreach (string tolerance in new[] { "1e-6", "1e-10" })
        {
            foreach (string kernel in new[] { "Newtonian()", "PowerLaw(7, 1.5)" })
                Table.RunChild(["million", kernel, tolerance]);
        }
    }

    public static void Million(string expression, double tolerance)
    {
        (double slack, double gigabytes) = tolerance >= 1e-6 ? (1, 1) : (1.8, 1.5);
        using var baseline = new Baseline(Cloud.Ball(20_000));
        Cloud cloud = Cloud.Ball(1_000_000);
        InteractionKernel kernel = Expressions.Kernel(expression);
        VelocityField field = cloud.With(kernel, SummationMethod.Mesh, tolerance).CreateField();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        FieldValues values = null!;
        double first = Table.Once(() => values = field.Evaluate(cloud.Particles));
        (double theirs, double ours) = Table.InTurns(baseline.Time, cloud.Timer(field), 3);
        double peak = Process.GetCurrentProcess().PeakWorkingSet64 / 1e9;

        static double[] Some(IReadOnlyList<double> all) => [.. all.Where((_, i) => i % 997 == 0)];
        FieldValues exact = cloud
            .With(kernel)
            .CreateField()
            .Evaluate(
                cloud.Particles,
                Some(cloud.Particles.Position[0]),
                Some(cloud.Particles.Position[1])
            );
        Table.Row(
            $"mesh, {kernel}, N = 1,000,000, tolerance {tolerance:0e0}",
            $"{slack} × C's time for 20,000; {gigabytes} GB",
            $"{ours / theirs:0.00} ×; {peak:0.00} GB",
            $"{Table.Time(ours)} against {Table.Time(theirs)}; {Table.Time(first)} the first time"
                + Table.Error(
                    Cloud.Error(Cloud.Components(exact), Cloud.Components(values).Select(Some)),
                    tolerance
                ),
            ours <= slack * theirs && peak < gigabytes
        );
    }

    public static void Growth()
    {
        foreach (int dimension in new[] { 1, 2, 3 })
        {
            (double Seconds, double Bytes) Cost(int count)
            {
                Cloud cloud = Cloud.Ball(count, dimension: dimension);
                long before = GC.GetTotalMemory(forceFullCollection: true);
                Func<double> timer = cloud.Timer(
                    cloud.With(Kernels.Morse(2, 1, 2, 2), SummationMethod.Mesh, 1e-6).CreateField()
                );
                (double, double) cost = (
                    Math.Min(timer(), timer()),
                    GC.GetTotalMemory(forceFullCollection: true) - before
                );
                GC.KeepAlive(timer);
                return cost;
            }

            var (small, large) = (Cost(100_000), Cost(1_000_000));
            Table.Row(
                $"mesh, {dimension}-D, from 100,000 to 1,000,000",
                "about 10 ×",
                $"time {large.Seconds / small.Seconds:0.0} ×; memory {large.Bytes / small.Bytes:0.0} ×",
                $"to {Table.Time(large.Seconds)} and {large.Bytes / 1e9:0.00} GB"
            );
        }
    }

    /// <summary>
    /// The libraries' transforms alone, with no spreading or copying, for the meshes of a million
    /// particles.
    /// </summary>
    public static void LibraryTransforms()
    {
        using var baseline = new Baseline(Cloud.Ball(20_000));
        Cloud cloud = Cloud.Ball(1_000_000);
        RadialProfile profile = cloud.With(Kernels.Newtonian()).Model.Interaction!.Field;
        foreach ((double tolerance, double slack) in new[] { (1e-6, 1), (1e-10, 1.8) })
        {
            MeshShape shape = new MeshSum(profile, profile.MeshDesign(tolerance)!, new(1)).ShapeFor(
                Box.Around(cloud.Particles.Coordinates, 2, cloud.Particles.Count)
            );

            // Both libraries are quick only for powers of two. There are four real transforms, with
            // two real rows to a line.
            var line = new Complex[BitOperations.RoundUpToPowerOf2((uint)shape.Period.Outer)];
            double lines = 4 * (shape.Used.Outer + line.Length) / 2;
            var flat = new FftFlat.FastFourierTransform(line.Length);
            foreach (
                (string name, Action transform) in new (string, Action)[]
                {
                    ("FftFlat", () => flat.Forward(line)),
                    ("MathNet", () => Fourier.Forward(line, FourierOptions.NoScaling)),
                }
            )
            {
                (double theirs, double each) = Table.InTurns(
                    baseline.Time,
                    () => Table.Best(transform),
                    2
                );
                Table.Row(
                    $"{name}'s transforms alone, N = 1,000,000, tolerance {tolerance:0e0}",
                    $"({slack} × for the whole sum)",
                    $"{lines * each / theirs:0.00} ×",
                    $"length {line.Length} where ours is {shape.Period.Outer}"
                );
            }
        }
    }
}
