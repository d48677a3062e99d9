using System.Globalization;

namespace BlobNotebooks;

/// <summary>Puts a run's warnings into words: from what time, and which quantity.</summary>
internal static class Advice
{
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
        if (ledger.StoodBack is { } stoodBack)
        {
            string headline =
                $"From {Roughly(stoodBack.Time)} remeshing stood back, "
                + "and the run kept its particles.";
            yield return new(stoodBack.Time, headline, stoodBack.Explain());
        }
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
            $"The residual is an absolute speed, and {Text.Short(residual, 3)} "
                + $"is {Resolution.Percent(share)} of this problem's own. "
                + "Ask for a smaller one, or for one relative to the first: "
                + "RunToSteadyState(1e-4, relative: true, times)."
        );

    private static RunWarning OfPositions(
        Breach positions,
        ErrorLedger ledger,
        Simulation simulation
    )
    {
        double time = Math.Min(positions.Time, ledger.VelocityBreach?.Time ?? positions.Time);
        string headline =
            $"{Span(positions)} the positions cannot be trusted, nor anything made from them.";
        if (Roughly(time) != Roughly(positions.Time))
            headline += $" The velocities go wrong first, from {Roughly(time)}.";

        string size =
            $"The estimated error reaches {Resolution.Percent(positions.Worst)} "
            + "of the cloud's radius";
        if (ledger.DensityBreach is { } density)
            size += $", and {Resolution.Percent(density.Worst)} in the density";
        if (positions.Worst >= Resolution.LostFrom)
            size += "; the true error may be far larger";
        return new(time, headline, $"{size}. {Remedies.For(positions, simulation)}");
    }

    private static RunWarning OfDensity(Breach density, ErrorLedger ledger, Simulation simulation)
    {
        bool isCarried = simulation.Settings is { HasDiffusion: false, Remeshing: null };
        string quantity = isCarried ? "density along trajectories" : "density";
        string until = ledger.PositionBreach is { } positions
            ? $" until {Roughly(positions.Time)}"
            : "";
        return new(
            density.Time,
            $"{Span(density)} the {quantity} cannot be trusted.",
            $"Its estimated error reaches {Resolution.Percent(density.Worst)}. "
                + $"The positions hold{until}. {Remedies.For(density, simulation)}"
        );
    }

    private static RunWarning OfVelocity(Breach velocity, ErrorLedger ledger, Simulation simulation)
    {
        bool sharesCause = velocity.Cause == ledger.DensityBreach?.Cause;
        string remedy = sharesCause
            ? "The cause and the remedy are those of the density."
            : Remedies.For(velocity, simulation);
        return new(
            velocity.Time,
            $"{Span(velocity)} the velocities cannot be trusted.",
            $"Their estimated error reaches {Resolution.Percent(velocity.Worst)}, "
                + $"but has not moved the particles far. {remedy}"
        );
    }

    private static string Span(Breach breach) =>
        breach.Until is { } until
            ? $"From {Roughly(breach.Time)} to {Roughly(until)}"
            : $"From {Roughly(breach.Time)}";

    // Two digits, and 290 rather than 2.9e+02.
    private static string Roughly(double time)
    {
        double rounded = double.Parse(Text.Short(time, 2), CultureInfo.InvariantCulture);
        return time == 0 ? "t = 0" : $"t ≈ {Text.Short(rounded, 6)}";
    }
}
