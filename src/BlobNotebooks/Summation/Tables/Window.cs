using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// Up to as many successive cells as a vector has lanes, with each coefficient of all of them in
/// one vector. A permutation then picks every lane's coefficient, where a gather would take many
/// times as long.
/// </summary>
internal sealed unsafe class Window
{
    private readonly AlignedBuffer coefficients;
    private readonly int bits;

    public Window(RadialTable table, long first, int count, int bits, int lanes, double error)
    {
        Cell[] cells = [.. Enumerable.Range(0, count).Select(k => table.CellAt(first + k, bits))];
        FitsLoops = cells.All(cell => cell.FitsLoops);
        Terms = FitsLoops ? cells.Max(cell => cell.TermsFor(error)) : 0;
        this.bits = bits;
        coefficients = new(2 * Terms * lanes);
        for (int k = 0; k < count && FitsLoops; k++)
            cells[k].WritePowers(Terms, coefficients.Span[(int)((first + k) % lanes)..], lanes);
    }

    /// <summary>False if some cell needs more terms than the loops evaluate.</summary>
    public bool FitsLoops { get; }

    public int Terms { get; }

    /// <summary>
    /// Replaces values of s by F, and writes L beside them. Four vectors go together, to hide
    /// Horner's latency.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<TV>(double* forces, double* scalars, int count)
        where TV : unmanaged, ILanes<TV>
    {
        TV* first = (TV*)coefficients.Start;
        TV* end = first + 2 * Terms;
        TV leading = TV.Of(BitConverter.Int64BitsToDouble(bits));
        TV rest = TV.Of(BitConverter.Int64BitsToDouble(52 - bits));
        Twin<TV>* l = (Twin<TV>*)scalars;
        for (Twin<TV>* f = (Twin<TV>*)forces; f < forces + count; f += 2, l += 2)
        {
            Twin<TV> s0 = f[0];
            Twin<TV> s1 = f[1];
            Twin<TV> y0 = new(
                TV.PlaceInCell(s0.First, leading),
                TV.PlaceInCell(s0.Second, leading)
            );
            Twin<TV> cell0 = new(TV.Selector(s0.First, rest), TV.Selector(s0.Second, rest));
            Twin<TV> y1 = new(
                TV.PlaceInCell(s1.First, leading),
                TV.PlaceInCell(s1.Second, leading)
            );
            Twin<TV> cell1 = new(TV.Selector(s1.First, rest), TV.Selector(s1.Second, rest));
            Twin<TV> f0 = Select(first[0], cell0);
            Twin<TV> f1 = Select(first[0], cell1);
            Twin<TV> l0 = Select(first[1], cell0);
            Twin<TV> l1 = Select(first[1], cell1);
            for (TV* next = first + 2; next < end; next += 2)
            {
                TV force = next[0];
                TV scalar = next[1];
                f0 = f0.MultiplyAdd(y0, Select(force, cell0));
                f1 = f1.MultiplyAdd(y1, Select(force, cell1));
                l0 = l0.MultiplyAdd(y0, Select(scalar, cell0));
                l1 = l1.MultiplyAdd(y1, Select(scalar, cell1));
            }

            f[0] = f0;
            f[1] = f1;
            l[0] = l0;
            l[1] = l1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Twin<TV> Select<TV>(TV choices, Twin<TV> cell)
        where TV : unmanaged, ILanes<TV> =>
        new(TV.Select(choices, cell.First), TV.Select(choices, cell.Second));
}
