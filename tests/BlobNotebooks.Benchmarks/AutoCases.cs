namespace BlobNotebooks.Benchmarks;

/// <summary>How much slower Auto is than the best of the three methods.</summary>
internal static class AutoCases
{
    private const double Target = 1.3;

    // Once it is this many times slower than Auto's choice, the direct sum is not timed at larger
    // counts.
    private const double Hopeless = 2;

    // A mesh of more points than this, for each particle, is hopeless from the start.
    private const double MostMeshPoints = 500;

    private static readonly int[] Counts = [1000, 3000, 10_000, 30_000, 100_000];
    private static readonly string[] ShapesForPowerLaw =
    [
        "line",
        "disc",
        "thin ring",
        "collapsed cloud",
        "ball",
        "shell",
    ];

    public static void Regret()
    {
        foreach (double tolerance in new[] { 1e-6, 1e-10 })
        {
            foreach (string shape in ShapesForPowerLaw)
                Row(shape, "PowerLaw(4, 1.5)", tolerance, isMollified: true);

            Row("disc with a far outlier", "Newtonian()", tolerance, isMollified: true);
            Row("clusters over six decades", "Newtonian()", tolerance, isMollified: true);
            Row("disc", "Newtonian()", tolerance, isMollified: false);
        }
    }

    private static void Row(string shape, string kernel, double tolerance, bool isMollified)
    {
        HashSet<SummationMethod> rivals =
        [
            SummationMethod.Direct,
            SummationMethod.Mesh,
            SummationMethod.Tree,
        ];
        List<string> details = [];
        double worst = 0;
        foreach (int count in Counts)
        {
            Cloud cloud = Shapes.Of(shape, count);
            RadialProfile profile = TimedSum.Profile(cloud, kernel, isMollified);
            var auto = new TimedSum(cloud, profile, SummationMethod.Auto, tolerance);
            double ours = Quickest(auto);
            double best = ours;
            foreach (SummationMethod method in rivals.ToArray())
            {
                if (method == SummationMethod.Mesh && !MeshIsSensible(cloud, profile, tolerance))
                    continue;

                var sum = new TimedSum(cloud, profile, method, tolerance);
                double theirs = Quickest(sum);
                if (sum.Summer.Refusal is null)
                    best = Math.Min(best, theirs);

                if (method == SummationMethod.Direct && theirs > Hopeless * ours)
                    rivals.Remove(method);
            }

            // Auto is timed before and after its rivals, as the machine's load may change.
            ours = Math.Min(ours, Quickest(auto));
            best = Math.Min(best, ours);
            worst = Math.Max(worst, ours / best);
            details.Add($"{ours / best:0.00} at {count:N0} ({auto.Summer.MethodUsed})");
        }

        Table.Row(
            $"Auto, {shape}, {(isMollified ? "" : "particle method, ")}{kernel}, {tolerance:0e0}",
            $"{Target} × the best",
            $"at worst {worst:0.00} ×",
            string.Join(", ", details),
            worst <= Target
        );
    }

    // The best time after the one that prepares the sum. A long sum is timed once.
    private static double Quickest(TimedSum sum)
    {
        const double Patience = 0.06;
        sum.Evaluate();
        double best = double.PositiveInfinity;
        double spent = 0;
        while (spent < Patience)
        {
            double seconds = sum.Time();
            best = Math.Min(best, seconds);
            spent += seconds;
        }

        return best;
    }

    private static bool MeshIsSensible(Cloud cloud, RadialProfile profile, double tolerance)
    {
        if (profile.Smoothing is null)
            return false;

        Particles particles = cloud.Particles;
        Box box = Box.Around(particles.Coordinates, particles.Dimension, particles.Count);
        double spacing = MeshCalibration.TypicalSpacing(profile.Delta, tolerance);
        MeshShape shape = MeshShape.For(
            profile,
            box,
            spacing,
            MeshCalibration.Taps(tolerance),
            tolerance
        );
        return shape.Period.Volume < MostMeshPoints * particles.Count;
    }
}
