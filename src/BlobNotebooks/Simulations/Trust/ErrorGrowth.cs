namespace BlobNotebooks;

/// <summary>Turns the errors of the field at a few times into those of the solution.</summary>
internal static class ErrorGrowth
{
    // A cloud this much slower than it has been is as good as at rest.
    private const double RestingSpeed = 1e-3;

    // A cloud is at rest below this share of λ·radius, the size of the velocities that balance.
    private const double RestingShare = 0.1;

    // Estimates are cut here, so that they stay finite. Any above 1 says only that nothing is left.
    private const double LargestEstimate = 1e3;

    /// <summary>A species' errors after a time, given what was read then.</summary>
    /// <param name="before">
    /// Those at the earlier time, but with the later <see cref="Finding"/>.
    /// </param>
    /// <param name="elapsed">The time between.</param>
    /// <param name="reading">What was read.</param>
    /// <param name="motion">The species' radius and speed.</param>
    /// <param name="hasDensity">Whether it has a density to be wrong.</param>
    public static SpeciesError Advance(
        SpeciesError before,
        double elapsed,
        Reading reading,
        CloudMotion motion,
        bool hasDensity
    )
    {
        // The density along trajectories forgets nothing: its λ is 0, unless the run is remeshed.
        double rateError = (before.Reading.CompressionRateError + reading.CompressionRateError) / 2;
        double compressionError = Grown(
            before.CompressionError,
            rateError,
            before.DensityRelaxation,
            elapsed
        );
        double density = compressionError + reading.BlobError + reading.DensityErrorFromMass;
        density += before.Finding?.Density.Size ?? 0;

        // Near a steady state the speed goes to zero, and λ·radius is the size of the terms that
        // balance.
        double fastest = Math.Max(before.FastestSpeed, motion.Speed);
        double speedScale = Math.Max(
            Math.Max(motion.Speed, before.Relaxation * motion.Radius),
            RestingSpeed * fastest
        );
        SpeciesError after = before with
        {
            Reading = reading,
            CompressionError = compressionError,
            FastestSpeed = fastest,
            LargestRadius = Math.Max(before.LargestRadius, motion.Radius),
            Velocity = Ratio(reading.SpeedError, speedScale),
            Density = hasDensity ? Ratio(density, 1) : null,
        };
        if (before.Finding is { } finding)
            return WithFoundPosition(after, finding);

        // A cloud that has come to rest is judged by its present size, as an equilibrium is.
        bool isAtRest = motion.Speed < RestingShare * before.Relaxation * motion.Radius;
        double radius = isAtRest && motion.IsWiderThanBlob ? motion.Radius : after.LargestRadius;
        double drift = (Drift(before.Reading) + Drift(reading)) / 2;
        double displacement = Grown(before.Displacement, drift, before.Relaxation, elapsed);

        // The estimate never falls: a run can settle in a wrong state that no δ nearby changes.
        return after with
        {
            Displacement = displacement,
            Position = Math.Max(before.Position, Ratio(displacement, radius)),
        };
    }

    public static double Ratio(double error, double scale) =>
        error == 0 ? 0 : Math.Min(error / scale, LargestEstimate);

    // The error equation is linear, so an error that was large is not believed to fall. A run that
    // was saved in format 2 brings a displacement with it.
    private static SpeciesError WithFoundPosition(SpeciesError errors, Finding finding)
    {
        double position =
            double.Hypot(finding.Position, errors.Reading.DensityErrorFromMass)
            + Ratio(errors.Displacement, errors.LargestRadius);
        double least = errors.Position >= Resolution.LostFrom ? errors.Position : 0;
        return errors with { Position = Math.Max(Ratio(position, 1), least) };
    }

    private static double Drift(Reading reading) => reading.DriftError ?? reading.SpeedError;

    // An error D obeys D' = −λD + e, where e is its source: a stable flow forgets.
    private static double Grown(double error, double source, double relaxation, double elapsed)
    {
        double decay = relaxation * elapsed;
        double memory = decay > 0 ? -Geometry.ExpM1(-decay) / relaxation : elapsed;
        return error * Math.Exp(-decay) + source * memory;
    }
}
