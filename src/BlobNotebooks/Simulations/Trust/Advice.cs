using System.Globalization;

namespace BlobNotebooks;

/// <summary>Puts a run's warnings into words: from what time, and which quantity.</summary>
internal static class Advice
{
    private const string PositionsAreLost =
        "the positions cannot be trusted, nor anything made from them";

    public static IEnumerable<RunWarning> From(ErrorLedger ledger, Simulation simulation)
    {
        // Wrong positions spoil everything, so while they last one warning says it all.
        RunWarning? ofPositions = ledger.PositionBreach is { } positions
            ? OfPositions(positions, ledger, simulation)
            : null;
        bool IsCovered(Breach other) =>
            other.Time >= ofPositions?.Time
            && (ledger.PositionBreach!.Until is not { } until || other.Until <= until);
        if (ledger.DensityBreach is { } density && !IsCovered(density))
            yield return OfDensity(density, ledger, simulation);
        if (ofPositions is not null)
            yield return ofPositions;
        if (ledger.VelocityBreach is { } velocity && !IsCovered(velocity))
            yield return OfVelocity(velocity, ledger, simulation);
        if (ledger.StoodBack is { } stoodBack)
        {
            string headline =
                $"From {Roughly(stoodBack.Time)} remeshing stood back, "
                + "and the run kept its particles.";
            yield return new(stoodBack.Time, headline, stoodBack.Explain());
        }
    }

    /// <summary>For a state that descent has found; null if it is resolved.</summary>
    public static RunWarning? OfEquilibrium(ErrorLedger ledger, Simulation simulation)
    {
        Breach? worst = ledger.PositionBreach ?? ledger.DensityBreach ?? ledger.VelocityBreach;
        if (worst is null)
            return null;
        string headline = $"This is an equilibrium of the blobs, but {Doubted(ledger)}.";
        string errors = $"The estimated errors are {ledger.ToResolution().Errors}";
        string place = worst == ledger.DensityBreach ? Near(worst) : "";
        string where = $"{InSpecies(worst)}{place}" is { Length: > 0 } text
            ? $", at worst{text}"
            : "";
        return new(
            time: 0,
            headline,
            $"{errors}{where}. {new Remedies(simulation, isDescent: true).For(worst)}"
        );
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
        string headline = $"{Span(positions)} {PositionsAreLost}.";
        if (Roughly(time) != Roughly(positions.Time))
            headline += $" The velocities go wrong first, from {Roughly(time)}.";

        // With diffusion the density fails with the positions, and a little earlier is no news.
        const double LittleEarlier = 0.5;
        double ofDensity = ledger.DensityBreach?.Time ?? time;
        if (simulation.Settings.HasDiffusion && ofDensity >= LittleEarlier * time)
            time = Math.Min(time, ofDensity);

        string measure = simulation.Settings.HasDiffusion
            ? "in the cloud's shape and moments"
            : "of the cloud's radius";
        string size = $"The estimated {Reached(positions)} {measure}";
        if (ledger.DensityBreach is { } density)
            size += $", and {Resolution.Percent(density.Worst)} in the density{Near(density)}";
        if (positions.Worst >= Resolution.LostFrom)
            size += "; the true error may be far larger";
        return new(time, headline, $"{size}. {RemedyFor(positions, ledger, simulation)}");
    }

    private static RunWarning OfDensity(Breach density, ErrorLedger ledger, Simulation simulation)
    {
        bool isCarried = simulation.Settings is { HasDiffusion: false, Remeshing: null };
        string quantity = isCarried ? "density along trajectories" : "density";
        string positions = ledger.PositionBreach switch
        {
            null => "The positions hold.",
            { Until: { } until } => $"The positions hold again from {Roughly(until)}.",
            var breach => $"The positions hold until {Roughly(breach.Time)}.",
        };
        return new(
            density.Time,
            $"{Span(density)} the {quantity} cannot be trusted.",
            $"Its estimated {Reached(density)}{Near(density)}. "
                + $"{positions} {RemedyFor(density, ledger, simulation)}"
        );
    }

    private static RunWarning OfVelocity(Breach velocity, ErrorLedger ledger, Simulation simulation)
    {
        bool sharesCause = velocity.Cause == ledger.DensityBreach?.Cause;
        string remedy = sharesCause
            ? "The cause and the remedy are those of the density."
            : RemedyFor(velocity, ledger, simulation);
        return new(
            velocity.Time,
            $"{Span(velocity)} the velocities cannot be trusted.",
            $"Their estimated {Reached(velocity)}, "
                + $"but has not moved the particles far. {remedy}"
        );
    }

    // With diffusion the density is made from the positions, so nothing helps it until they are
    // right.
    private static string RemedyFor(Breach breach, ErrorLedger ledger, Simulation simulation)
    {
        var remedies = new Remedies(simulation, isDescent: false);
        Breach? positions = ledger.PositionBreach is { Until: null } lasting ? lasting : null;
        if (!simulation.Settings.HasDiffusion || positions is null || positions == breach)
            return remedies.For(breach);
        return $"Mend their failure first. {remedies.For(positions)}";
    }

    private static string Doubted(ErrorLedger ledger)
    {
        const string Claim = "cannot be trusted as";
        if (ledger.PositionBreach is not null)
            return $"{Claim} one of the equation: {PositionsAreLost}";
        string quantity = ledger.DensityBreach is null ? "velocities" : "density";
        return $"its {quantity} {Claim} the equation's. The positions hold";
    }

    private static string Reached(Breach breach) =>
        $"error{InSpecies(breach)} reaches {Resolution.Percent(breach.Worst)}";

    private static string InSpecies(Breach breach) =>
        breach.Species is { } name ? $" in the species {Text.Quoted(name)}" : "";

    private static string Near(Breach density)
    {
        if (density.Place is not { } place)
            return "";
        string[] coordinates = Array.ConvertAll(place, x => Text.Short(x, 6));
        return place.Length == 1
            ? $" near x = {coordinates[0]}"
            : $" near ({string.Join(", ", coordinates)})";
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
