namespace BlobNotebooks;

/// <summary>
/// Chooses the spacing of the next grid. It follows a cloud that concentrates. For one that spreads
/// it stays as it was at first, until half of the bound on the count is used: a front can stay
/// sharp while the cloud grows.
/// </summary>
internal sealed class SpacingChoice
{
    // Each δ needs its own tables, so h moves in steps of 2^(1/4).
    private const double LevelsPerDoubling = 4;

    // The densest part of the cloud is found by weights ρ^8.
    private const int PeakSharpness = 8;

    // A grid this many times coarser than the densest particles have come to be would smear them.
    private const double MostSmearing = 1.5;

    // Blobs of a fixed size overlap well enough on a grid this many times finer.
    private const double LeastOverlap = 1.25;

    private readonly double firstSpacing;
    private readonly double? fixedDelta;
    private int level;

    public SpacingChoice(Simulation simulation, FlowMap map, int bound)
    {
        Simulation origin = simulation.Origin;
        firstSpacing = origin.Spacing!.Value;
        fixedDelta = origin.Settings.FixedDelta;
        (double stretchAtPeak, double volume) = Survey(map);
        FollowingSpacing =
            stretchAtPeak * (simulation.Generation?.FollowingSpacing ?? firstSpacing);

        int LevelFor(double count) =>
            (int)Math.Ceiling(LevelOf(Math.Pow(volume / count, 1.0 / map.Dimension)));
        int following = (int)Math.Round(LevelOf(FollowingSpacing));
        int spreading = Math.Max(0, LevelFor(bound / 2.0));
        if (fixedDelta is not null)
            (following, spreading) = (Math.Max(following, 0), 0);
        level = Math.Max(Math.Min(following, spreading), LevelFor(bound));
    }

    /// <summary>
    /// The first spacing, shrunk or stretched as the densest part of the cloud has been.
    /// </summary>
    public double FollowingSpacing { get; private init; }

    public double Spacing => firstSpacing * Math.Pow(2, level / LevelsPerDoubling);

    /// <summary>Why a grid of this spacing would do harm, or null.</summary>
    public StandBack? Objection
    {
        get
        {
            bool hasConcentrated = Math.Round(LevelOf(FollowingSpacing)) < 0;
            if (hasConcentrated && Spacing > MostSmearing * FollowingSpacing)
            {
                return fixedDelta is null
                    ? StandBack.Concentration
                    : StandBack.ConcentrationBelowDelta;
            }
            if (level > 0 && LeastOverlap * Spacing > fixedDelta)
                return StandBack.SpreadingBeyondDelta;
            return null;
        }
    }

    /// <summary>For when the count turns out to be over the bound.</summary>
    public void Coarsen() => level++;

    // How the densest part has been scaled, as a weighted geometric mean; and the cloud's volume.
    private static (double StretchAtPeak, double Volume) Survey(FlowMap map)
    {
        var ratios = new double[map.Slots.Length];
        var densities = new double[map.Slots.Length];
        foreach ((int i, int slot) in map.Slots.Index())
        {
            ratios[i] = map.VolumeRatio(map.GradientAt(slot));
            densities[i] = ratios[i] > 0 ? map.FirstDensities[slot] / ratios[i] : 0;
        }

        double peak = densities.Max();
        double weights = 0;
        double logStretches = 0;
        double cells = 0;
        foreach ((int i, int slot) in map.Slots.Index())
        {
            if (densities[i] > Resampling.NegligibleShare * peak)
                cells += ratios[i];
            if (densities[i] < peak / 2)
                continue;
            double weight = map.FirstDensities[slot] * Math.Pow(densities[i] / peak, PeakSharpness);
            weights += weight;
            logStretches +=
                weight * Math.Log(Scaling(map.GradientAt(slot), ratios[i], map.Dimension));
        }

        return (
            Math.Exp(logStretches / weights),
            cells * Geometry.Power(map.Spacing, map.Dimension)
        );
    }

    // The d-th root of the change in volume if it is alike on all axes, and all of it if it is on
    // one, as at a ring. Shear alone counts for nothing.
    private static double Scaling(Deformation gradient, double volumeRatio, int dimension)
    {
        (double least, double most) = gradient.Stretches(dimension);
        return volumeRatio < 1
            ? Math.Clamp(least, volumeRatio, 1)
            : Math.Clamp(most, 1, volumeRatio);
    }

    private double LevelOf(double spacing) => LevelsPerDoubling * Math.Log2(spacing / firstSpacing);
}
