namespace BlobNotebooks.Benchmarks;

/// <summary>
/// Grid particles of (1 − r²)² with δ = h^0.9, slightly distorted so that their distances are not a
/// lattice's.
/// </summary>
internal sealed record Cloud(Particles Particles, double Delta)
{
    /// <summary>
    /// About so many particles. Shrinking the positions, but not δ, clusters them.
    /// </summary>
    public static Cloud Ball(int count, double shrink = 1, int dimension = 2)
    {
        double spacing = Math.Pow(
            Geometry.SphereArea(dimension) / dimension / count,
            1.0 / dimension
        );
        Particles grid = Simulation
            .InDimension(dimension)
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(spacing)
            .InitialParticles;
        IReadOnlyList<double> x = grid.Position[0];
        IReadOnlyList<double> y = grid.Position[dimension - 1];
        IEnumerable<double> Moved(int axis) =>
            grid.Position[axis]
                .Select(
                    (value, i) =>
                        shrink
                        * (value + 0.01 * Math.Sin(axis == 0 ? 3 * y[i] + x[i] : 2 * x[i] - y[i]))
                );
        return new(
            new(Points.Flatten(Enumerable.Range(0, dimension).Select(Moved)), grid.Masses),
            Math.Pow(spacing, 0.9)
        );
    }

    /// <summary>
    /// The largest difference in any component, relative to that component's largest value.
    /// </summary>
    public static double Error(
        IEnumerable<IReadOnlyList<double>> expected,
        IEnumerable<IReadOnlyList<double>> actual
    ) =>
        expected
            .Zip(actual, (a, b) =>
                a.Zip(b, (x, y) => Math.Abs(x - y)).Aggregate(Math.Max) / a.Max(Math.Abs)
            )
            .Aggregate(Math.Max);

    public static IReadOnlyList<double>[] Components(FieldValues field) =>
        [.. field.Velocity, field.Divergence];

    public Simulation With(
        InteractionKernel kernel,
        SummationMethod method = SummationMethod.Direct,
        double? tolerance = null
    ) =>
        Simulation
            .InDimension(Particles.Dimension)
            .WithKernel(kernel)
            .WithParticles(Particles)
            .WithDelta(Delta)
            .WithSummation(method, tolerance)
            .WithThreads(1);

    /// <summary>A measurement of one evaluation, after a first that prepares the field.</summary>
    public Func<double> Timer(VelocityField field)
    {
        field.Evaluate(Particles);
        return () => Table.Best(() => field.Evaluate(Particles));
    }
}
