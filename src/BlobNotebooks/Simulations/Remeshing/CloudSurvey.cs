namespace BlobNotebooks;

/// <summary>The part of a cloud whose density is above a share of its peak.</summary>
internal readonly record struct CloudPart(double Volume, double LeastShare);

/// <summary>How a cloud has changed since its particles were on their grid.</summary>
/// <param name="Whole">All of it that needs particles.</param>
/// <param name="WithoutTail">The same, less its thinnest part, which has a negligible mass.</param>
/// <param name="ScaleAtPeak">The factor by which lengths have changed at its densest part.</param>
/// <param name="ScaleAtNarrowPeak">
/// The least such factor at any peak that is only a few cells wide, however low it is.
/// </param>
internal readonly record struct CloudSurvey(
    CloudPart Whole,
    CloudPart WithoutTail,
    double ScaleAtPeak,
    double ScaleAtNarrowPeak
)
{
    // The densest part is found by weights ρ^8.
    private const int PeakSharpness = 8;

    // A peak is narrow if its second difference is this share of its height, as for a Gaussian with
    // σ = 3 h.
    private const double NarrowFrom = 0.1;

    public static CloudSurvey Of(FlowMap map)
    {
        int[] slots = map.Slots;
        double[] volumes = Array.ConvertAll(slots, slot => map.VolumeRatio(map.GradientAt(slot)));
        double[] masses = Array.ConvertAll(slots, slot => Math.Abs(map.FirstDensities[slot]));
        double[] densities = [.. masses.Zip(volumes, (m, volume) => volume > 0 ? m / volume : 0)];

        // Particles of a far tail can merge, and have any density. They make no peak, and nor
        // do the ripples of interpolation.
        double negligible = Math.Max(
            FlowMap.NegligibleMass * masses.Max(),
            TopOfTail(masses, masses)
        );
        double peak = densities.Where((_, i) => masses[i] >= negligible).Max();
        double weights = 0;
        double logVolumes = 0;
        double atNarrowPeak = 1;
        for (int i = 0; i < slots.Length; i++)
        {
            if (masses[i] < negligible || densities[i] == 0)
                continue;
            if (volumes[i] < 1 && IsNarrowPeak(map, slots[i]))
                atNarrowPeak = Math.Min(atNarrowPeak, Narrowing(map, slots[i], volumes[i]));
            double share = densities[i] / peak;
            if (share < 0.5)
                continue;
            double weight = masses[i] * Math.Pow(share, PeakSharpness);
            weights += weight;
            logVolumes += weight * Math.Log(volumes[i]);
        }

        int d = map.Dimension;
        CloudPart Above(double share)
        {
            double cells = volumes.Where((_, i) => densities[i] > share * peak).Sum();
            return new(cells * Geometry.Power(map.Spacing, d), share);
        }

        double tail = TopOfTail(densities, masses) / peak;
        return new(
            Above(Resampling.NegligibleShare),
            Above(Math.Clamp(tail, Resampling.NegligibleShare, FlowMap.NegligibleMass)),
            Math.Exp(logVolumes / (weights * d)),
            atNarrowPeak
        );
    }

    // Half of the value below which the particles together have a negligible mass. The half leaves
    // room for a plateau's rounding.
    private static double TopOfTail(double[] values, double[] masses)
    {
        (double[] rising, double[] theirMasses) = ([.. values], [.. masses]);
        Array.Sort(rising, theirMasses);
        double left = FlowMap.NegligibleMass * masses.Sum();
        int k = 0;
        while (theirMasses[k] < left)
            left -= theirMasses[k++];
        return rising[k] / 2;
    }

    private static bool IsNarrowPeak(FlowMap map, int slot)
    {
        // The points of a plateau differ by rounding.
        const double Level = 1e-9;

        int sign = Math.Sign(map.FirstDensities[slot]);
        double height = sign * map.FirstDensities[slot];
        double Drop(int axis, int steps) =>
            height - sign * map.FirstDensities[map.Grid.Walk(slot, axis, steps)];

        // A peak may have two equal points at its top. The edge of a plateau is no peak.
        bool Falls(int axis, int way) =>
            Drop(axis, way) > Level * height
            || (Drop(axis, way) >= -Level * height && Drop(axis, 2 * way) > Level * height);

        double curvature = 0;
        for (int axis = 0; axis < map.Dimension; axis++)
        {
            if (!Falls(axis, 1) || !Falls(axis, -1))
                return false;
            curvature = Math.Max(curvature, Drop(axis, 1) + Drop(axis, -1));
        }

        return curvature > NarrowFrom * height;
    }

    // All of the loss of volume may be in one direction, as at a ring. Shear alone counts for
    // nothing.
    private static double Narrowing(FlowMap map, int slot, double volume) =>
        Math.Clamp(map.GradientAt(slot).LeastStretch(map.Dimension), volume, 1);
}
