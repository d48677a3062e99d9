using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// Applies one translation to many pairs of boxes. Each lane holds a pair, so its result does not
/// depend on which others share its batch.
/// </summary>
internal static unsafe class TranslationLoop<TV, TDimension>
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    // So many terms of a batch stay in the first-level cache while its lanes are filled or emptied.
    private const int TermsAtOnce = 48;

    private static int Batch => 2 * TV.Count;

    /// <summary>
    /// The doubles of work space: each term's moment and four sums, and a spare row.
    /// </summary>
    public static long WorkLength(Translation translation) =>
        (5L * translation.Terms.Length + 1) * Batch;

    public static void Apply(
        Translation translation,
        ReadOnlySpan<FarPair> pairs,
        Links links,
        BoxSeries series,
        double* work
    )
    {
        // The rows that the matrix lacks stay 0.
        new Span<double>(work, (int)WorkLength(translation)).Clear();
        int[] terms = translation.Terms;
        double* moments = work;
        double* sums = work + terms.Length * Batch;
        for (int first = 0; first < pairs.Length; first += Batch)
        {
            ReadOnlySpan<FarPair> batch = pairs[first..Math.Min(first + Batch, pairs.Length)];
            for (int place = 0; place < terms.Length; place += TermsAtOnce)
                Fetch(Part(terms, place), batch, links, series, moments + place * Batch);

            fixed (double* values = translation.Values)
                Multiply(translation.Blocks, values, (Twin<TV>*)moments, (Twin<TV>*)sums);
            for (int place = 0; place < terms.Length; place += TermsAtOnce)
                Deliver(Part(terms, place), batch, links, series, sums + 4 * place * Batch);
        }
    }

    private static ReadOnlySpan<int> Part(int[] terms, int first) =>
        terms.AsSpan(first, Math.Min(TermsAtOnce, terms.Length - first));

    // The sources' moments, turned to the standard axes, as [term][lane].
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fetch(
        ReadOnlySpan<int> terms,
        ReadOnlySpan<FarPair> batch,
        Links links,
        BoxSeries series,
        double* moments
    )
    {
        for (int lane = 0; lane < batch.Length; lane++)
        {
            Symmetry.SignedTerm[] turned = links[batch[lane].Link].Symmetry.Terms;
            double* source = series.Moments(batch[lane].Source);
            double* to = moments + lane;
            foreach (int term in terms)
            {
                (int index, float sign) = turned[term];
                *to = sign * source[index];
                to += Batch;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(
        Translation.Block[] blocks,
        double* values,
        Twin<TV>* moments,
        Twin<TV>* sums
    )
    {
        foreach (Translation.Block block in blocks)
        {
            Twin<TV> sum0 = default;
            Twin<TV> sum1 = default;
            Twin<TV> sum2 = default;
            Twin<TV> sum3 = default;
            Twin<TV> sum4 = default;
            Twin<TV> sum5 = default;
            foreach (int column in block.Columns)
            {
                Twin<TV> moment = new(moments[column].First, moments[column].Second);
                sum0 = moment.MultiplyAdd(TV.Of(values[0]), sum0);
                sum1 = moment.MultiplyAdd(TV.Of(values[1]), sum1);
                sum2 = moment.MultiplyAdd(TV.Of(values[2]), sum2);
                sum3 = moment.MultiplyAdd(TV.Of(values[3]), sum3);
                sum4 = moment.MultiplyAdd(TV.Of(values[4]), sum4);
                sum5 = moment.MultiplyAdd(TV.Of(values[5]), sum5);
                values += Translation.BlockRows;
            }

            sums[block.Rows[0]] = sum0;
            sums[block.Rows[1]] = sum1;
            sums[block.Rows[2]] = sum2;
            sums[block.Rows[3]] = sum3;
            sums[block.Rows[4]] = sum4;
            sums[block.Rows[5]] = sum5;
        }
    }

    // Turns the sums, which are [term][component][lane], back to the true axes, and adds them to
    // the targets' series.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deliver(
        ReadOnlySpan<int> terms,
        ReadOnlySpan<FarPair> batch,
        Links links,
        BoxSeries series,
        double* sums
    )
    {
        for (int lane = 0; lane < batch.Length; lane++)
        {
            BoxLink link = links[batch[lane].Link];
            Symmetry symmetry = link.Symmetry;
            Symmetry.SignedTerm[] turned = symmetry.Terms;
            Vector256<double> factors = link.Scale * symmetry.ComponentSigns;
            nint x = symmetry.StandardAxis[0] * Batch;
            nint y = symmetry.StandardAxis[1] * Batch;
            nint z = symmetry.StandardAxis[2] * Batch;
            Vector256<double>* field = series.Field(batch[lane].Target);
            double* from = sums + lane;
            foreach (int term in terms)
            {
                (int index, float sign) = turned[term];
                double alongY = TDimension.Value > 1 ? from[y] : 0;
                double alongZ = TDimension.Value > 2 ? from[z] : 0;
                var value = Vector256.Create(from[x], alongY, alongZ, from[3 * Batch]);
                field[index] = Vector256.MultiplyAddEstimate(value, factors * sign, field[index]);
                from += 4 * Batch;
            }
        }
    }
}
