namespace BlobNotebooks;

/// <summary>Tells of the start, and of every step.</summary>
internal sealed class ProgressReports(ActiveRun run, Action<RunProgress> report) : StepCallback
{
    private readonly double start = run.Time;

    public override void BeforeRun() => Report();

    public override RunStatus? AfterStep()
    {
        Report();
        return null;
    }

    private void Report()
    {
        double end = run.Outputs.LastTime;
        double fraction = end > start ? (run.Time - start) / (end - start) : 1;
        string time = $"t = {Text.Short(run.Time)} of {Text.Short(end)}";
        string particles = $"{Text.Count(run.State.ParticleCount)} particles";
        string steps = $"{Text.Count(run.Integrator.Control.Steps)} steps";
        report(new(fraction, $"{time}, {particles}, {steps}"));
    }
}
