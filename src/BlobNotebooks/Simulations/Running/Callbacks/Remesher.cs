namespace BlobNotebooks;

/// <summary>
/// Replaces the particles once the flow has deformed their grid too far, and keeps a step from
/// going far past that.
/// </summary>
internal sealed class Remesher(ActiveRun run, Remeshing setting) : StepCallback
{
    private readonly int bound = setting.BoundFor(run.Simulation.Origin.InitialParticles);

    public static Remesher? For(ActiveRun run) =>
        run.Settings.Remeshing is { } setting ? new(run, setting) : null;

    public override RunStatus? BeforeStep()
    {
        TimeSpan start = run.Elapsed;
        RunStatus? stop = run.Watch.Ledger.StoodBack is null ? RemeshIfDue() : null;
        run.RemeshingTime += run.Elapsed - start;
        return stop ?? run.Outputs.StopIfOutOfRoom();
    }

    private RunStatus? RemeshIfDue()
    {
        Strain strain = Strain.Of(run.Simulation, run.State, run.Rate);
        bool hasFixedStep = run.Settings.Stepper.FixedStep is not null;

        // A cloud that is too thin shows no strain, so that is looked for at the start.
        if (run.Integrator.Control.Steps == 0 && Maps().Any(map => map.IsTooThin))
            return Stop(StandBack.TooFewParticles);

        if (strain.IsTooLarge)
        {
            NewGrid grid = NewGrid.For(run.Simulation, Maps(), bound, run.Team);
            if (grid.Objection is { } reason)
            {
                bool isFromStep =
                    reason == StandBack.TooFewParticles && hasFixedStep && strain.IsFarTooLarge;
                return Stop(isFromStep ? StandBack.StepTooLong : reason);
            }

            if (run.Replace(grid.Simulation!) is { } failure)
                return failure;
            run.Watch.AddRemeshingErrors(grid.Errors);
            strain = Strain.Of(run.Simulation, run.State, run.Rate);
        }

        // A fixed step is the user's to keep.
        if (!hasFixedStep)
            run.LimitStep(strain.TimeLeft);
        return null;
    }

    // Only the remeshing stops. The run goes on.
    private RunStatus? Stop(StandBack reason)
    {
        run.Watch.StandBack(new(run.Time, reason, bound));
        return null;
    }

    // One for each species.
    private FlowMap[] Maps()
    {
        bool carriesCompression = run.Simulation.Model.WhyNoDivergence is null;
        return
        [
            .. run.Simulation.Parts.Zip(run.Simulation.Split(run.State), (part, state) =>
                new FlowMap(part.Labels, state, carriesCompression, run.Cancellation)
            ),
        ];
    }
}
