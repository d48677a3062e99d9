namespace BlobNotebooks;

/// <summary>Turns the errors of the field at a few times into those of the solution.</summary>
internal static class ErrorGrowth
{
    // A cloud this much slower than it has been is as good as at rest.
    private const double RestingSpeed = 1e-3;

    // Estimates are cut here, so that they stay finite. Any above 1 says only that nothing is left.
    private const double LargestEstimate = 1e3;

    /// <summary>
    /// The ledger at a later time, given what was read then, and the cloud's radius and speed.
    /// </summary>
    public static ErrorLedger Advance(
        ErrorLedger before,
        Snapshot now,
        Reading reading,
        double radius,
        double speed
    )
    {
        double elapsed = now.Time - before.Time;
        double drift = (Drift(before.Reading) + Drift(reading)) / 2;
        double displacement = Grown(before.Displacement, drift, before.Relaxation, elapsed);

        // The density along trajectories forgets nothing: its λ is 0, unless the run is remeshed.
        double rateError = (before.Reading.CompressionRateError + reading.CompressionRateError) / 2;
        double compressionError = Grown(
            before.CompressionError,
            rateError,
            before.DensityRelaxation,
            elapsed
        );

        // Near a steady state the speed goes to zero, and λ·radius is the size of the terms that
        // balance.
        double fastest = Math.Max(before.FastestSpeed, speed);
        double speedScale = Math.Max(
            Math.Max(speed, before.Relaxation * radius),
            RestingSpeed * fastest
        );
        double largestRadius = Math.Max(before.LargestRadius, radius);

        // The estimate of the positions' error never falls: a run can settle in a wrong state that
        // no δ nearby changes.
        double position = Math.Max(before.Position, Ratio(displacement, largestRadius));
        double density = compressionError + reading.BlobError + reading.DensityErrorFromMass;
        return before with
        {
            Time = now.Time,
            Reading = reading,
            Displacement = displacement,
            CompressionError = compressionError,
            FastestSpeed = fastest,
            Radius = radius,
            LargestRadius = largestRadius,
            Velocity = Ratio(reading.SpeedError, speedScale),
            Position = position,
            Density = now.HasDensity ? Ratio(density, 1) : null,
        };
    }

    private static double Drift(Reading reading) => reading.DriftError ?? reading.SpeedError;

    // An error D obeys D' = −λD + e, where e is its source: a stable flow forgets.
    private static double Grown(double error, double source, double relaxation, double elapsed)
    {
        double decay = relaxation * elapsed;
        double memory = decay > 0 ? -Geometry.ExpM1(-decay) / relaxation : elapsed;
        return error * Math.Exp(-decay) + source * memory;
    }

    private static double Ratio(double error, double scale) =>
        error == 0 ? 0 : Math.Min(error / scale, LargestEstimate);
}
