namespace BlobNotebooks;

/// <summary>Shows the user's observers the state after each accepted step.</summary>
internal sealed class Observers(ActiveRun run) : StepCallback
{
    public static Observers? For(ActiveRun run) => run.Settings.Observers.IsEmpty ? null : new(run);

    public override RunStatus? AfterStep()
    {
        Snapshot snapshot = run.SnapshotOf(run.Integrator.Now);
        foreach (Action<Snapshot> observer in run.Settings.Observers)
        {
            FunctionFailure.Guard("The observer of WithObserver", run.Time, () =>
            {
                observer(snapshot);
                return true;
            });
        }

        return null;
    }
}

public sealed partial class Simulation
{
    /// <summary>
    /// Calls a function with the state after each accepted step. That changes no bit of the run.
    /// Each call adds one more.
    /// </summary>
    public Simulation WithObserver(Action<Snapshot> observer)
    {
        ArgumentNullException.ThrowIfNull(observer);
        return new(Settings with { Observers = Settings.Observers.Add(observer) }, this);
    }
}
