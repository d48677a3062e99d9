using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The loops between the points of a <see cref="LeafStore"/> and the series of a box around them.
/// Each lane holds a point, and two vectors go together.
/// </summary>
/// <param name="store">The points.</param>
/// <param name="scalarFactor">The factor that the store's scalar sums lack.</param>
internal sealed unsafe class PointLoops<TV, TDimension>(LeafStore store, double scalarFactor)
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    private const int Size = TermOrder.MostDegree + 1;

    private readonly TermOrder order = TermOrder.In(D);

    private static int D => TDimension.Value;

    // The vectors that one vector of points takes in the store.
    private static int Fields => 2 * (D + 1);

    /// <summary>
    /// The doubles of work space that a box needs, here or to pass its series on.
    /// </summary>
    public long WorkLength(int degree) => (6L * Size + order.CountUpTo(degree)) * WideLanes.Count;

    /// <summary>Adds Σ mⱼ T_β(vⱼ) over the points of a part of a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddMoments(in Node part, in Node box, double* moments, double* work)
    {
        ReadOnlySpan<Degrees> terms = order.Terms.AsSpan(0, order.CountUpTo(box.Degree));
        var polynomials = (Twin<TV>*)work;
        var sums = (TV*)(polynomials + 3 * Size);
        new Span<TV>(sums, terms.Length).Clear();
        TV* end = Leaf(part.EndLeaf);
        for (TV* first = Leaf(part.FirstLeaf); first < end; first += 2 * Fields)
        {
            // A last vector with no partner is paired with a massless copy.
            bool hasPartner = first + Fields < end;
            TV* second = hasPartner ? first + Fields : first;
            var masses = new Twin<TV>(first[D], hasPartner ? second[D] : default);
            WritePolynomials(first, second, box, masses, polynomials);
            for (int term = 0; term < terms.Length; term++)
            {
                Twin<TV> product = Product(polynomials, terms[term]);
                sums[term] += product.First + product.Second;
            }
        }

        for (int term = 0; term < terms.Length; term++)
            moments[term] += TV.Sum(sums[term]);
    }

    /// <summary>
    /// Adds a box's series Σ c_α T_α(u) to the sums of the points of a part of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddField(in Node part, in Node box, Vector256<double>* field, double* work)
    {
        ReadOnlySpan<Degrees> terms = order.Terms.AsSpan(0, order.CountUpTo(box.Degree));
        var polynomials = (Twin<TV>*)work;
        TV* end = Leaf(part.EndLeaf);
        for (TV* first = Leaf(part.FirstLeaf); first < end; first += 2 * Fields)
        {
            bool hasPartner = first + Fields < end;
            TV* second = hasPartner ? first + Fields : first;
            WritePolynomials(first, second, box, TV.Of(1), polynomials);
            Twin<TV> x = default;
            Twin<TV> y = default;
            Twin<TV> z = default;
            Twin<TV> scalar = default;

            // The small terms go first.
            for (int term = terms.Length - 1; term >= 0; term--)
            {
                Twin<TV> product = Product(polynomials, terms[term]);
                double* coefficient = (double*)(field + term);
                x = product.MultiplyAdd(TV.Of(coefficient[0]), x);
                if (D > 1)
                    y = product.MultiplyAdd(TV.Of(coefficient[1]), y);
                if (D > 2)
                    z = product.MultiplyAdd(TV.Of(coefficient[2]), z);
                scalar = product.MultiplyAdd(TV.Of(coefficient[3]), scalar);
            }

            TV factor = TV.Of(scalarFactor);
            AddToSums(first, x.First, y.First, z.First, scalar.First / factor);
            if (hasPartner)
                AddToSums(second, x.Second, y.Second, z.Second, scalar.Second / factor);
        }
    }

    // The store holds the vector sum negated.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToSums(TV* points, TV x, TV y, TV z, TV scalar)
    {
        TV* sums = points + D + 1;
        sums[0] -= x;
        if (D > 1)
            sums[1] -= y;
        if (D > 2)
            sums[2] -= z;
        sums[D] += scalar;
    }

    private TV* Leaf(int leaf) =>
        (TV*)(store.Data + (long)leaf * PairLoop<TV, TDimension>.LeafLength);

    // T_k(u) along each axis, as [axis][k], by T_(k+1) = 2u T_k − T_(k−1). Those along the first
    // axis are multiplied by the weights.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WritePolynomials(
        TV* first,
        TV* second,
        in Node box,
        Twin<TV> weights,
        Twin<TV>* polynomials
    )
    {
        TV one = TV.Of(1);
        for (int axis = 0; axis < D; axis++)
        {
            Twin<TV> fromCorner = new Twin<TV>(first[axis], second[axis]) - TV.Of(box.Corner[axis]);
            Twin<TV> u = fromCorner * TV.Of(2 / box.Side) - one;
            Twin<TV> twice = u * TV.Of(2);
            Twin<TV> current = axis == 0 ? weights : one;
            Twin<TV> previous = u * current;
            Twin<TV>* values = polynomials + axis * Size;
            for (int k = 0; k <= box.Degree; k++)
            {
                values[k] = current;
                Twin<TV> next = twice.MultiplyAdd(current, previous * TV.Of(-1));
                previous = current;
                current = next;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Twin<TV> Product(Twin<TV>* polynomials, in Degrees term)
    {
        Twin<TV> product = polynomials[term.X];
        if (D > 1)
            product *= (polynomials + Size)[term.Y];
        if (D > 2)
            product *= (polynomials + 2 * Size)[term.Z];
        return product;
    }
}
