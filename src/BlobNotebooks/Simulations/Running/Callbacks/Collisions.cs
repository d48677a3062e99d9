namespace BlobNotebooks;

/// <summary>
/// Keeps steps from carrying particles through each other, and ends the run when two meet at a
/// non-zero speed.
/// </summary>
internal sealed class Collisions(ActiveRun run, EncounterWatch watch) : StepCallback
{
    // Each step goes this share of the way to the meeting, which leaves room for the pair to speed
    // up.
    private const double ShareOfWait = 0.75;

    private RunStatus? nearCollision;

    public override RunStatus? BeforeStep()
    {
        nearCollision = null;
        if (watch.Soonest is not { } pair)
            return null;
        run.LimitStep(ShareOfWait * pair.Wait);

        double until = run.Outputs.NextTime;
        bool canCollide =
            run.Simulation.Model.Encounter == Encounter.Collision && !pair.HasMasslessPoint;
        if (canCollide && (pair.IsLostInRounding || pair.MeetsShortlyBefore(until)))
        {
            string who = Text.Of($"particle {pair.First} met particle {pair.Second}");
            nearCollision = new(StopReason.Collision, Math.Min(until, run.Time + pair.Wait), who);
        }

        return pair.IsImminent ? nearCollision : null;
    }

    /// <summary>
    /// If the stepper gives out this close to a collision, the collision is the reason.
    /// </summary>
    public override RunStatus? WhyNoStep() => nearCollision;
}
