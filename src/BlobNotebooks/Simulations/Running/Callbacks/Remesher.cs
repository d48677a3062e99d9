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
        Strain strain = Strain.Of(run.Simulation, run.State, run.Rate);

        // A cloud that is too thin shows no strain, so that is looked for at the start.
        StandBack? objection = null;
        if (run.Integrator.Control.Steps == 0 && Map().IsTooThin)
            objection = StandBack.TooFewParticles;
        else if (strain.IsTooLarge)
            objection = TryRemesh();
        if (objection is { } reason)
        {
            run.Watch.StandBack(new(run.Time, reason, bound));
            return;
        }

        if (strain.IsTooLarge)
            strain = Strain.Of(run.Simulation, run.State, run.Rate);

        // A fixed step is the user's to keep.
        if (run.Settings.Stepper.FixedStep is null)
            run.LimitStep(strain.TimeLeft);
    }

    private FlowMap Map() =>
        new(
            run.Simulation.Labels,
            run.State,
            carriesCompression: run.Simulation.Model.WhyNoDivergence is null
        );

    private StandBack? TryRemesh()
    {
        Simulation old = run.Simulation;
        FlowMap map = Map();
        if (map.IsTooThin)
            return StandBack.TooFewParticles;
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
