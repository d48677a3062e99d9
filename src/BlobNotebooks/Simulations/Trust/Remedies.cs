namespace BlobNotebooks;

/// <summary>
/// The part of a warning that says why an error grew, and what to change. The first change that it
/// names is the one that the tests follow.
/// </summary>
/// <param name="simulation">What was run.</param>
/// <param name="isDescent">
/// Whether it was a search for an equilibrium, which takes no steps.
/// </param>
internal sealed class Remedies(Simulation simulation, bool isDescent)
{
    // Outside this range of radii, the rule δ = h^q is at least a third off what it gives a cloud
    // of radius 1.
    private const double SmallRadius = 0.03;
    private const double LargeRadius = 30;

    private const string Thin =
        "Mass should diffuse through a region with next to no particles, as from one well to "
        + "another, and particles of fixed mass cannot carry it there.";

    private readonly Settings settings = simulation.Settings;

    private string Delta => $"δ = {Text.Short(simulation.Delta!.Value, 3)}";

    private string Refine => simulation.Spacing is null ? "more particles" : "a smaller spacing";

    private string Gibbs =>
        settings.InnerTerms.Any(term => term is ExternalPotential)
            ? " With linear diffusion in a potential V, the state of rest goes like exp(−V/ν)."
            : "";

    private bool IsRemeshed => settings.Remeshing is not null && !isDescent;

    // Diffusion needs its blobs to overlap until the next remeshing.
    private bool OverlapsOnGrid =>
        simulation.Delta >= (settings.HasDiffusion ? Strain.Limit : 1) * simulation.Spacing;

    private bool WouldRemeshingHelp =>
        !isDescent && !IsRemeshed && OverlapsOnGrid && Remeshing.Refusal(settings) is null;

    public string For(Breach breach)
    {
        string remedy = breach.Cause switch
        {
            Cause.BadlySampled => "The grid is too coarse for the initial density: "
                + "the particles do not have its total mass. Take a smaller spacing.",
            Cause.WrongShares =>
                $"{Thin} Start from a density that has the right mass in each well.{Gibbs}",
            Cause.ThinRegion when WouldRemeshingHelp =>
                $"{Thin} Call WithRemeshing(), which puts particles there, but takes far longer.",
            Cause.ThinRegion when !IsRemeshed =>
                $"{Thin} Remeshing could, but these settings do not allow it.",
            _ when settings is { HasDiffusion: true, Walls: not null } => BetweenWalls(breach),
            Cause.TooSharpAndApart when WouldRemeshingHelp =>
                $"Blobs of {Delta} are too wide for the cloud, and its particles also spread "
                    + "further apart than that. Take a smaller spacing and call WithRemeshing().",
            _ when IsRemeshed => WithRemeshing(breach),
            _ => WithFixedParticles(breach),
        };
        if (settings.Stepper.FixedStep is not null && !isDescent)
        {
            remedy +=
                " A fixed step that is too long can also cause this: try Steppers.Auto() first.";
        }

        return remedy + UnitHint();
    }

    // A force towards a wall leaves a layer as thick as δ on it, and gaps elsewhere. A long step of
    // descent also puts particles together there, and they never part.
    private string BetweenWalls(Breach breach)
    {
        string apart =
            $"Some particles may be further apart than {Delta}, and others lie on a wall.";
        if (isDescent && breach.Cause != Cause.TooSharp)
            return $"{apart} Start from a density that is nearer to the answer.{Gibbs}";
        string refine = simulation.Spacing is null
            ? "far more particles"
            : "an eighth of the spacing";
        string both = $"Halve δ (WithDelta) and take {refine}.";
        return breach.Cause == Cause.TooSharp
            ? $"{Smooth(breach)} If mass lies on a wall, that may not be enough. {both}"
            : $"{apart} {both}";
    }

    private string WithFixedParticles(Breach breach)
    {
        string hold = WouldRemeshingHelp ? "Call WithRemeshing(). Or hold" : "Hold";

        // With diffusion, little changes until even the widest gaps are closed.
        bool needsFarLess = settings.HasDiffusion && simulation.Spacing is not null;
        string refine = needsFarLess ? "a quarter of the spacing or less" : Refine;
        string narrow = $"{hold} δ fixed (WithDelta) and take {refine}";
        string overlap = isDescent ? "do not overlap" : "no longer overlap";
        string apart = $"The particles are further apart than {Delta}, so their blobs {overlap}.";
        return breach.Cause switch
        {
            Cause.TooFarApart => $"{apart} {narrow}, so that the gaps stay below δ to the end."
                + (isDescent ? " Or start from a cloud as wide as the answer." : ""),
            Cause.Sheared => "The flow has sheared the particles, "
                + $"and blobs of {Delta} no longer cover the gaps evenly. "
                + $"{narrow}, or end the run earlier.",
            _ => Smooth(breach),
        };
    }

    private string Smooth(Breach breach)
    {
        string remedy =
            $"The solution varies over distances as short as {Delta}, "
            + "as it does at an edge, on a ring or near blow-up. ";
        if (settings.HasDiffusion)
            remedy = $"Blobs of {Delta} are too wide for the solution, and smooth it. ";
        string withIt = simulation.Spacing is null ? "" : "with it ";
        remedy +=
            $"Take {Refine} and {withIt}a smaller δ, "
            + "which helps for as long as the solution is smooth.";
        bool followsFlow = WouldRemeshingHelp && breach.Time > 0 && !settings.HasDiffusion;
        return followsFlow ? $"{remedy} WithRemeshing() lets both follow the flow." : remedy;
    }

    private string WithRemeshing(Breach breach)
    {
        if (breach.Cause != Cause.TooSharp && simulation.Delta < Strain.Limit * simulation.Spacing)
        {
            return "The blobs do not overlap even on a fresh grid. "
                + $"Hold δ fixed (WithDelta) and take {Refine}.";
        }

        string withIt = settings.FixedDelta is null ? "" : " and a smaller δ";
        if (settings.Remeshing!.MostParticles is not null)
            withIt += " and a larger bound on the count";
        return "The solution varies over a few spacings, "
            + "as it does at an edge, in a filament or near blow-up. "
            + $"Take a smaller spacing{withIt}, which helps for as long as the solution is smooth.";
    }

    private string UnitHint()
    {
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
