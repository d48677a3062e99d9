namespace BlobNotebooks.Tests;

/// <summary>A seeded cloud that is hard for a tree, and the tree's error on it.</summary>
/// <param name="Dimension">The number of axes.</param>
/// <param name="Positions">As [axis * Count + i].</param>
/// <param name="Masses">Those of the first points.</param>
internal sealed record HardCloud(int Dimension, double[] Positions, double[] Masses)
{
    public static readonly string[] Shapes =
    [
        "random",
        "one source",
        "signed",
        "box edges",
        "coincident",
        "far from the origin",
        "outlier",
        "six decades",
        "shell",
        "collapsed",
        "two knots",
    ];

    private const int Checked = 150;

    public int Count => Positions.Length / Dimension;

    public static HardCloud Of(string shape, int dimension, int count, int seed = 1)
    {
        var random = new Random(seed);
        double Uniform() => 2 * random.NextDouble() - 1;
        double[] Point(int i)
        {
            double[] x = [.. Enumerable.Range(0, dimension).Select(_ => Uniform())];
            double length = Geometry.Length(x);
            Func<double, double> move = shape switch
            {
                "box edges" => value => Math.Round(32 * value) / 32,
                "coincident" => value => i % 3 == 0 ? value : 0.3 * (i % 3),
                "far from the origin" => value => 1e9 + value,
                "outlier" => value => i == 0 ? 300 * value : value,
                "six decades" => value => i % 7 / 4.0 + value * Math.Pow(10, -(i % 7)),
                "shell" => value => value / length * (1 + 1e-3 * Uniform()),
                "collapsed" => value => i == 0 ? value : 1e-7 * value,
                "two knots" => value => i % 2 * 0.7499 + 1e-4 * value,
                _ => value => value,
            };
            return [.. x.Select(move)];
        }

        double[][] points = [.. Enumerable.Range(0, count).Select(Point)];
        IEnumerable<double> Axis(int axis) => points.Select(point => point[axis]);
        int sources = shape == "one source" ? 1 : count - 100;
        double Mass(int i) => shape == "signed" ? Uniform() : Math.Pow(10, 2 * Uniform());
        return new(
            dimension,
            [.. Enumerable.Range(0, dimension).SelectMany(Axis)],
            [.. Enumerable.Range(0, sources).Select(Mass)]
        );
    }

    public double[] Sum(TreeMethod tree, bool isForTargetsOnly = false)
    {
        Box box = Box.Around(Positions, Dimension, Count);
        var request = new SumRequest(Positions, Masses, Count, box, isForTargetsOnly);
        Assert.Null(tree.QuoteFor(request, double.PositiveInfinity).Refusal);
        var sums = new double[(Dimension + 1) * Count];
        tree.Evaluate(request, sums);
        return sums;
    }

    /// <summary>
    /// The larger of the vector's and the scalar's error, each relative to its largest value. The
    /// direct sum is taken at some of the points from first on, or at all if the sources are few.
    /// </summary>
    public double Error(RadialProfile profile, double[] sums, int first = 0)
    {
        int step = Masses.Length < Checked ? 1 : (Count - first) / Checked | 1;
        int[] sample = [.. Enumerable.Range(first, Count - first).Where(i => i % step == 0)];
        IEnumerable<double> Axis(int axis) =>
            Enumerable
                .Range(0, Masses.Length)
                .Concat(sample)
                .Select(i => Positions[axis * Count + i]);

        int count = Masses.Length + sample.Length;
        double[] positions = [.. Enumerable.Range(0, Dimension).SelectMany(Axis)];
        var exact = new double[(Dimension + 1) * count];
        new DirectSum(profile, new(1)).Evaluate(
            positions,
            Masses,
            count,
            exact,
            isForTargetsOnly: true
        );

        double ErrorOf(int firstComponent, int components)
        {
            double error = 0;
            double largest = 0;
            for (
                int component = firstComponent;
                component < firstComponent + components;
                component++
            )
            {
                for (int k = 0; k < sample.Length; k++)
                {
                    double expected = exact[component * count + Masses.Length + k];
                    error = Math.Max(
                        error,
                        Math.Abs(sums[component * Count + sample[k]] - expected)
                    );
                    largest = Math.Max(largest, Math.Abs(expected));
                }
            }

            return error == 0 ? 0 : error / largest;
        }

        return Math.Max(ErrorOf(0, Dimension), ErrorOf(Dimension, 1));
    }
}
