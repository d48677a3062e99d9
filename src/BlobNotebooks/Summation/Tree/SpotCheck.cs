namespace BlobNotebooks;

/// <summary>
/// Measures a fast sum's error against the direct sum at a few points. The tree bounds the error of
/// each pair, but masses of both signs can cancel until the field is far smaller than its terms.
/// </summary>
internal sealed class SpotCheck(RadialProfile profile, Team team)
{
    private const int Spots = 32;

    // The largest error in a cloud is seldom more than this many times the largest at the spots.
    private const double Margin = 10;

    // Steps of this share never repeat a pattern, so the spots do not follow a grid's rows.
    private const double GoldenShare = 0.6180339887498949;

    private readonly DirectSum direct = new(profile, team);
    private readonly int[] spots = new int[Spots];
    private double[] positions = [];
    private double[] exact = [];

    private int D => profile.Dimension;

    public static bool IsNeeded(double[] masses) =>
        Array.Exists(masses, mass => mass < 0) && Array.Exists(masses, mass => mass > 0);

    /// <summary>
    /// Takes the direct sum at the spots, as targets behind the request's sources.
    /// </summary>
    public void Prepare(SumRequest request)
    {
        int first = FirstWanted(request);
        for (int k = 0; k < Spots; k++)
            spots[k] = first + (int)(k * GoldenShare % 1 * (request.Count - first));

        int sources = request.SourceCount;
        int count = sources + Spots;
        if (positions.Length != D * count)
        {
            positions = new double[D * count];
            exact = new double[(D + 1) * count];
        }

        for (int axis = 0; axis < D; axis++)
        {
            Span<double> from = request.Positions.AsSpan(axis * request.Count, request.Count);
            Span<double> to = positions.AsSpan(axis * count, count);
            from[..sources].CopyTo(to);
            for (int k = 0; k < Spots; k++)
                to[sources + k] = from[spots[k]];
        }

        direct.Evaluate(positions, request.Masses, count, exact, isForTargetsOnly: true);
    }

    /// <summary>
    /// The larger of the vector's and the scalar's error, relative to its largest value.
    /// </summary>
    public double Error(SumRequest request, double[] sums) =>
        Margin * Math.Max(Error(request, sums, 0, D), Error(request, sums, D, D + 1));

    private static int FirstWanted(SumRequest request) =>
        request.IsForTargetsOnly ? request.SourceCount : 0;

    private double Error(SumRequest request, double[] sums, int firstComponent, int endComponent)
    {
        double error = 0;
        double largest = 0;
        for (int component = firstComponent; component < endComponent; component++)
        {
            Span<double> all = sums.AsSpan(component * request.Count, request.Count);
            foreach (double value in all[FirstWanted(request)..])
                largest = Math.Max(largest, Math.Abs(value));

            int firstSpot = (component + 1) * (request.SourceCount + Spots) - Spots;
            for (int k = 0; k < Spots; k++)
                error = Math.Max(error, Math.Abs(all[spots[k]] - exact[firstSpot + k]));
        }

        return error == 0 ? 0 : error / largest;
    }
}
