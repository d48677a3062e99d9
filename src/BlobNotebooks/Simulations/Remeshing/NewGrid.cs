namespace BlobNotebooks;

/// <summary>The outcome of one remeshing: new particles for all species, or why not.</summary>
/// <param name="Simulation">That of the new particles; null if there is an objection.</param>
/// <param name="Errors">An estimate of what they did to each density, over its peak.</param>
/// <param name="Objection">Why they would do harm.</param>
internal sealed record NewGrid(Simulation? Simulation, double[] Errors, StandBack? Objection = null)
{
    // Samples that miss this much of the mass do not show the cloud.
    private const double MostMassDefect = 0.05;

    /// <param name="old">That of the present particles.</param>
    /// <param name="maps">One for each species.</param>
    /// <param name="bound">On the count.</param>
    /// <param name="team">It shares the work.</param>
    public static NewGrid For(Simulation old, FlowMap[] maps, int bound, Team team)
    {
        if (maps.Any(map => map.IsTooThin))
            return Refused(StandBack.TooFewParticles);
        CloudSurvey[] surveys = Array.ConvertAll(maps, CloudSurvey.Of);
        if (!surveys.All(survey => survey.ScaleAtPeak > 0))
            return Refused(StandBack.TooFewParticles);

        NewGrid Over(Func<CloudSurvey, CloudPart> choose)
        {
            CloudPart[] parts = [.. surveys.Select(choose)];
            double volume = parts.Sum(part => part.Volume);
            var choice = new SpacingChoice(old, maps.Zip(surveys), volume, bound);
            return Fit(old, maps, parts, choice, bound, team);
        }

        // A tail of negligible mass is let go before it can end the remeshing.
        NewGrid whole = Over(survey => survey.Whole);
        return whole.Objection is null ? whole : Over(survey => survey.WithoutTail);
    }

    private static NewGrid Refused(StandBack reason) => new(null, [], reason);

    // Coarsens the grid until its count is within the bound.
    private static NewGrid Fit(
        Simulation old,
        FlowMap[] maps,
        CloudPart[] parts,
        SpacingChoice choice,
        int bound,
        Team team
    )
    {
        Resampling? Resample(Simulation species, int k)
        {
            double mass = Resampling.Total(species.Origin.InitialParticles.Masses);
            return Resampling.Of(maps[k], choice.Spacing, parts[k].LeastShare, mass, team);
        }

        while (choice.Objection is null)
        {
            if (RunMemory.BytesFor(old.Settings, choice.Count) > Require.MemoryBudget)
                return Refused(StandBack.TooLittleMemory);
            Resampling[] fresh =
            [
                .. old
                    .Parts.Select(Resample)
                    .OfType<Resampling>()
                    .Where(one => one.MassDefect < MostMassDefect),
            ];
            if (fresh.Length < maps.Length)
                return Refused(StandBack.TooFewParticles);
            if (fresh.Sum(one => one.Particles.Count) <= bound)
                return Joined(old, fresh, choice);
            choice.Coarsen();
        }

        return Refused(choice.Objection.Value);
    }

    private static NewGrid Joined(Simulation old, Resampling[] fresh, SpacingChoice choice)
    {
        Particles particles = old.Settings.Species.IsEmpty
            ? fresh[0].Particles
            : Particles.Joined([.. fresh.Select(one => one.Particles)]);
        int number = (old.Generation?.Number ?? 0) + 1;
        return new(
            old.Remeshed(particles, choice.Spacing, number, choice.FollowingSpacing),
            [.. fresh.Select(one => Math.Max(one.Error, one.MassDefect))]
        );
    }
}
