namespace BlobNotebooks;

/// <summary>The part of a warning that says why an error grew, and what to change.</summary>
internal static class Remedies
{
    // Outside this range of radii, the rule δ = h^q is at least a third off what it gives a cloud
    // of radius 1.
    private const double SmallRadius = 0.03;
    private const double LargeRadius = 30;

    public static string For(Breach breach, Simulation simulation)
    {
        string remedy = simulation.Settings.Remeshing is null
            ? WithFixedParticles(breach, simulation)
            : WithRemeshing(breach, simulation);
        if (breach.Cause == Cause.BadlySampled)
        {
            remedy =
                "The grid is too coarse for the initial density: "
                + "the particles do not have its total mass. Take a smaller spacing.";
        }

        if (simulation.Settings.Stepper.FixedStep is not null)
        {
            remedy +=
                " A fixed step that is too long can also cause this: try Steppers.Auto() first.";
        }
        return remedy + UnitHint(simulation);
    }

    private static string WithFixedParticles(Breach breach, Simulation simulation)
    {
        string delta = $"δ = {Text.Short(simulation.Delta!.Value, 3)}";
        string refine = simulation.Spacing is null ? "more particles" : "a smaller spacing";
        bool canRemesh = Remeshing.Refusal(simulation.Settings) is null;
        string hold = canRemesh ? "Call WithRemeshing(). Or hold" : "Hold";
        return breach.Cause switch
        {
            Cause.TooFarApart =>
                $"The particles are further apart than {delta}, so their blobs no longer overlap. "
                    + $"{hold} δ fixed (WithDelta) and take {refine}, "
                    + "so that the gaps stay below δ to the end.",
            Cause.Sheared => "The flow has sheared the particles, "
                + $"and blobs of {delta} no longer cover the gaps evenly. "
                + $"{hold} δ fixed (WithDelta) and take {refine}, or end the run earlier.",
            _ => $"The solution varies over distances as short as {delta}, "
                + "as it does at an edge, on a ring or near blow-up. "
                + $"Take {refine} and with it a smaller δ, "
                + "which helps for as long as the solution is smooth."
                + (
                    canRemesh && breach.Time > 0
                        ? " WithRemeshing() lets both follow the flow."
                        : ""
                ),
        };
    }

    private static string WithRemeshing(Breach breach, Simulation simulation)
    {
        bool isDeltaTooSmall =
            breach.Cause == Cause.TooFarApart
            && simulation.Delta < Strain.Limit * simulation.Spacing;
        if (isDeltaTooSmall)
        {
            return "The blobs do not overlap even on a fresh grid. "
                + "Take a larger δ, or a smaller spacing.";
        }
        return "The solution varies over a few spacings, "
            + "as it does at an edge, in a filament or near blow-up. "
            + "Take a smaller spacing, which helps for as long as the solution is smooth.";
    }

    private static string UnitHint(Simulation simulation)
    {
        Settings settings = simulation.Settings;
        if (settings.DeltaRule is not { } rule || settings.LengthScale is not null)
            return "";
        double radius = CloudBox.Of(simulation.InitialParticles.Position).Width / 2;
        if (radius is 0 or (>= SmallRadius and <= LargeRadius))
            return "";
        return $" But first: the rule δ = {rule.Formula(false)} assumes lengths near 1, "
            + $"and the cloud's radius is {Text.Short(radius, 2)}. "
            + "Give the problem's own length (WithLengthScale).";
    }
}
