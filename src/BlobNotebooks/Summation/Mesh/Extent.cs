namespace BlobNotebooks;

/// <summary>
/// A count for each of the mesh's three axes, slowest first. A line uses the outer one, a plane the
/// outer and the inner, and the rest have one point. So the outer axis is always there to convolve
/// along, and the inner fills the lanes.
/// </summary>
internal readonly record struct Extent(double Outer, double Middle, double Inner)
{
    public double Volume => Outer * Middle * Inner;

    public int this[int meshAxis] =>
        meshAxis switch
        {
            0 => (int)Outer,
            1 => (int)Middle,
            _ => (int)Inner,
        };

    public static int MeshAxis(int axis, int dimension) => axis == 0 ? 0 : axis + 3 - dimension;

    public static Extent Of(int dimension, double x, double y, double z) =>
        dimension switch
        {
            1 => new(x, 1, 1),
            2 => new(x, 1, y),
            _ => new(x, y, z),
        };
}
