namespace BlobNotebooks;

/// <summary>
/// New particles on a regular grid, with the mass and the centre of the old ones.
/// </summary>
/// <param name="Particles">They have the masses ρ h^d.</param>
/// <param name="Error">An estimate of what this did to the density, over its peak.</param>
/// <param name="MassDefect">
/// The share of the mass that the samples missed, before that was mended.
/// </param>
internal sealed record Resampling(Particles Particles, double Error, double MassDefect)
{
    /// <summary>
    /// A density below this share of the peak gets no particle. Tails would otherwise grow by a
    /// cell at each remeshing.
    /// </summary>
    public const double NegligibleShare = 1e-10;

    private const int PointsPerTask = 2048;

    /// <summary>
    /// Particles where the density is above a share of its peak. Null if the grid is so coarse that
    /// it misses the cloud.
    /// </summary>
    public static Resampling? Of(
        FlowMap map,
        double spacing,
        double leastShare,
        double mass,
        Team team
    )
    {
        var cover = new GridCover(map, spacing / map.Spacing);
        GridIndex[] covered = cover.SortedIndices();
        DensitySample[] all = Sample(map, cover, covered, spacing, team);
        double peak = all.Select(sample => Math.Abs(sample.Density)).DefaultIfEmpty().Max();
        int[] kept =
        [
            .. Enumerable
                .Range(0, all.Length)
                .Where(k => Math.Abs(all[k].Density) > leastShare * peak),
        ];
        if (kept.Length == 0)
            return null;
        GridIndex[] indices = Array.ConvertAll(kept, k => cover.InBox(covered[k]));
        DensitySample[] samples = Array.ConvertAll(kept, k => all[k]);

        double volume = Geometry.Power(spacing, map.Dimension);
        ParticleState old = map.Arms();
        double defect =
            (mass - Total(samples.Select(sample => sample.Density)) * volume)
            / old.Masses.Sum(Math.Abs);
        double[] arms = Lattice.Positions(indices, map.Dimension, spacing, offset: 0);
        double[] densities = MassRepair.Densities(
            samples,
            arms,
            map.Box is null ? old : null,
            volume,
            mass
        );
        map.Cancellation.ThrowIfCancellationRequested();
        double[] masses = Array.ConvertAll(densities, density => density * volume);
        double[] positions = Centred(arms, masses, map);
        double error = samples.Max(sample => sample.Error) / peak;
        return new(new(positions, masses, densities, indices), error, Math.Abs(defect));
    }

    /// <summary>A sum whose rounding does not grow with the count.</summary>
    public static double Total(IEnumerable<double> values)
    {
        CompensatedSum sum = default;
        foreach (double value in values)
            sum.Add(value);
        return sum.Value;
    }

    private static DensitySample[] Sample(
        FlowMap map,
        GridCover cover,
        GridIndex[] indices,
        double spacing,
        Team team
    )
    {
        var samples = new DensitySample[indices.Length];
        double cells = Geometry.Power(spacing / map.Spacing, map.Dimension);
        void SampleSome(int task)
        {
            var inverter = new MapInverter(map);
            int end = Math.Min(indices.Length, (task + 1) * PointsPerTask);
            for (int k = task * PointsPerTask; k < end; k++)
            {
                GridIndex index = indices[k];
                DensitySample sample = inverter.Sample(cover.PointAt(index), cover.SlotNear(index));
                samples[k] = sample.WithinSupply(cells);
            }
        }

        team.Run(SampleSome, (indices.Length + PointsPerTask - 1) / PointsPerTask);
        return samples;
    }

    // The grid is moved as a whole, by far less than a spacing, to keep the centre of mass. With
    // both signs, or in a periodic box, there is none to keep.
    private static double[] Centred(double[] gridPoints, double[] masses, FlowMap map)
    {
        int d = map.Dimension;
        bool hasCentre = !map.IsSigned && map.Box is null;
        double[] arms = hasCentre ? new Moments(masses, d).Arms(gridPoints) : gridPoints;
        var positions = new ParticleState(d, masses, masses.Length, arms);
        for (int axis = 0; axis < d; axis++)
        {
            double centre = map.Box?.Wrap(axis, map.Centre[axis]) ?? map.Centre[axis];
            foreach (ref double x in positions.Axis(axis))
                x += centre;
        }

        return arms;
    }
}
