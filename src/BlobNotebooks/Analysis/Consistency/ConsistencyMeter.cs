namespace BlobNotebooks;

/// <summary>
/// Splits v − v^h on one grid at v^δ = −∇K_δ ∗ ρ, which is the limit of the same sum as the grid is
/// refined with δ fixed.
/// </summary>
internal sealed class ConsistencyMeter
{
    // The share of an error by which the limit may be off, for three digits to stand.
    private const double Negligible = 1e-4;

    // Limits on the work: the grid is refined no further than any of these allows.
    private const int MostRefinement = 64;
    private const double MostPoints = 2e6;
    private const double MostPairs = 2e10;

    // The relative rounding of a long sum, and of one position.
    private const double SumRounding = 1e-14;
    private const double PositionRounding = 4e-16;

    // The two fields: v, and ρ ∇·v.
    private const int VelocityIndex = 0;
    private const int DivergenceIndex = 1;

    private readonly Simulation grid;
    private readonly double time;
    private readonly GridNorm norm;
    private readonly ReferenceSolution reference;
    private readonly CancellationToken cancellationToken;
    private readonly GridIndex[] indices;
    private readonly FlowState exact;

    public ConsistencyMeter(
        Simulation grid,
        double time,
        GridNorm norm,
        ReferenceSolution reference,
        CancellationToken cancellationToken
    )
    {
        this.grid = grid;
        this.time = time;
        this.norm = norm;
        this.reference = reference;
        this.cancellationToken = cancellationToken;

        StudyGrid points = StudyGrids.WithBall(grid, norm.BallRadius);
        indices = points.Indices;
        exact = reference.At(time, points.Labels, null, cancellationToken);
    }

    public ConsistencyRow Measure(ConsistencyRow? previous)
    {
        double spacing = grid.Spacing!.Value;
        double delta = grid.Delta!.Value;
        double[][][] truth = Fields(exact.Velocity, exact.HasDivergence ? exact.Divergence : []);
        double[][][] sums = Sums(grid.InitialParticles);

        // A position is rounded relative to its size, and the summand changes over a distance δ.
        double farthest = exact.Position.Max(axis => axis.Max(Math.Abs));
        double blur = SumRounding + PositionRounding * farthest / delta;
        double[] rounding = [.. truth.Select((field, k) => blur * norm.Of(AsFunction(k, field)))];

        ErrorSplit Split(int k, double[][] limit, double[][] coarserLimit)
        {
            double total = Distance(k, truth[k], sums[k]);
            double regularisation = Distance(k, truth[k], limit);
            double quadrature = Distance(k, limit, sums[k]);
            double uncertainty = Math.Max(rounding[k], Distance(k, coarserLimit, limit));
            ErrorSplit? before = k == VelocityIndex ? previous?.Velocity : previous?.Divergence;
            return new(spacing, [total, regularisation, quadrature], uncertainty, before);
        }

        double[][][] coarser = sums;
        for (int refinement = 2; ; refinement *= 2)
        {
            Settings settings = grid.Settings with
            {
                Spacing = spacing / refinement,
                Jitter = default,
            };
            Particles particles = new Simulation(settings).InitialParticles;
            double[][][] finer = Sums(particles);
            ErrorSplit[] splits = [.. finer.Select((limit, k) => Split(k, limit, coarser[k]))];
            bool areAllSettled = splits.Zip(rounding, IsSettled).All(isSettled => isSettled);
            if (areAllSettled || !CanRefine(refinement, particles.Count))
            {
                ErrorSplit? divergence = splits.ElementAtOrDefault(DivergenceIndex);
                return new(spacing, delta, splits[VelocityIndex], divergence);
            }

            coarser = finer;
        }
    }

    private static bool IsSettled(ErrorSplit split, double rounding)
    {
        double smallerPart = Math.Min(split.Regularisation, split.Quadrature);
        return split.Uncertainty <= Math.Max(rounding, Negligible * smallerPart);
    }

    private bool CanRefine(int refinement, int count)
    {
        double nextCount = count * Geometry.Power(2, grid.Dimension);
        bool isAffordable = nextCount <= MostPoints && nextCount * exact.Count <= MostPairs;
        return refinement < MostRefinement && isAffordable;
    }

    // The field at the exact positions of the grid, from some particles carried along the exact
    // trajectories.
    private double[][][] Sums(Particles start)
    {
        FlowState carried = reference.At(time, start.Coordinates, null, cancellationToken);
        var moved = new Particles(Points.Flatten(carried.Position), start.Masses);
        FieldValues field = new VelocityField(grid.Model, cancellationToken).Evaluate(
            moved,
            exact.Position[0],
            exact.Position.ElementAtOrDefault(1),
            exact.Position.ElementAtOrDefault(2)
        );
        return Fields(field.Velocity, field.Divergence);
    }

    // v and, if the reference gives it, ρ ∇·v with the exact ρ; as [field][component][point].
    private double[][][] Fields(
        IReadOnlyList<IReadOnlyList<double>> velocity,
        IReadOnlyList<double> divergence
    )
    {
        double[][] v = [.. velocity.Select(axis => axis.ToArray())];
        if (!exact.HasDivergence || !exact.HasDensity)
            return [v];
        double[][] weighted =
        [
            [.. divergence.Zip(exact.Density, (rate, rho) => rate * rho)],
        ];
        return [v, weighted];
    }

    private double Distance(int field, double[][] a, double[][] b) =>
        norm.Of(AsFunction(field, GridFunction.Difference(a, b)));

    private GridFunction AsFunction(int field, double[][] values) =>
        new(
            grid.Dimension,
            grid.Spacing!.Value,
            grid.Settings.Offset,
            indices,
            values,
            isZeroElsewhere: field == DivergenceIndex
        )
        {
            UnitLength = grid.Settings.UnitLength,
            Cancellation = cancellationToken,
        };
}
