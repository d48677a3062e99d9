namespace BlobNotebooks;

/// <summary>
/// The sizes by which to judge whether a growing kernel drowns a mesh in rounding.
/// </summary>
internal static class MeshRounding
{
    /// <summary>
    /// How much larger F·r or L is at one radius than anywhere within a smaller one.
    /// </summary>
    public static double Growth(RadialProfile profile, double far, double near)
    {
        double force = 0;
        double scalar = 0;
        for (double r = near; r > profile.Delta / 4; r /= 3)
        {
            (double f, double l) = profile.Table.Evaluate(r * r);
            force = Math.Max(force, Math.Abs(f) * r);
            scalar = Math.Max(scalar, Math.Abs(l));
        }

        (double farForce, double farScalar) = profile.Table.Evaluate(far * far);
        return Math.Max(
            Math.Abs(farForce) * far / (force + double.Epsilon),
            Math.Abs(farScalar) / (scalar + double.Epsilon)
        );
    }

    /// <summary>The root of the mean squared distance from the centre of mass.</summary>
    public static double RadiusOfMass(SumRequest request, int dimension)
    {
        double[] positions = request.Positions;
        double[] masses = request.Masses;
        int count = request.Count;
        double variance = 0;
        for (int start = 0; start < dimension * count; start += count)
        {
            double total = 0;
            double first = 0;
            double second = 0;
            for (int i = 0; i < masses.Length; i++)
            {
                double x = positions[start + i] - positions[start];
                total += masses[i];
                first += masses[i] * x;
                second += masses[i] * x * x;
            }

            double mean = first / total;
            variance += Math.Max(0, second / total - mean * mean);
        }

        return Math.Sqrt(variance);
    }
}
