namespace BlobNotebooks;

/// <summary>
/// Splits v − v^h on one grid at v^δ = −∇K_δ ∗ ρ, which is the limit of the same sum as the grid is
/// refined with δ fixed.
/// </summary>
internal sealed class ConsistencyMeter
{
    private const double Negligible = 1e-4;
    private const int MostRefinement = 64;
    private const double MostPoints = 2e6;
    private const double MostPairs = 2e10;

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
        (this.grid, this.time, this.norm, this.reference, this.cancellationToken) = (
            grid,
            time,
            norm,
            reference,
            cancellationToken
        );
        (_, indices, double[] labels) = StudyGrids.WithBall(grid, norm.BallRadius);
        exact = reference.At(time, labels, null, cancellationToken);
    }

    public ConsistencyRow Measure(ConsistencyRow? previous)
    {
        double[][][] truth = Fields(exact.Velocity, exact.HasDivergence ? exact.Divergence : []);
        double[][][] sums = Sums(grid.InitialParticles);
        double[][][] limit = sums;

        // A position is rounded relative to its size, and the summand changes over a distance δ.
        double blur =
            1e-14 + 4e-16 * exact.Position.Max(axis => axis.Max(Math.Abs)) / grid.Delta!.Value;
        double[] rounding = [.. truth.Select((field, k) => blur * norm.Of(AsFunction(k, field)))];
        for (int refinement = 2; ; refinement *= 2)
        {
            var finer = new Simulation(
                grid.Settings with
                {
                    Spacing = grid.Spacing / refinement,
                    Jitter = default,
                }
            );
            (double[][][] coarser, limit) = (limit, Sums(finer.InitialParticles));
            ErrorSplit[] splits =
            [
                .. truth.Select(
                    (field, k) =>
                        new ErrorSplit(
                            grid.Spacing!.Value,
                            [
                                Distance(k, field, sums[k]),
                                Distance(k, field, limit[k]),
                                Distance(k, limit[k], sums[k]),
                            ],
                            Math.Max(rounding[k], Distance(k, coarser[k], limit[k])),
                            k == 0 ? previous?.Velocity : previous?.Divergence
                        )
                ),
            ];
            bool isSettled = splits
                .Zip(rounding)
                .All(s =>
                    s.First.Uncertainty
                    <= Math.Max(
                        s.Second,
                        Negligible * Math.Min(s.First.Regularisation, s.First.Quadrature)
                    )
                );
            double nextCount = finer.InitialParticles.Count * Geometry.Power(2, grid.Dimension);
            if (
                isSettled
                || refinement == MostRefinement
                || nextCount > MostPoints
                || nextCount * exact.Count > MostPairs
            )
            {
                return new(
                    grid.Spacing!.Value,
                    grid.Delta.Value,
                    splits[0],
                    splits.ElementAtOrDefault(1)
                );
            }
        }
    }

    // The field at the exact positions of the grid, from some particles carried along the exact
    // trajectories.
    private double[][][] Sums(Particles start)
    {
        var moved = new Particles(
            Points.Flatten(reference.At(time, start.Coordinates, null, cancellationToken).Position),
            start.Masses
        );
        FieldValues field = grid.CreateField()
            .Evaluate(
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
        return exact.HasDivergence && exact.HasDensity
            ?
            [
                v,
                [
                    [.. divergence.Zip(exact.Density, (a, b) => a * b)],
                ],
            ]
            : [v];
    }

    private double Distance(int field, double[][] a, double[][] b) =>
        norm.Of(AsFunction(field, [.. a.Zip(b, (x, y) => x.Zip(y, (u, v) => u - v).ToArray())]));

    private GridFunction AsFunction(int field, double[][] values) =>
        new(
            grid.Dimension,
            grid.Spacing!.Value,
            grid.Settings.Offset,
            indices,
            values,
            isZeroElsewhere: field == 1
        )
        {
            UnitLength = grid.Settings.UnitLength,
        };
}
