namespace BlobNotebooks;

/// <summary>
/// Measures the constants of the paper's two stability estimates on one grid, by moving the
/// particles off their exact places. Make one with <see cref="Simulation.Stability"/>.
/// </summary>
/// <remarks>
/// Each result is the largest ratio over a fixed family of perturbations, so it bounds the true
/// constant from below. The family is seeded noise, waves from 2 δ to 32 δ long, one stray
/// particle, two squeezes about the densest particle and, for the velocity, the steps of a power
/// iteration.
/// </remarks>
public sealed class StabilityProbe
{
    private const int PowerSteps = 12;

    private readonly Simulation grid;
    private readonly VelocityField field;
    private readonly GridIndex[] indices;
    private readonly Perturbations perturbations;

    // The particles come first, and then the massless points of the ball.
    private readonly double[][] positions;
    private readonly double[] density;
    private readonly FieldValues unperturbed;

    internal StabilityProbe(
        Simulation grid,
        double time,
        double radius,
        ReferenceSolution? reference
    )
    {
        this.grid = grid;
        field = grid.CreateField();
        Particles start = grid.InitialParticles;
        StudyGrid points = StudyGrids.WithBall(grid, radius);
        indices = points.Indices;
        double[] labels = points.Labels;

        FlowState? exact = reference?.At(time, labels, null, default);
        IReadOnlyList<IReadOnlyList<double>> axes = exact?.Position
            ?? Column.Axes(labels, grid.Dimension);
        positions = [.. axes.Select(axis => axis.ToArray())];
        density = [.. (exact?.Density ?? start.Density).Take(start.Count)];

        perturbations = new(positions, Array.IndexOf(density, density.Max()), Delta);
        unperturbed = FieldAt(positions);
    }

    /// <summary>The grid spacing h.</summary>
    public double Spacing => grid.Spacing!.Value;

    /// <summary>The blob size δ.</summary>
    public double Delta => grid.Delta!.Value;

    /// <summary>
    /// The largest ‖v^h − ṽ‖ / ‖X − X̃‖ found, in L^p_h on the ball. Here v^h is the blob sum over
    /// the exact positions X, and ṽ that over the perturbed positions X̃.
    /// </summary>
    /// <param name="p">The exponent of the norms.</param>
    /// <param name="size">The largest |X − X̃|. The paper allows δ.</param>
    public double VelocityConstant(double p, double size)
    {
        Require.Positive(size);
        GridNorm norm = Norms.Lp(p);
        double largest = 0;
        double[][] Try(double[][] shape)
        {
            double[][] error = Perturbations.Scaled(shape, size);
            FieldValues perturbed = FieldAt(Less(positions, error));
            double[][] change = Less(unperturbed.Velocity, perturbed.Velocity);
            double cause = norm.Of(OnGrid(error));
            if (cause > 0)
                largest = Math.Max(largest, norm.Of(OnGrid(change)) / cause);
            return change;
        }

        foreach (double[][] shape in perturbations.All())
            Try(shape);

        // Feeding each change back as the next perturbation seeks the one that is amplified most.
        double[][] worst = perturbations.Noise().First();
        for (int step = 0; step < PowerSteps; step++)
            worst = Try(worst);
        return largest;
    }

    /// <summary>
    /// The largest ‖ρ ∇·v^h − ρ̃ ∇·ṽ‖ / (‖X − X̃‖ + ‖ρ − ρ̃‖) found, with L^p_h on the ball for the
    /// positions and W^(−1,p)_h for the rest. Positions and densities are perturbed singly and
    /// together.
    /// </summary>
    /// <param name="p">The exponent of the norms.</param>
    /// <param name="size">
    /// The largest |X − X̃|, and the largest |ρ − ρ̃|. The paper allows δ².
    /// </param>
    public double DivergenceConstant(double p, double size)
    {
        Require.Positive(size);
        GridNorm plain = Norms.Lp(p);
        GridNorm dual = Norms.DualSobolev(p);
        double[] exactRate = Times(density, unperturbed.Divergence);
        double Effect(double[] densities, IReadOnlyList<double> divergence) =>
            dual.Of(OnGrid(Less([exactRate], [Times(densities, divergence)])));

        var ratios = new List<double>();
        foreach (double[][] shape in perturbations.All())
        {
            double[][] error = Perturbations.Scaled(shape, size);
            IReadOnlyList<double> moved = FieldAt(Less(positions, error)).Divergence;
            double ofPositions = plain.Of(OnGrid(error));

            // Only particles carry a density. Its error takes the shape of the first component.
            double[][] densityError = Perturbations.Scaled([shape[0][..density.Length]], size);
            double[] wrongDensity = Less([density], densityError)[0];
            double ofDensity = dual.Of(OnGrid(densityError));

            if (ofPositions > 0)
                ratios.Add(Effect(density, moved) / ofPositions);
            if (ofDensity > 0)
            {
                ratios.Add(Effect(wrongDensity, unperturbed.Divergence) / ofDensity);
                ratios.Add(Effect(wrongDensity, moved) / (ofPositions + ofDensity));
            }
        }

        return ratios.Aggregate(Math.Max);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"A stability probe with h = {Text.Short(Spacing)} and δ = {Text.Short(Delta)}";

    private static double[][] Less(
        IReadOnlyList<IReadOnlyList<double>> left,
        IReadOnlyList<IReadOnlyList<double>> right
    ) => GridFunction.Difference(left, right);

    // At the particles alone, since the densities end there.
    private static double[] Times(double[] densities, IReadOnlyList<double> divergence) =>
        [.. densities.Zip(divergence, (rho, rate) => rho * rate)];

    private FieldValues FieldAt(double[][] points)
    {
        double[][] ofParticles = [.. points.Select(axis => axis[..density.Length])];
        var sources = new Particles(Points.Flatten(ofParticles), grid.InitialParticles.Masses);
        return field.Evaluate(
            sources,
            points[0],
            points.ElementAtOrDefault(1),
            points.ElementAtOrDefault(2)
        );
    }

    private GridFunction OnGrid(double[][] values) =>
        new(grid.Dimension, Spacing, grid.Settings.Offset, indices[..values[0].Length], values)
        {
            UnitLength = grid.Settings.UnitLength,
        };
}
