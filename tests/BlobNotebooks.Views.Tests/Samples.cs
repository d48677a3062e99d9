using System.Globalization;
using System.Text.Json.Nodes;
using Plotly.NET;

namespace BlobNotebooks.Views.Tests;

/// <summary>
/// Small runs that the tests share, and the means to read a chart as a browser gets it.
/// </summary>
internal static class Samples
{
    public const string Hostile = "</script><b>$x$%{y}&amp;";

    public static Simulation Line { get; } =
        Simulation
            .InDimension(1)
            .WithKernel(Kernels.Newtonian())
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(0.1);

    public static Solution Stopped { get; } = Line.WithoutMollifier().Run(0.5, 1, 2);

    public static Solution Disc { get; } = Contracting(2, 0.2).Run(0.5, 1);

    public static ConvergenceTable Blobs { get; } = Line.Convergence(0.5, [0.2, 0.1, 0.05]);

    public static ConvergenceTable Bare { get; } =
        Line.WithoutMollifier().Convergence(0.5, [0.2, 0.1, 0.05]);

    public static Simulation Contracting(int dimension, double spacing) =>
        Simulation
            .InDimension(dimension)
            .WithKernel(Kernels.Power(2))
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(spacing);

    public static JsonNode Json(this GenericChart chart) => JsonNode.Parse(ChartJson.Of(chart))!;

    /// <summary>An array of numbers, with NaN for its gaps.</summary>
    public static double[] Numbers(this JsonNode? array) =>
        [.. array!.AsArray().Select(value => (double?)value ?? double.NaN)];

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) =>
            a.Equals(b) || Math.Abs(a - b) <= 1e-6 * Math.Abs(a)
        );

    /// <summary>
    /// Checks a text in a culture with a decimal comma, and in one with its own minus sign.
    /// </summary>
    public static void AssertSameInEveryCulture(Func<string> text)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        string In(string culture)
        {
            CultureInfo.CurrentCulture = new(culture);
            return text();
        }

        try
        {
            Assert.Equal(In(""), In("de-DE"));
            Assert.Equal(In(""), In("sv-SE"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
