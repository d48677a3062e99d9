namespace BlobNotebooks;

/// <summary>Ends a run once its residual is at most a limit.</summary>
internal sealed class Steadiness(ActiveRun run) : StepCallback
{
    // Shares of the time that is left. No round ones, at which a periodic term could vanish again.
    private static readonly double[] LaterTimes = [0.0137, 0.382, 0.859];

    private double Limit => run.SteadyResidual!.Value;

    public static Steadiness? For(ActiveRun run) => run.SteadyResidual is null ? null : new(run);

    public override RunStatus? BeforeStep()
    {
        double residual = run.Residual;
        if (residual <= Limit && StaysAtRest())
            return run.Status(StopReason.Steady, $"the residual is {Text.Short(residual, 3)}");
        return null;
    }

    public override RunStatus AtEnd()
    {
        string residual = $"the residual is {Text.Short(run.Residual, 3)}";
        string why =
            run.Residual <= Limit
                ? "but a term would move the particles at another time"
                : $"and was to be at most {Text.Short(Limit)}";
        return BeforeStep() ?? run.Status(StopReason.NotSteady, $"{residual}, {why}");
    }

    // A user's term may depend on the time, and be at rest only for this instant.
    private bool StaysAtRest()
    {
        if (!run.Settings.UsersTerms.Any())
            return true;
        var field = new VelocityField(run.Simulation.Model, run.Cancellation);
        ParticleState state = run.State;
        var particles = new Particles(Points.Flatten(state.AxesOf(state.Particles)), state.Masses);

        // With no time left, it looks back instead.
        double span = run.Outputs.AreLeft
            ? run.Outputs.LastTime - run.Time
            : -LaterTimes[0] * run.Time;
        IEnumerable<double> times = LaterTimes.Select(share => run.Time + share * span);
        bool IsAtRestAt(double time) =>
            Moments.RootMeanSquare(field.Evaluate(time, particles).Velocity, state.Masses) <= Limit;
        return times.Concat(run.Outputs.TimesLeft).All(IsAtRestAt);
    }
}

public sealed partial class Simulation
{
    /// <summary>
    /// Makes every run of this simulation end as <see cref="RunToSteadyState(double, double[])"/>
    /// does. That also serves sweeps, run files and checkpoints.
    /// </summary>
    /// <param name="residual">The limit for <see cref="Snapshot.Residual"/>.</param>
    /// <param name="relative">
    /// If true, the limit is that share of the residual at t = 0. If false, it is a speed.
    /// </param>
    public Simulation UntilSteady(double residual, bool relative = false) =>
        new(Settings with { Steady = SteadyGoal.Checked(residual, relative) }, this);
}
