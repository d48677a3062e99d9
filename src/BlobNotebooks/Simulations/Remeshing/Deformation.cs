using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vector = System.Runtime.Intrinsics.Vector256<double>;

namespace BlobNotebooks;

/// <summary>
/// The gradient F of a flow map, by its columns. An axis that is not used has its unit vector.
/// MathNet's matrices would allocate for every particle.
/// </summary>
internal readonly record struct Deformation(Vector X, Vector Y, Vector Z)
{
    public static Deformation Identity { get; } = new(Unit(0), Unit(1), Unit(2));

    /// <summary>The ratio of volumes.</summary>
    public double Determinant => Vector256.Dot(X, Cross(Y, Z));

    public Vector this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Vector Unit(int axis) => Vector.Zero.WithElement(axis, 1);

    /// <summary>Point i of a state, as a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector PointOf(in ParticleState state, int i) =>
        Vector256.Create(
            state[0, i],
            state.Dimension > 1 ? state[1, i] : 0,
            state.Dimension > 2 ? state[2, i] : 0,
            0
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Deformation With(int axis, Vector column) =>
        new(axis == 0 ? column : X, axis == 1 ? column : Y, axis == 2 ? column : Z);

    /// <summary>The columns of F⁻ᵀ, which are the rows of F⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Deformation InverseTransposed()
    {
        double factor = 1 / Determinant;
        return new(factor * Cross(Y, Z), factor * Cross(Z, X), factor * Cross(X, Y));
    }

    /// <summary>F v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector Times(Vector v) => v[0] * X + v[1] * Y + v[2] * Z;

    /// <summary>Fᵀ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector TransposedTimes(Vector v) =>
        Vector256.Create(Vector256.Dot(X, v), Vector256.Dot(Y, v), Vector256.Dot(Z, v), 0);

    /// <summary>
    /// The least by which F stretches a line: exact on a line and in the plane, and a bound in
    /// space.
    /// </summary>
    public double LeastStretch(int dimension) =>
        Math.Sqrt(Math.Max(0, EigenvalueBounds(this, dimension).Least));

    /// <summary>
    /// Bounds on the eigenvalues of the symmetric part of FᵀG: their mean ± √(d − 1) standard
    /// deviations (Wolkowicz and Styan).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Least, double Most) EigenvalueBounds(in Deformation g, int dimension)
    {
        double trace = 0;
        double squares = 0;
        for (int a = 0; a < dimension; a++)
        {
            double diagonal = Vector256.Dot(this[a], g[a]);
            trace += diagonal;
            squares += diagonal * diagonal;
            for (int b = 0; b < a; b++)
            {
                double entry = (Vector256.Dot(this[a], g[b]) + Vector256.Dot(this[b], g[a])) / 2;
                squares += 2 * entry * entry;
            }
        }

        double mean = trace / dimension;
        double variance = Math.Max(0, squares / dimension - mean * mean);
        double spread = Math.Sqrt((dimension - 1) * variance);
        return (mean - spread, mean + spread);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector Cross(Vector a, Vector b) =>
        Vector256.Create(
            a[1] * b[2] - a[2] * b[1],
            a[2] * b[0] - a[0] * b[2],
            a[0] * b[1] - a[1] * b[0],
            0
        );
}
