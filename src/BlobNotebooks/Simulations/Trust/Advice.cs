using System.Globalization;

namespace BlobNotebooks;

/// <summary>
/// Puts a run's warnings into words: from what time, which quantity, why, and what to change.
/// </summary>
internal static class Advice
{
    // Outside this range of radii, the rule δ = h^q is at least a third off what it gives a cloud
    // of radius 1.
    private const double SmallRadius = 0.03;
    private const double LargeRadius = 30;

    public static IEnumerable<RunWarning> From(ErrorLedger ledger, Simulation simulation)
    {
        // Wrong positions spoil everything, so from then on one warning says it all.
        RunWarning? ofPositions = ledger.PositionBreach is { } positions
            ? OfPositions(positions, ledger, simulation)
            : null;
        if (ledger.DensityBreach is { } density && !(density.Time >= ofPositions?.Time))
            yield return OfDensity(density, ledger, simulation);
        if (ofPositions is not null)
            yield return ofPositions;
        else if (ledger.VelocityBreach is { } velocity)
            yield return OfVelocity(velocity, ledger, simulation);
    }

    /// <summary>A few words for a chart, or null if there is no breach.</summary>
    public static string? Brief(Breach? breach, string quantity) =>
        breach is null ? null : $"{quantity} not resolved {Span(breach).ToLowerInvariant()}";

    /// <summary>
    /// For a run that reached its residual while it was still moving, by the measure of its own
    /// speeds.
    /// </summary>
    public static RunWarning OnlySlow(double time, double residual, double share) =>
        new(
            time,
            $"At t = {Text.Short(time)} the run is slow, but not shown to be steady.",
            $"The residual is an absolute speed, and {Text.Short(residual, 3)} is {Resolution.Percent(share)} of this problem's own. "
                + "Ask for a smaller one, or for one relative to the first: RunToSteadyState(1e-4, relative: true, times)."
        );

    private static RunWarning OfPositions(
        Breach positions,
        ErrorLedger ledger,
        Simulation simulation
    )
    {
        double time = Math.Min(positions.Time, ledger.VelocityBreach?.Time ?? positions.Time);
        string velocities =
            Roughly(time) == Roughly(positions.Time)
                ? ""
                : $" The velocities go wrong first, from {Roughly(time)}.";
        string density = ledger.DensityBreach is { } breach
            ? $", and {Resolution.Percent(breach.Worst)} in the density"
            : "";
        string caveat =
            positions.Worst >= Resolution.LostFrom ? "; the true error may be far larger" : "";
        return new(
            time,
            $"{Span(positions)} the positions cannot be trusted, nor anything made from them.{velocities}",
            $"The estimated error reaches {Resolution.Percent(positions.Worst)} of the cloud's radius{density}{caveat}. {Remedy(positions, simulation)}"
        );
    }

    private static RunWarning OfDensity(Breach density, ErrorLedger ledger, Simulation simulation)
    {
        string quantity = simulation.Settings.Diffusion is null
            ? "density along trajectories"
            : "density";
        string until = ledger.PositionBreach is { } positions
            ? $" until {Roughly(positions.Time)}"
            : "";
        return new(
            density.Time,
            $"{Span(density)} the {quantity} cannot be trusted.",
            $"Its estimated error reaches {Resolution.Percent(density.Worst)}. The positions hold{until}. {Remedy(density, simulation)}"
        );
    }

    private static RunWarning OfVelocity(Breach velocity, ErrorLedger ledger, Simulation simulation)
    {
        bool sharesCause = velocity.Cause == ledger.DensityBreach?.Cause;
        string remedy = sharesCause
            ? "The cause and the remedy are those of the density."
            : Remedy(velocity, simulation);
        return new(
            velocity.Time,
            $"{Span(velocity)} the velocities cannot be trusted.",
            $"Their estimated error reaches {Resolution.Percent(velocity.Worst)}, but has not moved the particles far. {remedy}"
        );
    }

    private static string Span(Breach breach) =>
        breach.Until is { } until
            ? $"From {Roughly(breach.Time)} to {Roughly(until)}"
            : $"From {Roughly(breach.Time)}";

    // Two digits, and 290 rather than 2.9e+02.
    private static string Roughly(double time) =>
        time == 0
            ? "t = 0"
            : $"t ≈ {Text.Short(double.Parse(Text.Short(time, 2), CultureInfo.InvariantCulture), 6)}";

    private static string Remedy(Breach breach, Simulation simulation)
    {
        string delta = $"δ = {Text.Short(simulation.Delta!.Value, 3)}";
        string refine = simulation.Spacing is null ? "more particles" : "a smaller spacing";
        string remedy = breach.Cause switch
        {
            Cause.TooFarApart =>
                $"The particles are further apart than {delta}, so their blobs no longer overlap. "
                    + $"Hold δ fixed (WithDelta) and take {refine}, so that the gaps stay below δ to the end.",
            Cause.Sheared =>
                $"The flow has sheared the particles, and blobs of {delta} no longer cover the gaps evenly. "
                    + $"Hold δ fixed (WithDelta) and take {refine}, or end the run earlier.",
            Cause.BadlySampled =>
                "The grid is too coarse for the initial density: the particles do not have its total mass. "
                    + "Take a smaller spacing.",
            _ =>
                $"The solution varies over distances as short as {delta}, as it does at an edge, on a ring or near blow-up. "
                    + $"Take {refine} and with it a smaller δ, which helps for as long as the solution is smooth.",
        };
        string step = simulation.Settings.Stepper.FixedStep is null
            ? ""
            : " A fixed step that is too long can also cause this: try Steppers.Auto() first.";
        return remedy + step + UnitHint(simulation);
    }

    private static string UnitHint(Simulation simulation)
    {
        Settings settings = simulation.Settings;
        if (settings.DeltaRule is not { } rule || settings.LengthScale is not null)
            return "";
        double radius =
            simulation.InitialParticles.Position.Max(axis => axis.Max() - axis.Min()) / 2;
        if (radius is 0 or (>= SmallRadius and <= LargeRadius))
            return "";
        return $" But first: the rule δ = {rule.Formula(false)} assumes lengths near 1, and the cloud's radius is {Text.Short(radius, 2)}. "
            + "Give the problem's own length (WithLengthScale).";
    }
}
