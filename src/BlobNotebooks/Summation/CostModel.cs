namespace BlobNotebooks;

/// <summary>
/// The time of one evaluation by each method, in about nanoseconds on one core. Only the ratio
/// matters.
/// </summary>
internal static class CostModel
{
    /// <summary>A direct sum cheaper than this cannot repay a mesh's preparation.</summary>
    public const double LeastForMesh = 5e5;

    public static double Direct(RadialProfile profile, Box box, double pairs)
    {
        // The share of pairs within the profile's reach, were the cloud to fill its box evenly.
        double near = 1;
        for (int axis = 0; axis < profile.Dimension; axis++)
            near *= Math.Min(1, 3 * profile.Reach / (box.Size[axis] + profile.Delta));
        return pairs
            * (
                (profile.Dimension == 3 ? 1.1 : 0.8) * near
                + (profile.Beyond == FarField.Zero ? 0 : 0.3) * (1 - near)
            );
    }

    public static double Mesh(int dimension, MeshShape shape, int taps, int count)
    {
        double transfer =
            25 * dimension + 2 * Geometry.Power(taps, dimension - 1) * Math.Ceiling(taps / 8.0);
        return count * transfer
            + shape.Period.Volume
                * Math.Log2(shape.Period.Volume)
                * (
                    dimension == 1 ? 5
                    : dimension == 2 ? 0.7
                    : 0.5
                );
    }
}
