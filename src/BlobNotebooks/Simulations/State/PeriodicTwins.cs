namespace BlobNotebooks;

/// <summary>
/// Puts in one place the points that were given whole periods apart. Wrapping 1.1 into the unit box
/// misses 0.1 by a rounding, across which a bare singular kernel would act.
/// </summary>
internal static class PeriodicTwins
{
    // Of the period. It is the rounding of a coordinate that lies some hundreds of periods away.
    private const double Rounding = 1e-13;

    /// <summary>Each point at the place of the first of its twins.</summary>
    public static ParticleState Join(ParticleState state, Settings settings)
    {
        if (settings is not { Mollifier: null, Box: { } box })
            return state;

        ParticleState rounded = state.With(box.Placed(state.Coordinates, state.Dimension));
        foreach (int axis in box.PeriodicAxes)
            EvenOut(rounded.Axis(axis), box.Lengths[axis]);
        ParticleState joined = state.Copy();
        new Coincidence(rounded).UniteAxes(joined);
        return joined;
    }

    public static Particles Join(Particles particles, Settings settings)
    {
        double[] joined = Join(ParticleState.OfPositions(particles, []), settings).Values;
        return joined.SequenceEqual(particles.Coordinates) ? particles : Moved(particles, joined);
    }

    public static double[] Tracers(Particles particles, Settings settings)
    {
        if (settings.Tracers.Length == 0)
            return [];
        ParticleState all = Join(ParticleState.OfPositions(particles, settings.Tracers), settings);
        return Points.Flatten(all.AxesOf(all.Tracers));
    }

    private static Particles Moved(Particles particles, double[] coordinates)
    {
        Particles moved = particles.At(coordinates);
        if (particles.Parts is not { } parts)
            return moved;

        int end = 0;
        Particles Next(Particles part)
        {
            int first = end;
            end += part.Count;
            return part.At(moved.Slice(first..end).Coordinates);
        }

        return Particles.Joined(Array.ConvertAll(parts, Next));
    }

    // Gives one value to the coordinates that differ only by rounding, also across the box's side.
    private static void EvenOut(Span<double> x, double period)
    {
        double tolerance = Rounding * period;
        int[] order = [.. Enumerable.Range(0, x.Length)];
        Array.Sort(x.ToArray(), order);
        double least = x[order[0]];
        double shared = least;
        foreach (int i in order)
        {
            if (x[i] - shared > tolerance)
                shared = x[i];
            x[i] = least + period - shared <= tolerance ? least : shared;
        }
    }
}
