namespace BlobNotebooks;

/// <summary>
/// Replaces the particles once the flow has deformed their grid too far, and keeps a step from
/// going far past that.
/// </summary>
internal sealed class Remesher(ActiveRun run, Remeshing setting) : StepCallback
{
    // Samples that miss this much of the mass do not show the cloud.
    private const double MostMassDefect = 0.05;

    private readonly int bound = setting.BoundFor(run.Simulation.Origin.InitialParticles);

    public static Remesher? For(ActiveRun run) =>
        run.Settings.Remeshing is { } setting ? new(run, setting) : null;

    public override RunStatus? BeforeStep()
    {
        TimeSpan start = run.Elapsed;
        RemeshIfDue();
        run.RemeshingTime += run.Elapsed - start;
        return null;
    }

    private void RemeshIfDue()
    {
        if (run.Watch.Ledger.StoodBack is not null)
            return;
        Strain strain = Strain.Of(run.Simulation.Labels, run.State, run.Rate);
        if (strain.Largest >= Strain.Limit)
        {
            if (TryRemesh() is { } objection)
            {
                run.Watch.StandBack(new(run.Time, objection, bound));
                return;
            }

            strain = Strain.Of(run.Simulation.Labels, run.State, run.Rate);
        }

        // A fixed step is the user's to keep.
        if (run.Settings.Stepper.FixedStep is null)
            run.LimitStep(strain.TimeLeft);
    }

    private StandBack? TryRemesh()
    {
        Simulation old = run.Simulation;
        var map = new FlowMap(
            old.Labels,
            run.State,
            carriesCompression: old.Model.WhyNoDivergence is null
        );
        var choice = new SpacingChoice(old, map, bound);
        double mass = Resampling.Total(old.Origin.InitialParticles.Masses);
        while (choice.Objection is null)
        {
            Resampling? fresh = Resampling.Of(map, choice.Spacing, mass, run.Team);
            if (fresh is not { MassDefect: < MostMassDefect })
                return StandBack.TooFewParticles;
            if (fresh.Particles.Count <= bound)
            {
                int number = (old.Generation?.Number ?? 0) + 1;
                run.Replace(
                    old.Remeshed(fresh.Particles, choice.Spacing, number, choice.FollowingSpacing)
                );
                run.Watch.AddRemeshingError(Math.Max(fresh.Error, fresh.MassDefect));
                return null;
            }

            choice.Coarsen();
        }

        return choice.Objection;
    }
}
