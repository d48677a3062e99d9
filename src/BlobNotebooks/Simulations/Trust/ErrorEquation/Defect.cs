namespace BlobNotebooks;

/// <summary>
/// By how much the particles of one species fail to solve the equation: the flux J = ρ(b − v) −
/// ν∇ρ^m that they lack, where v is their velocity and b the drift. It is taken in weak form,
/// ∫ B J = Σ mᵢ ((b − v)ᵢ B(xᵢ) + ν ρᵢ^(m−1) ∇B(xᵢ)), which needs no derivative of the density.
/// </summary>
internal sealed class Defect
{
    // In a ball, B is faded out over this many cells from the wall.
    private const double FadedCells = 2;

    private readonly SpeciesCells species;
    private readonly ErrorGrid grid;
    private readonly double[] drift;
    private readonly double[] widerVelocity;
    private readonly double[] diffusivities;

    /// <param name="species">The particles and their grid.</param>
    /// <param name="drift">b at each particle, as [axis * count + i].</param>
    /// <param name="velocity">v, likewise.</param>
    /// <param name="widerVelocity">The v that wider blobs would give.</param>
    /// <param name="densities">ρ at each particle.</param>
    public Defect(
        SpeciesCells species,
        double[] drift,
        double[] velocity,
        double[] widerVelocity,
        double[] densities
    )
    {
        this.species = species;
        this.drift = drift;
        this.widerVelocity = widerVelocity;
        diffusivities = Array.ConvertAll(densities, species.Diffusivity);
        grid = species.Grid;
        Fluxes = FluxesFor(velocity);
        Source = species.Inflow(Fluxes);
    }

    /// <summary>The mass per time that should also pass each face of the grid, upwards.</summary>
    public double[] Fluxes { get; }

    /// <summary>−∇·J, as the rate at which it fills each cell.</summary>
    public double[] Source { get; }

    /// <summary>The time that diffusion takes to cross the cloud; 0 if there is none.</summary>
    public double DiffusionTime
    {
        get
        {
            double diffusivity = species.Shape.Mean(diffusivities);
            double spread = Enumerable.Range(0, grid.Dimension).Max(species.Shape.Spread);
            return diffusivity > 0 ? spread * spread / diffusivity : 0;
        }
    }

    /// <summary>The source that wider blobs would have.</summary>
    public double[] WiderSource() => species.Inflow(FluxesFor(widerVelocity));

    /// <summary>
    /// The mean of b over the particles near each cell; NaN where there are none.
    /// </summary>
    public double[] DriftInCells()
    {
        Particles particles = species.Particles;
        IEnumerable<double> Along(IReadOnlyList<double> component)
        {
            double[] momenta = VectorAlgebra.Product(particles.Masses, [.. component]);
            return grid.Deposit(new(particles.Coordinates, momenta))
                .Zip(species.Masses, (momentum, mass) => momentum / mass);
        }

        return [.. Column.Axes(drift, grid.Dimension).SelectMany(Along)];
    }

    private double[] FluxesFor(double[] velocity)
    {
        double[] lag = VectorAlgebra.Sum(drift, -1, velocity);
        Particles particles = species.Particles;
        int d = grid.Dimension;
        double[][] sums = [.. grid.Axes.Select(_ => new double[grid.Count])];
        ParticleState state = ParticleState.OfPositions(particles, []);
        Span<double> point = stackalloc double[d];
        Span<double> fadeSlope = stackalloc double[d];
        for (int i = 0; i < particles.Count; i++)
        {
            double fade = Fade(state.Read(i, point), fadeSlope);
            double mass = particles.Masses[i];
            double pressure = mass * diffusivities[i];
            for (int axis = 0; axis < d; axis++)
            {
                double momentum = mass * lag[axis * particles.Count + i];
                double ofValue = fade * momentum + fadeSlope[axis] * pressure;
                grid.AddSplines(sums[axis], point, axis, ofValue, fade * pressure);
            }
        }

        var atFaces = new double[grid.Faces.Count];
        for (int k = 0; k < atFaces.Length; k++)
        {
            GridFace face = grid.Faces[k];
            atFaces[k] = sums[face.Axis][face.Upper] / face.Distance;
        }

        return atFaces;
    }

    // The weak form holds only if B vanishes on the wall. At a flat one, its reflection sees to
    // that.
    private double Fade(ReadOnlySpan<double> point, Span<double> slope)
    {
        if (grid.Ball is not { } ball)
            return 1;
        double depth = FadedCells * 2 * ball.Radius / grid.Axes[0].Cells;
        double rest = Math.Clamp(1 - ball.Gap(0, point) / depth, 0, 1);
        ball.Normal(0, point, slope);
        foreach (ref double component in slope)
            component *= -2 * rest / depth;
        return 1 - rest * rest;
    }
}
