using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// The leading rates of a large cloud, by a block Davidson iteration: the search space grows by the
/// residuals of the best approximations. It starts from one random vector for each rate, because a
/// single one would find only one copy of a multiple rate. MathNet has no such solver.
/// </summary>
/// <param name="flow">The Jacobian.</param>
/// <param name="count">How many rates are wanted.</param>
/// <param name="setAside">Orthonormal modes to leave out.</param>
internal sealed class IteratedRates(LinearisedFlow flow, int count, double[][] setAside)
{
    // The default evaluations for each rate of a large cloud, and for how many rates at least.
    // Smaller clouds get up to ten times as many.
    private const int EvaluationsPerRate = 150;
    private const int FewestRatesPaidFor = 10;
    private const double LargeCloud = 20_000;
    private const double MostGenerosity = 10;

    // A fast sum is so quick that the work on the vectors takes as long again, or longer.
    private const double ShareWithFastSums = 0.4;

    // It aims below the tolerance, so that the last check with another step passes too.
    private const double ShareOfTolerance = 0.3;

    private readonly SearchSpace space = new(flow, setAside);

    /// <summary>By default it depends on the size of the problem.</summary>
    public int? MostEvaluations { get; init; }

    public Action<RunProgress>? Report { get; init; }

    /// <summary>The most rates whose iteration fits in memory.</summary>
    public static int MostRates(int size)
    {
        // The basis and its products are held twice while the space shrinks, beside the residuals.
        // The projected matrix is held about as often as a whole one.
        const double LongCopies = 5;
        const double SquareCopies = 10;
        double Bytes(double vectors) =>
            sizeof(double) * vectors * (LongCopies * size + SquareCopies * vectors);
        int most = 0;
        while (most < size && Bytes(Capacity(most + 1)) <= Require.MemoryBudget)
            most++;
        return most;
    }

    /// <summary>The best approximations, each with the residual of a product made afresh.</summary>
    public List<Eigenpair> Leading()
    {
        int limit = MostEvaluations ?? UsualEvaluations();
        double aim = Math.Max(ShareOfTolerance * flow.Tolerance, flow.Noise);
        var random = new Random(1);
        space.Extend(Enumerable.Range(0, count).Select(_ => RandomDirection(flow.Size, random)));
        List<double[]> previous = [];
        while (true)
        {
            List<Eigenpair> all = space.Approximations();
            List<Eigenpair> best = [.. all.Take(count)];
            double[][] open =
            [
                .. space.Residuals(best).SelectMany(r => r).Where(r => Norm(r) > aim),
            ];
            int spent = flow.Field.Evaluations;
            Tell(best.Count, open, spent, limit);

            // The next step and the last check each take two evaluations for each vector.
            bool isAffordable = spent + 2 * (open.Length + count) <= limit;
            if (open.Length == 0 || !isAffordable)
                return Checked(best);

            List<double[]> current = [.. best.SelectMany(pair => pair.Parts)];
            if (space.Count + open.Length > Capacity(count))
            {
                IEnumerable<double[]> kept = all.Take(Kept(count)).SelectMany(pair => pair.Parts);
                current = [.. Dots(current, space.Shrink([.. kept, .. previous]))];
            }

            previous = current;
            if (!space.Extend(open))
                return Checked(space.Approximations().Take(count));
        }
    }

    // When the space is full it keeps the best approximations, and those of the step before. With
    // these it converges about as fast as if it had kept everything.
    private static int Kept(int rates) => rates + Math.Max(rates, 8);

    private static int Capacity(int rates) => Kept(rates) + 4 * rates + 10;

    private int UsualEvaluations()
    {
        double generosity = Math.Clamp(LargeCloud / flow.Moving.Count, 1, MostGenerosity);
        double share = flow.Field.IsFast ? ShareWithFastSums : 1;
        return (int)(generosity * share * EvaluationsPerRate * Math.Max(count, FewestRatesPaidFor));
    }

    private List<Eigenpair> Checked(IEnumerable<Eigenpair> best) =>
        [
            .. best.Select(space.Expanded)
                .Select(pair => pair with { Error = pair.Residual(q => space.Apply(q, 2)) }),
        ];

    private void Tell(int rates, double[][] open, int spent, int limit)
    {
        double largest = open.Select(Norm).DefaultIfEmpty().Max();
        string state = $"{Text.Count(rates)} growth rates to within {Text.Short(largest, 2)}";
        string work = $"{Text.Count(spent)} of at most {Text.Count(limit)} evaluations";
        Report?.Invoke(new(Math.Min(1, (double)spent / limit), $"{state}, {work}"));
    }
}
