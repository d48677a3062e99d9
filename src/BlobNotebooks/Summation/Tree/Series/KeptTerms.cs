using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The coefficients of T_target(u) T_source(v) in a <see cref="DifferenceSeries"/> that are too
/// large to leave out, listed by their target. Mirror images share one stored coefficient, so that
/// the lists stay in the processor's cache.
/// </summary>
internal sealed class KeptTerms(TermOrder order)
{
    private readonly List<Vector256<double>> coefficients = [];
    private readonly List<List<Entry>> byTarget = [];
    private Pruning? pruning;
    private Vector256<double> cut;

    /// <summary>The highest total degree of a target, or −1 if nothing is kept.</summary>
    public int Degree { get; private set; }

    public ReadOnlySpan<Entry> this[int target] => CollectionsMarshal.AsSpan(byTarget[target]);

    /// <summary>Replaces what was here. False if the degree would be too high.</summary>
    public bool TryChoose(DifferenceSeries series, Vector256<double> allowed)
    {
        pruning = new(allowed);
        series.Separate(Count);
        cut = Vector256.Max(pruning.Cut(), Vector256.Create(double.Epsilon));

        coefficients.Clear();
        byTarget.ForEach(entries => entries.Clear());
        Degree = -1;
        series.Separate(Keep);
        return Degree <= TermOrder.MostDegree;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueOf(Entry entry, int component)
    {
        ReadOnlySpan<Vector256<double>> stored = CollectionsMarshal.AsSpan(coefficients);
        return entry.Sign * stored[entry.Coefficient][component];
    }

    // One bit for each axis along which a term differs from its mirror image.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int UnequalAxes(in Degrees a, in Degrees b) =>
        (a.X == b.X ? 0 : 1) | (a.Y == b.Y ? 0 : 2) | (a.Z == b.Z ? 0 : 4);

    // The first degrees, but the second along the axes whose bits are set.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Degrees Mix(in Degrees a, in Degrees b, int axes)
    {
        int x = (axes & 1) == 0 ? a.X : b.X;
        int y = (axes & 2) == 0 ? a.Y : b.Y;
        int z = (axes & 4) == 0 ? a.Z : b.Z;
        return new(x, y, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(in Degrees target, in Degrees source, Vector256<double> coefficient)
    {
        int images = 1 << BitOperations.PopCount((uint)UnequalAxes(target, source));
        pruning!.Count(coefficient, images);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(in Degrees target, in Degrees source, Vector256<double> coefficient)
    {
        Vector256<double> isLarge = Vector256.GreaterThanOrEqual(Vector256.Abs(coefficient), cut);
        byte components = (byte)isLarge.ExtractMostSignificantBits();
        if (components == 0)
            return;

        // No image has a target of higher degree than this one.
        Degree = Math.Max(Degree, target.Total);
        if (Degree > TermOrder.MostDegree)
            return;

        while (byTarget.Count < order.CountUpTo(Degree))
            byTarget.Add([]);

        int unequal = UnequalAxes(target, source);
        for (int exchanged = 0; exchanged <= unequal; exchanged++)
        {
            if ((exchanged & unequal) != exchanged)
                continue;

            Degrees newTarget = Mix(target, source, exchanged);
            ushort newSource = (ushort)order.IndexOf(Mix(source, target, exchanged));
            sbyte sign = (sbyte)(1 - 2 * ((target.Total - newTarget.Total) & 1));
            var entry = new Entry(coefficients.Count, newSource, components, sign);
            byTarget[order.IndexOf(newTarget)].Add(entry);
        }

        coefficients.Add(coefficient);
    }

    /// <summary>One source of a target.</summary>
    /// <param name="Coefficient">The number of the stored coefficient.</param>
    /// <param name="Source">The source's index in the <see cref="TermOrder"/>.</param>
    /// <param name="Components">One bit for each component that is kept.</param>
    /// <param name="Sign">The sign of this image.</param>
    public readonly record struct Entry(int Coefficient, ushort Source, byte Components, sbyte Sign)
    {
        /// <summary>1 if the component is kept, and otherwise 0.</summary>
        public int CountOf(int component) => Components >> component & 1;
    }
}
