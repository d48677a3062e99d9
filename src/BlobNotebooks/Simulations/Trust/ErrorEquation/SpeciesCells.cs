namespace BlobNotebooks;

/// <summary>
/// The error e of one species' density, as the mass that each cell lacks. It is saved with the run.
/// </summary>
/// <param name="Axes">Where the cells are.</param>
/// <param name="Masses">The equation's mass in each cell, less the particles'.</param>
/// <param name="LargestPatterns">See <see cref="MomentErrors.LargestPatterns"/>.</param>
internal sealed record GridError(AxisFrame[] Axes, double[] Masses, double[] LargestPatterns)
{
    /// <summary>The rate at which the <see cref="Defect"/> last filled each cell.</summary>
    public double[]? Source { get; init; }

    /// <summary>Along each axis, how far the centre of mass has gone, round a circle too.</summary>
    public double[] Travel { get; init; } = new double[Axes.Length];

    /// <summary>The error of that, since the cells have reached round the circle.</summary>
    public double[] TravelError { get; init; } = new double[Axes.Length];
}

/// <summary>One species at one time, on the grid that holds its error.</summary>
internal sealed class SpeciesCells
{
    private readonly Diffusion? diffusion;
    private readonly double[][] cellVelocities;

    /// <param name="species">The species now.</param>
    /// <param name="before">Its error at an earlier time, or null if it has none yet.</param>
    /// <param name="elapsed">The time since then.</param>
    /// <param name="plan">How far and how fine its grid is.</param>
    /// <param name="leastSpread">The spread of a species that is a point.</param>
    public SpeciesCells(
        Snapshot species,
        GridError? before,
        double elapsed,
        GridPlan plan,
        double leastSpread
    )
    {
        Settings settings = species.Simulation.Settings;
        diffusion = DiffusionOf(species);
        Particles = species.ToParticles();
        Shape = new(Particles, species.Box, leastSpread);
        double[] velocity = [.. species.Velocity.Select(axis => Shape.Mean(Column.SpanOf(axis)))];
        AxisFrame FrameOf(int axis) =>
            before is null
                ? plan.FirstFrame(species, Shape, axis)
                : Shape.Following(before.Axes[axis], axis, velocity[axis] * elapsed);
        AxisFrame[] frames = [.. Enumerable.Range(0, species.Dimension).Select(FrameOf)];

        Grid = new(frames, settings.Domain, plan.Reach);
        Masses = Grid.Deposit(Particles);
        Jitter = settings.Jitter.Fraction;
        cellVelocities = [.. frames.Select(frame => new double[frame.Cells])];
        if (before is null)
        {
            Error = new(frames, new double[Grid.Count], new double[Grid.Dimension + 1]);
            return;
        }

        GridAxis[] earlier = ErrorGrid.AxesOf(before.Axes, settings.Domain, plan.Reach);
        for (int axis = 0; axis < frames.Length && elapsed > 0; axis++)
        {
            GridAxis now = Grid.Axes[axis];
            cellVelocities[axis] = Velocities(earlier[axis], now, elapsed, velocity[axis]);
        }

        // On cells of another size, the earlier source keeps its second moment.
        static double Squared(GridAxis[] axes) =>
            axes.Sum(axis => Math.Pow(axis.Width(axis.Cells / 2), 2));
        double shrinking = Squared(earlier) / Squared(Grid.Axes);
        Error = before with
        {
            Axes = frames,
            Source = VectorAlgebra.Product(shrinking, before.Source!),
            Travel = VectorAlgebra.Sum(before.Travel, elapsed, velocity),
        };
    }

    public Particles Particles { get; }

    public CloudShape Shape { get; }

    public ErrorGrid Grid { get; }

    /// <summary>The particles' mass in each cell.</summary>
    public double[] Masses { get; }

    /// <summary>How far the particles were moved at random from their grid, in spacings.</summary>
    public double Jitter { get; }

    public GridError Error { get; set; }

    /// <summary>Whether it passes through a vacuum, as only linear diffusion does.</summary>
    public bool HasLinearDiffusion => diffusion?.Exponent == 1;

    public static Diffusion? DiffusionOf(Snapshot species)
    {
        Settings settings = species.Simulation.Settings;
        return settings.Diffusion
            ?? settings
                .Terms.OfType<SpeciesTerm>()
                .Where(term => term.Species == settings.Followed)
                .Select(term => term.Inner)
                .OfType<Diffusion>()
                .FirstOrDefault();
    }

    /// <summary>ν ρ^(m−1), or 0 if it does not diffuse.</summary>
    public double Diffusivity(double density) => diffusion?.Diffusivity(Math.Max(density, 0)) ?? 0;

    /// <summary>
    /// The rates at which a drift and diffusion carry the error between the cells.
    /// </summary>
    public Exchange[] Exchanges(double[] drift)
    {
        double[] diffusivities = Diffusivities();
        double SpeedOutOf(int cell, int axis, int direction)
        {
            int k = Grid.IndexAlong(axis, cell);
            double velocity = drift[axis * Grid.Count + cell] - cellVelocities[axis][k];
            return Leaving(direction * velocity, diffusivities[cell] / Grid.Axes[axis].Width(k));
        }

        var exchanges = new Exchange[Grid.Faces.Count];
        for (int k = 0; k < exchanges.Length; k++)
        {
            GridFace face = Grid.Faces[k];
            double up = SpeedOutOf(face.Lower, face.Axis, direction: 1) / face.Distance;
            double down = SpeedOutOf(face.Upper, face.Axis, direction: -1) / face.Distance;

            // Where a user's function has no value, no mass goes.
            if (double.IsFinite(up + down))
                exchanges[k] = new(up, down);
        }

        return exchanges;
    }

    /// <summary>The flux of the particles' mass that a change of the drift makes.</summary>
    public double[] Fluxes(double[] change)
    {
        double Momentum(int cell, int axis) => Masses[cell] * change[axis * Grid.Count + cell];

        var fluxes = new double[Grid.Faces.Count];
        for (int k = 0; k < fluxes.Length; k++)
        {
            GridFace face = Grid.Faces[k];
            double mean = (Momentum(face.Lower, face.Axis) + Momentum(face.Upper, face.Axis)) / 2;
            fluxes[k] = double.IsFinite(mean) ? mean / face.Distance : 0;
        }

        return fluxes;
    }

    /// <summary>The velocity that fluxes through the faces give the centre of mass.</summary>
    public double[] MeanVelocity(double[] fluxes)
    {
        var velocity = new double[Grid.Dimension];
        for (int k = 0; k < fluxes.Length; k++)
            velocity[Grid.Faces[k].Axis] += fluxes[k] * Grid.Faces[k].Distance / Shape.Mass;
        return velocity;
    }

    /// <summary>The rate at which fluxes through the faces fill each cell.</summary>
    public double[] Inflow(double[] fluxes)
    {
        var inflow = new double[Grid.Count];
        for (int k = 0; k < fluxes.Length; k++)
        {
            inflow[Grid.Faces[k].Lower] -= fluxes[k];
            inflow[Grid.Faces[k].Upper] += fluxes[k];
        }

        return inflow;
    }

    // The speed b/(1 − e^(−Pe)) of Scharfetter and Gummel, which is right across a steep barrier.
    // It takes the drift b of the cell that is left, so that a cluster feels no force from itself.
    private static double Leaving(double drift, double mixing) =>
        drift == 0 ? mixing : -drift / Geometry.ExpM1(-drift / mixing);

    // The cells move with the cloud, and their widths change exponentially. On an open axis they
    // take the cloud's present velocity, so that an error stays with a cloud on a curved path.
    private static double[] Velocities(
        GridAxis before,
        GridAxis now,
        double elapsed,
        double ofCloud
    )
    {
        double shift = now.Frame.Centre - before.Frame.Centre;
        double ofCentre = now.IsOpen ? ofCloud : shift / elapsed;
        var velocities = new double[now.Cells];
        for (int k = 0; k < now.Cells; k++)
        {
            double logGrowth = Math.Log(now.Width(k) / before.Width(k));
            double lastOverMean = logGrowth == 0 ? 1 : -logGrowth / Geometry.ExpM1(-logGrowth);
            double outwards = now.Centres[k] - before.Centres[k] - shift;
            velocities[k] = ofCentre + lastOverMean * outwards / elapsed;
        }

        return velocities;
    }

    // The slope of ν ρ^m, halfway from the particles' density to the equation's.
    private double[] Diffusivities()
    {
        var diffusivities = new double[Grid.Count];
        for (int cell = 0; cell < Grid.Count && diffusion is not null; cell++)
        {
            double density = (Masses[cell] + Error.Masses[cell] / 2) / Grid.Volumes[cell];
            diffusivities[cell] = diffusion.Exponent * Diffusivity(density);
        }

        return diffusivities;
    }
}
