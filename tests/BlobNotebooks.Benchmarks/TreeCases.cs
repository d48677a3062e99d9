using System.Diagnostics;

namespace BlobNotebooks.Benchmarks;

/// <summary>The sum by a tree, which is built anew for each evaluation.</summary>
internal static class TreeCases
{
    private const int Million = 1_000_000;
    private const string Newtonian = "Newtonian()";
    private const string PowerLaw = "PowerLaw(7, 1.5)";
    private const string Morse = "Morse(2, 1, 2, 2)";
    private const string Outlier = "disc with a far outlier";

    private static readonly Case[] InPlane =
    [
        new(Outlier, Newtonian, 3.5) { IsAlsoNarrow = true },
        new(Outlier, Morse, 3.5) { IsAlsoNarrow = true },
        new("thin ring", PowerLaw, 3.5),
        new("clusters over six decades", PowerLaw, 3.5),
        new("disc", Newtonian, 3.5) { IsMollified = false },
        new("disc", PowerLaw, 3.5) { IsMollified = false, IsAlsoNarrow = true },
    ];

    private static readonly Case[] Cases =
    [
        .. InPlane,
        .. InPlane.Select(row => row with { Tolerance = 1e-10, Target = 8, IsAlsoNarrow = false }),
        new("shell", Newtonian, 12) { IsAlsoNarrow = true },
        new("shell", PowerLaw, 12),
        new("collapsed cloud", Newtonian, 1) { IsAlsoNarrow = true },
        new("line", Morse, 1) { IsAlsoNarrow = true },
    ];

    // Each case has a process of its own, whose peak memory is then the case's.
    public static void Targets()
    {
        for (int row = 0; row < Cases.Length; row++)
            Table.RunChild(["tree", $"{row}"]);
    }

    public static void WithoutAvx512()
    {
        for (int row = 0; row < Cases.Length; row++)
        {
            if (Cases[row].IsAlsoNarrow)
                Table.RunChild(["tree", $"{row}"], ("DOTNET_EnableAVX512", "0"));
        }
    }

    public static void Measure(int number)
    {
        Case row = Cases[number];
        using var baseline = new Baseline(Cloud.Ball(20_000));
        Cloud cloud = Shapes.Of(row.Shape, Million);
        TimedSum sum = row.Sum(cloud);
        double first = sum.Time();
        double theirs = baseline.Time();
        double ours = Table.Best(sum.Evaluate);
        double peak = Process.GetCurrentProcess().PeakWorkingSet64 / 1e9;

        // The targets are set for AVX-512.
        double gigabytes = cloud.Particles.Dimension == 3 ? 2 : 1;
        bool hasTarget = WideLanes.IsSupported;
        Table.Row(
            $"{(hasTarget ? "" : "no AVX-512: ")}tree, {row}, N = 1,000,000",
            hasTarget ? $"{row.Target} × C's time for 20,000; {gigabytes} GB" : "",
            $"{ours / theirs:0.00} ×; {peak:0.00} GB",
            $"{Table.Time(ours)} against {Table.Time(theirs)}; {Table.Time(first)} the first time"
                + Table.Error(sum.Error(), row.Tolerance),
            !hasTarget || (ours <= row.Target * theirs && peak < gigabytes)
        );
    }

    /// <summary>Growth with the count, two threads, the preparation, and ten million.</summary>
    public static void Growth()
    {
        foreach (
            Case row in new Case[]
            {
                new("line", Morse, 0),
                InPlane[0],
                InPlane[^1],
                new("shell", PowerLaw, 0),
            }
        )
        {
            (double smallTime, double smallBytes, _) = Cost(row, Million / 10);
            (double time, double bytes, TimedSum one) = Cost(row, Million);
            Table.Row(
                $"tree, {row}, from 100,000 to 1,000,000",
                "at most 12 ×",
                $"time {time / smallTime:0.0} ×; memory {bytes / smallBytes:0.0} ×",
                $"to {Table.Time(time)} and {bytes / 1e9:0.00} GB",
                time <= 12 * smallTime && bytes <= 12 * smallBytes
            );

            TimedSum two = row.Sum(Shapes.Of(row.Shape, Million), threads: 2);
            two.Evaluate();
            bool isSame = two.HasSameBits(one);
            Table.Fail(!isSame);
            string bits = isSame ? "; the same bits" : "; WRONG: other bits";
            Table.Ratio(
                $"two threads, tree, {row}",
                1.7,
                "one",
                time,
                Table.Best(two.Evaluate),
                bits
            );
        }

        Preparation(InPlane[1]);
        Preparation(InPlane[1] with { Tolerance = 1e-10 });
        Preparation(new("shell", Newtonian, 0));
        Preparation(new("shell", Morse, 0));
        Preparation(new("shell", PowerLaw, 0) { Tolerance = 1e-10 });
        TenMillion();
    }

    private static (double Seconds, double Bytes, TimedSum Sum) Cost(Case row, int count)
    {
        Cloud cloud = Shapes.Of(row.Shape, count);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        TimedSum sum = row.Sum(cloud);
        sum.Evaluate();
        double seconds = Table.Best(sum.Evaluate);
        return (seconds, GC.GetTotalMemory(forceFullCollection: true) - before, sum);
    }

    // The first plan makes the translations, and the second finds them made.
    private static void Preparation(Case row)
    {
        Cloud cloud = Shapes.Of(row.Shape, Million);
        Particles particles = cloud.Particles;
        Box box = Box.Around(particles.Coordinates, particles.Dimension, Million);
        var request = new SumRequest(particles.Coordinates, particles.Masses, Million, box, false);
        var plan = new TreePlan(TimedSum.Profile(cloud, row.Kernel), row.Tolerance, new(1));
        double first = Table.Once(() => plan.Make(request));
        double seconds = first - Table.Once(() => plan.Make(request));
        string detail = $"{plan.Links.TranslationCount} translations";
        Table.Row(
            $"preparing the tree, {row}, N = 1,000,000",
            "under 1 s",
            Table.Time(seconds),
            detail,
            seconds < 1
        );
    }

    private static void TenMillion()
    {
        (double seconds, double bytes, TimedSum sum) = Cost(InPlane[0], 10 * Million);
        string error = Table.Error(sum.Error(), InPlane[0].Tolerance);
        Table.Row(
            $"tree, {InPlane[0]}, N = 10,000,000",
            "it runs",
            Table.Time(seconds),
            $"{bytes / 1e9:0.0} GB{error}"
        );
    }

    /// <summary>One row. Its target is in units of C's time for 20,000 particles.</summary>
    private sealed record Case(string Shape, string Kernel, double Target)
    {
        public double Tolerance { get; init; } = 1e-6;

        public bool IsMollified { get; init; } = true;

        public bool IsAlsoNarrow { get; init; }

        public TimedSum Sum(Cloud cloud, int threads = 1) =>
            new(
                cloud,
                TimedSum.Profile(cloud, Kernel, IsMollified),
                SummationMethod.Tree,
                Tolerance,
                threads
            );

        public override string ToString() =>
            $"{Shape}, {(IsMollified ? "" : "particle method, ")}{Kernel}, {Tolerance:0e0}";
    }
}
