using MathNet.Numerics;

namespace BlobNotebooks.Tests;

/// <summary>
/// Relative errors of a snapshot, against answers that owe nothing to the library.
/// </summary>
internal static class TrueErrors
{
    private const int QuadraturePoints = 128;

    /// <summary>
    /// That of the variance along a direction, or that of the mean over the standard deviation,
    /// whichever is more. By default the direction is the first axis.
    /// </summary>
    public static Func<Snapshot, double> Moments(
        double mean,
        double variance,
        params double[] direction
    ) =>
        state =>
        {
            direction = direction.Length == 0 ? [1] : direction;
            double Along(int i) =>
                direction.Select((u, axis) => u * state.UnwrappedPosition[axis][i]).Sum();
            double foundMean = Mean(state, Along);
            double foundVariance = Mean(state, i => Math.Pow(Along(i) - foundMean, 2));
            return Math.Max(
                Math.Abs(foundMean - mean) / Math.Sqrt(variance),
                Math.Abs(foundVariance / variance - 1)
            );
        };

    /// <summary>The moments of a density on an interval, by quadrature.</summary>
    public static Func<Snapshot, double> MomentsOf(
        Func<double, double> density,
        double from,
        double to
    )
    {
        double Moment(int power) => Integral(x => Math.Pow(x, power) * density(x), from, to);
        double mean = Moment(1) / Moment(0);
        return Moments(mean, Moment(2) / Moment(0) - mean * mean);
    }

    /// <summary>That of the mean of a function of the position.</summary>
    public static Func<Snapshot, double> MeanOf(Func<double[], double> function, double expected) =>
        state =>
            Math.Abs(Mean(state, i => function(Column.Point(state.Position, i))) / expected - 1);

    public static Func<Snapshot, double> Worst(params Func<Snapshot, double>[] errors) =>
        state => errors.Max(error => error(state));

    public static Func<Snapshot, double> In(string species, Func<Snapshot, double> error) =>
        state => error(state.Species(species));

    /// <summary>
    /// The root mean square distance from the true places, over the larger of the first and the
    /// last radius.
    /// </summary>
    public static Func<Snapshot, double> Paths(Func<double[], double, double[]> flow) =>
        state =>
        {
            var start = state.Simulation.InitialParticles.Position;
            double[] First(int i) => Column.Point(start, i);
            double[][] exact =
            [
                .. Enumerable.Range(0, state.Count).Select(i => flow(First(i), state.Time)),
            ];
            double Miss(int i) => Distance.SSD(exact[i], Column.Point(state.UnwrappedPosition, i));
            double Variance(Func<int, double[]> point) =>
                Enumerable
                    .Range(0, state.Dimension)
                    .Sum(axis =>
                        Mean(state, i => Math.Pow(point(i)[axis], 2))
                        - Math.Pow(Mean(state, i => point(i)[axis]), 2)
                    );
            return Math.Sqrt(
                Mean(state, Miss) / Math.Max(Variance(First), Variance(i => exact[i]))
            );
        };

    public static double Integral(Func<double, double> function, double from, double to) =>
        Integrate.GaussLegendre(function, from, to, QuadraturePoints);

    private static double Mean(Snapshot state, Func<int, double> value) =>
        state.Mass.Select((mass, i) => Math.Abs(mass) * value(i)).Sum() / state.Mass.Sum(Math.Abs);
}
