namespace BlobNotebooks;

/// <summary>
/// The choice that <see cref="Steppers.Auto"/> makes. The stabilised method is tried when stability
/// holds Dormand-Prince back, and kept while it is clearly cheaper. Reach is the step times the
/// spectral radius.
/// </summary>
internal static class MethodChoice
{
    /// <summary>The stiff steps after which the stabilised method is first tried.</summary>
    public const int FirstPatience = 3;

    private const int MostPatience = 100;

    // Dormand-Prince is stable up to a reach of 6. From half of that, stability sets its step.
    private const double StableReach = 6;
    private const double StiffFrom = StableReach / 2;

    // The stabilised method has the lower order, so it must be clearly cheaper.
    private const double RequiredGain = 1.5;
    private const int VotesToReturn = 6;

    public static void AfterExplicitStep(StepControl control, double reach)
    {
        control.Votes = reach > StiffFrom ? control.Votes + 1 : Math.Max(0, control.Votes - 1);
        if (control.Votes < control.Patience)
            return;
        control.IsStabilised = true;
        control.Votes = 0;
        control.RadiusLife = 0;
        control.ExplicitReach = Math.Min(reach, StableReach);
    }

    public static void AfterStabilisedStep(StepControl control, int nextStages)
    {
        double reachPerStage = control.NextStep * control.SpectralRadius / nextStages;
        bool pays = reachPerStage > RequiredGain * control.ExplicitReach / DormandPrince.Stages;
        if (pays)
        {
            control.Votes = 0;
            control.Patience = FirstPatience;
            return;
        }

        control.Votes++;
        if (control.Votes < VotesToReturn)
            return;
        control.IsStabilised = false;
        control.Votes = 0;
        control.Patience = Math.Min(2 * control.Patience, MostPatience);
    }
}
