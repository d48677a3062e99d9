using MathNet.Numerics;

namespace BlobNotebooks;

/// <summary>
/// Chooses the spacing of the next grid. It follows a cloud that concentrates. For one that spreads
/// it stays as it was at first, until half of the bound on the count is used: a front can stay
/// sharp while the cloud grows. All species share one δ, and so one spacing: the finest that any
/// needs.
/// </summary>
internal sealed class SpacingChoice
{
    // Each δ needs its own tables, so h moves in steps of 2^(1/4).
    private const double LevelsPerDoubling = 4;

    // A grid this many times coarser than the densest particles have come to be would smear them.
    private const double MostSmearing = 1.5;

    // Blobs of a fixed size overlap well enough on a grid this many times finer.
    private const double LeastOverlap = 1.25;

    private readonly double firstSpacing;
    private readonly double? fixedDelta;
    private readonly double volume;
    private readonly int dimension;

    // The following spacing of the species that a coarse grid would harm most.
    private readonly double neededSpacing = double.PositiveInfinity;

    // In a periodic box the spacing must divide this length, which divides every period.
    private readonly double? commonPeriod;
    private int level;

    /// <param name="simulation">That of the present particles.</param>
    /// <param name="species">The map and the survey of each.</param>
    /// <param name="volume">The volume that needs particles, summed over the species.</param>
    /// <param name="bound">On the count of them all.</param>
    public SpacingChoice(
        Simulation simulation,
        IEnumerable<(FlowMap Map, CloudSurvey Survey)> species,
        double volume,
        int bound
    )
    {
        Simulation origin = simulation.Origin;
        this.volume = volume;
        dimension = origin.Dimension;
        firstSpacing = origin.Spacing!.Value;
        fixedDelta = origin.Settings.FixedDelta;
        commonPeriod = origin.Settings.Box is { } box ? CommonPeriod(box, firstSpacing) : null;
        double before = simulation.Generation?.FollowingSpacing ?? firstSpacing;
        foreach ((FlowMap map, CloudSurvey survey) in species)
        {
            double own = survey.ScaleAtPeak * before;

            // A low peak may be on its way to be the highest. Diffusion keeps its own peaks wide.
            if (survey.ScaleAtNarrowPeak < 1 && !origin.Settings.HasDiffusion)
                own = Math.Min(own, survey.ScaleAtNarrowPeak * Math.Min(before, map.Spacing));
            FollowingSpacing = Math.Min(FollowingSpacing, own);

            // Particles that a vortex has sheared would be worse than a coarse grid.
            if (!map.KeepsVolume)
                neededSpacing = Math.Min(neededSpacing, own);
        }

        int LevelFor(double count) =>
            (int)Math.Ceiling(LevelOf(Math.Pow(volume / count, 1.0 / dimension)));
        int following = (int)Math.Round(LevelOf(FollowingSpacing));
        int spreading = Math.Max(0, LevelFor(bound / 2.0));
        if (fixedDelta is not null)
            (following, spreading) = (Math.Max(following, 0), 0);
        level = Math.Max(Math.Min(following, spreading), LevelFor(bound));
    }

    /// <summary>
    /// The first spacing, shrunk or stretched as the densest part of the cloud has been.
    /// </summary>
    public double FollowingSpacing { get; } = double.PositiveInfinity;

    /// <summary>About how many particles the grid will have.</summary>
    public double Count => volume / Geometry.Power(Spacing, dimension);

    public double Spacing =>
        commonPeriod is { } period ? period / Math.Max(1, Math.Round(period / Wanted)) : Wanted;

    private double Wanted => firstSpacing * Math.Pow(2, level / LevelsPerDoubling);

    /// <summary>Why a grid of this spacing would do harm, or null.</summary>
    public StandBack? Objection
    {
        get
        {
            if (level > 0 && LeastOverlap * Spacing > fixedDelta)
                return StandBack.SpreadingBeyondDelta;

            if (Wanted > 2 * commonPeriod)
                return StandBack.UnevenSpreading;

            if (Spacing <= MostSmearing * neededSpacing)
                return null;
            bool hasConcentrated = Math.Round(LevelOf(neededSpacing)) < 0;
            if (!hasConcentrated)
                return StandBack.UnevenSpreading;
            return fixedDelta is null ? StandBack.Concentration : StandBack.ConcentrationBelowDelta;
        }
    }

    /// <summary>For when the count turns out to be over the bound.</summary>
    public void Coarsen() => level++;

    private static double CommonPeriod(PeriodicBox box, double spacing)
    {
        long Cells(int axis) => (long)Math.Round(box.Lengths[axis] / spacing);
        return spacing * box.PeriodicAxes.Select(Cells).Aggregate(Euclid.GreatestCommonDivisor);
    }

    private double LevelOf(double spacing) => LevelsPerDoubling * Math.Log2(spacing / firstSpacing);
}
