namespace BlobNotebooks.Benchmarks;

/// <summary>
/// The clouds that long runs end in, as seeded random points with random masses. Unless one says
/// otherwise, δ = h^0.9 for the spacing h of as many points over the unit ball or sphere.
/// </summary>
internal static class Shapes
{
    public static Cloud Of(string shape, int count) =>
        shape switch
        {
            "disc" => Draw(2, count, (x, _) => x),
            "ball" => Draw(3, count, (x, _) => x),
            "line" => Draw(1, count, (x, _) => x),
            "disc with a far outlier" => Draw(2, count, (x, i) => i == 0 ? [1000, 0] : x),
            "thin ring" => Draw(2, count, (x, _) => NearSphere(x)),
            "collapsed cloud" => Draw(2, count, (x, _) => Scaled(x, 1e-6)),
            "collapsed ball" => Draw(3, count, (x, _) => Scaled(x, 1e-6)),

            // δ is below even the smallest, so that none of them is smooth.
            "clusters over six decades" => Draw(2, count, InCluster) with { Delta = 1e-9 },
            "shell" => Draw(3, count, (x, _) => NearSphere(x)) with
            {
                Delta = DeltaFor(4 * Math.PI / count, 2),
            },
            _ => throw new ArgumentOutOfRangeException(nameof(shape)),
        };

    private static double DeltaFor(double cellSize, int dimension) =>
        Math.Pow(cellSize, 0.9 / dimension);

    private static double[] Scaled(double[] x, double factor) =>
        Array.ConvertAll(x, value => factor * value);

    // The thickness is a thousandth of the radius.
    private static double[] NearSphere(double[] x)
    {
        double r = Geometry.Length(x);
        return Scaled(x, (1 + 1e-3 * Math.Pow(r, x.Length)) / r);
    }

    private static double[] InCluster(double[] x, int i)
    {
        int cluster = i % 7;
        double radius = Math.Pow(10, -cluster);
        return [3 * Math.Cos(cluster) + radius * x[0], 3 * Math.Sin(cluster) + radius * x[1]];
    }

    // Points of the unit ball, each moved by a function of itself and its number.
    private static Cloud Draw(int dimension, int count, Func<double[], int, double[]> move)
    {
        var random = new Random(1);
        var coordinates = new double[dimension * count];
        var masses = new double[count];
        var x = new double[dimension];
        for (int i = 0; i < count; i++)
        {
            do
            {
                for (int axis = 0; axis < dimension; axis++)
                    x[axis] = 2 * random.NextDouble() - 1;
            } while (Geometry.Length(x) > 1);

            double[] moved = move(x, i);
            for (int axis = 0; axis < dimension; axis++)
                coordinates[axis * count + i] = moved[axis];
            masses[i] = (0.5 + random.NextDouble()) / count;
        }

        double volume = Geometry.SphereArea(dimension) / dimension;
        return new(new(coordinates, masses), DeltaFor(volume / count, dimension));
    }
}
