namespace BlobNotebooks;

/// <summary>What most likely made an error grow.</summary>
internal enum Cause
{
    /// <summary>The solution varies over distances as short as δ.</summary>
    TooSharp,

    /// <summary>Neighbouring particles are further apart than δ.</summary>
    TooFarApart,

    /// <summary>A rotating flow has sheared the grid of particles.</summary>
    Sheared,

    /// <summary>The grid does not give the initial density its mass.</summary>
    BadlySampled,

    /// <summary>Mass should diffuse through a region that has next to no particles.</summary>
    ThinRegion,

    /// <summary>For that reason, a state of rest has the wrong mass in each well.</summary>
    WrongShares,

    /// <summary>The blobs are wide beside the cloud, and yet there are gaps between them.</summary>
    TooSharpAndApart,
}

/// <summary>
/// When an estimate passed the limit for a warning, why, the most it reached, and when it was below
/// again.
/// </summary>
internal sealed record Breach(double Time, Cause Cause, double Worst, double? Until = null)
{
    /// <summary>The species with the most that it reached; null if there are none.</summary>
    public string? Species { get; init; }

    /// <summary>Where an error of the density was largest then.</summary>
    public double[]? Place { get; init; }
}

/// <summary>Keeps the record of the estimates that have passed the limit.</summary>
/// <param name="before">The ledger at the last check.</param>
/// <param name="after">That at this one.</param>
/// <param name="settings">The run's.</param>
/// <param name="isReplay">Whether nothing is known of the time between.</param>
internal sealed class Breaches(
    ErrorLedger before,
    ErrorLedger after,
    Settings settings,
    bool isReplay
)
{
    // An error that has gone again is forgotten if it stayed this near the limit. The sum of
    // blobs often starts 1% or 2% off a narrow density, and is far better a moment later.
    private const double ForgottenBelow = 3 * Resolution.WarnFrom;

    public ErrorLedger Updated()
    {
        static bool IsSlight(Breach breach) => breach.Worst < ForgottenBelow;

        // What an error of the positions leaves behind is in the later estimates.
        bool IsUnseen(Breach breach) =>
            breach.Until is null && after.LastSnapshotTime < breach.Time;

        Breach? velocity = Present(errors => errors.Velocity, CauseOfVelocity);
        Breach? position = Present(errors => errors.Position, CauseOfPosition);
        Breach? density = Present(errors => errors.Density ?? 0, CauseOfDensity);

        // With diffusion, a density that was only slightly off until the positions failed fails
        // with them.
        Breach? earlierDensity = before.DensityBreach;
        bool positionsFail =
            settings.HasDiffusion && before.PositionBreach is null && position is not null;
        if (positionsFail && earlierDensity is not null && IsSlight(earlierDensity))
            earlierDensity = earlierDensity with { Time = position!.Time };
        return after with
        {
            VelocityBreach = Joined(before.VelocityBreach, velocity, IsSlight),
            PositionBreach = Joined(before.PositionBreach, position, IsUnseen),
            DensityBreach = Joined(earlierDensity, density, IsSlight),
        };
    }

    private static double[]? PlaceOfDensityError(SpeciesError errors) =>
        errors.Finding?.Density is { } found && found.Size > errors.Reading.BlobError
            ? found.Place
            : errors.Reading.Place;

    // It is rounded to about a tenth of δ.
    private double[]? InDomain(double[]? place)
    {
        if (place is null)
            return null;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(settings.Delta!.Value)) - 1);
        place = settings.Domain?.Placed(place, place.Length) ?? place;
        return Array.ConvertAll(place, x => 0 + unit * Math.Round(x / unit));
    }

    // That of the worst species, if it is over the limit now.
    private Breach? Present(Func<SpeciesError, double> size, Func<SpeciesError, Cause> cause)
    {
        (int index, SpeciesError worst) = after.Species.Index().MaxBy(one => size(one.Item));
        double to = size(worst);
        if (to < Resolution.WarnFrom)
            return null;

        // By a straight line, which errs on the early side, as errors grow faster and faster.
        double from = before.Species.Max(size);
        bool hasCrossed = !isReplay && from < Resolution.WarnFrom;
        double share = hasCrossed ? (Resolution.WarnFrom - from) / (to - from) : 0;
        return new(before.Time + share * (after.Time - before.Time), cause(worst), to)
        {
            Species = settings.Species.IsEmpty ? null : settings.Species[index].Name,
            Place = InDomain(PlaceOfDensityError(worst)),
        };
    }

    private Breach? Joined(Breach? earlier, Breach? present, Func<Breach, bool> isForgotten)
    {
        if (earlier is null)
            return present;
        if (present is null && isForgotten(earlier))
            return null;
        if (present is null)
            return earlier with { Until = earlier.Until ?? after.Time };
        if (present.Worst <= earlier.Worst)
            return earlier with { Until = null };

        // With diffusion, a lack of particles outweighs whatever began the error.
        bool outweighs = present.Cause is not (Cause.TooSharp or Cause.BadlySampled);
        return present with
        {
            Time = earlier.Time,
            Cause = settings.HasDiffusion && outweighs ? present.Cause : earlier.Cause,
        };
    }

    private Cause CauseOfVelocity(SpeciesError errors) =>
        errors.Reading.SpeedErrorFromMass > errors.Reading.SpeedError / 2
            ? Cause.BadlySampled
            : CauseInField();

    private Cause CauseOfPosition(SpeciesError errors)
    {
        if (errors.Finding is not { } finding)
            return CauseOfVelocity(errors);
        bool isFromMass = errors.Reading.DensityErrorFromMass > finding.Position;
        return isFromMass ? Cause.BadlySampled : finding.Cause ?? CauseInField();
    }

    private Cause CauseOfDensity(SpeciesError errors)
    {
        if (errors.Reading.DensityErrorFromMass > errors.Density / 2)
            return Cause.BadlySampled;
        bool isFromPositions = errors.Finding?.Density.Size > errors.Density / 2;
        return isFromPositions ? errors.Finding!.Cause ?? CauseInField() : CauseInField();
    }

    private Cause CauseInField()
    {
        // Gaps that are only those of the first grid, and about δ, have not grown too wide.
        double spacing = settings.GridSpacing ?? 0;
        bool isFirstGrid = spacing <= settings.Delta && after.Gap < Strain.Limit * spacing;
        if (after.Gap > settings.Delta && !isFirstGrid)
            return Cause.TooFarApart;
        bool wasFineAtFirst = after.Time > 0 && before.VelocityBreach is not { Time: 0 };
        bool onlyShears = settings.Turn.Cosine == 0 && !settings.HasDiffusion;
        return onlyShears && wasFineAtFirst ? Cause.Sheared : Cause.TooSharp;
    }
}
