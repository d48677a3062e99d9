namespace BlobNotebooks;

/// <summary>The divergence of a user's vector field, from differences of its values.</summary>
internal static class DifferencedDivergence
{
    // In the unit of length. Few bits, so that it adds exactly; but no round number, which a
    // periodic field could have as its period.
    private const double FirstStep = 3823.0 / (1 << 20);

    // The rounding in a difference of values, as a share of them; and the share of the divergence
    // from which it is worth avoiding.
    private const double DifferenceRounding = 1e-14;
    private const double HarmfulRounding = 1e-10;

    /// <summary>With steps that start well below a unit of length.</summary>
    public static double Of(Func<double[], double[]> field, double[] point, double unit)
    {
        double step = FirstStep * Magnitudes.PowerOfTwo(unit);
        double found = WithStep(field, point, step);
        if (unit >= 1)
            return found;

        // A small cloud may lie in a wide field, where short steps leave much rounding.
        // Steps that suit a length of 1 are then better, provided that they agree.
        double size = Geometry.Length(field(point)) + Geometry.Length(point) * Math.Abs(found);
        double rounding = DifferenceRounding * size / step;
        if (rounding <= HarmfulRounding * Math.Abs(found))
            return found;
        double wide = WithStep(field, point, FirstStep);
        return Math.Abs(wide - found) <= rounding ? wide : found;
    }

    /// <summary>
    /// What the differences give, if that contradicts a divergence that the user gave; otherwise
    /// null.
    /// </summary>
    public static double? Contradiction(
        double given,
        Func<double[], double[]> field,
        double[] point,
        double unit
    )
    {
        const double Tolerance = 1e-5;

        // The field may be far finer than the cloud, and shorter steps then have the last word.
        const double Finer = 1.0 / (1 << 16);

        double sizeOverLength = Geometry.Length(field(point)) / unit;
        bool Contradicts(double found) =>
            Math.Abs(given - found) > Tolerance * (Math.Abs(found) + sizeOverLength);

        double differenced = Of(field, point, unit);
        return Contradicts(differenced) && Contradicts(Of(field, point, Finer * unit))
            ? differenced
            : null;
    }

    private static double WithStep(Func<double[], double[]> field, double[] point, double step)
    {
        double sum = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            double[] moved = [.. point];
            double Component(double x)
            {
                moved[axis] = x;
                return field(moved)[axis];
            }

            sum += Differences.Derivative(Component, point[axis], step);
        }

        return sum;
    }
}
