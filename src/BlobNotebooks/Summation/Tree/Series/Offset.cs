namespace BlobNotebooks;

/// <summary>Where a box stands from another of its size, in units of their side.</summary>
internal readonly record struct Offset(int X, int Y, int Z)
{
    /// <summary>Whether the boxes are the same or share a corner.</summary>
    public bool IsTouching => Math.Abs(X) <= 1 && Math.Abs(Y) <= 1 && Math.Abs(Z) <= 1;

    public int this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Offset operator -(Offset offset) => new(-offset.X, -offset.Y, -offset.Z);

    /// <summary>The least and the greatest distance between points of the two boxes.</summary>
    public (double Nearest, double Farthest) Distances(int dimension, double side)
    {
        double nearest = 0;
        double farthest = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            double apart = Math.Abs(this[axis]);
            nearest += Math.Pow(Math.Max(0, apart - 1), 2);
            farthest += Math.Pow(apart + 1, 2);
        }

        return (side * Math.Sqrt(nearest), side * Math.Sqrt(farthest));
    }
}
