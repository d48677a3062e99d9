namespace BlobNotebooks;

/// <summary>Euclidean facts in one, two and three dimensions.</summary>
internal static class Geometry
{
    /// <summary>The area of the unit sphere: 2, 2π or 4π.</summary>
    public static double SphereArea(int dimension) =>
        dimension == 1 ? 2 : (dimension - 1) * 2 * Math.PI;

    /// <summary>r^n for the small powers that volumes need.</summary>
    public static double Power(double r, int n) =>
        n switch
        {
            0 => 1,
            1 => r,
            2 => r * r,
            3 => r * r * r,
            _ => Math.Pow(r, n),
        };

    public static double SquaredLength(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double coordinate in x)
            sum += coordinate * coordinate;
        return sum;
    }

    public static double Length(ReadOnlySpan<double> x) => Math.Sqrt(SquaredLength(x));

    public static double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int axis = 0; axis < x.Length; axis++)
            sum += (x[axis] - y[axis]) * (x[axis] - y[axis]);
        return Math.Sqrt(sum);
    }

    /// <summary>
    /// e^x − 1 without cancellation, which <see cref="double.ExpM1"/> does not avoid.
    /// </summary>
    public static double ExpM1(double x) =>
        Math.Abs(x) < 1 ? 2 * Math.Exp(x / 2) * Math.Sinh(x / 2) : Math.Exp(x) - 1;
}
