using System.Text.Json;

namespace BlobNotebooks.Tests;

/// <summary>Assertions on numbers, and the set-ups that many tests share.</summary>
internal static class Check
{
    /// <summary>|actual − expected| ≤ tolerance · max(|expected|, scale). NaN fails.</summary>
    public static void Close(
        double expected,
        double actual,
        double tolerance,
        double scale = 0,
        string what = ""
    ) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Max(Math.Abs(expected), scale),
            FormattableString.Invariant(
                $"{what}: expected {expected:R}, got {actual:R}, off by {Math.Abs(actual - expected) / Math.Max(Math.Abs(expected), scale):G3}"
            )
        );

    /// <summary>Two runs would go on with the same estimate of their errors, to the bit.</summary>
    public static void SameLedger(Solution expected, Solution actual)
    {
        static string Json(Solution solution) =>
            JsonSerializer.Serialize(solution.Bookmark.Ledger, HeaderJson.Default.ErrorLedger);
        Assert.Equal(Json(expected), Json(actual));
    }

    /// <summary>The same for lists, relative to the largest expected value.</summary>
    public static void Close(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double tolerance,
        double scale = 0,
        string what = ""
    )
    {
        double[] a = [.. expected];
        double[] b = [.. actual];
        Assert.Equal(a.Length, b.Length);
        scale = Math.Max(scale, a.Max(Math.Abs));
        for (int i = 0; i < a.Length; i++)
            Close(a[i], b[i], tolerance, scale, what);
    }

    /// <summary>The action fails with a message that holds every fragment.</summary>
    public static void Refused(Func<object?> action, params string[] fragments)
    {
        Exception error = Assert.ThrowsAny<Exception>(action);
        Assert.True(
            error is ArgumentException or InvalidOperationException or InvalidDataException,
            error.ToString()
        );
        Assert.All(fragments, fragment =>
            Assert.Contains(fragment, error.Message, StringComparison.Ordinal)
        );
    }

    public static Simulation Newtonian(int dimension, double spacing) =>
        Simulation
            .InDimension(dimension)
            .WithKernel(Kernels.Newtonian())
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(spacing);

    public static Particles RandomCloud(int dimension, int count, int seed, double size = 1)
    {
        var random = new Random(seed);
        double[] Draw(double from, double to) =>
            [.. Enumerable.Range(0, count).Select(_ => from + (to - from) * random.NextDouble())];
        return Particles.FromArrays(
            Draw(0.1 / count, 2.0 / count),
            Draw(-size, size),
            dimension > 1 ? Draw(-size, size) : null,
            dimension > 2 ? Draw(-size, size) : null
        );
    }

    public static IEnumerable<double> All(this IReadOnlyList<IReadOnlyList<double>> axes) =>
        axes.SelectMany(axis => axis);
}
