namespace BlobNotebooks;

/// <summary>The residual to reach, and the evaluations that may be spent on it.</summary>
internal sealed record DescentGoal(double Residual, int MostEvaluations);

/// <summary>Brings each tier of masses to rest in turn, until all are at rest together.</summary>
internal sealed class EquilibriumSearch
{
    // In sizes of the first cloud. Beyond this its particles would be lost in the rounding of their
    // coordinates.
    private const double FarthestTravel = 1e12;

    // It gives up after so many failed steps with no halving of the residual between them, and
    // after so many returns from higher ground.
    private const int MostFailures = 5;
    private const int MostReturns = 10;

    // The tiers that are left out of a mean must not lift it above the limit.
    private const double ShareOfLimit = 0.99;

    private const string Cancelled = "the search was cancelled";

    private readonly DescentGoal goal;
    private readonly Action<RunProgress>? report;
    private readonly ParticleState start;
    private readonly FieldAtInstant field;
    private readonly double size;
    private readonly double firstResidual;
    private DescentPoint point;
    private double shareDone;

    private EquilibriumSearch(Simulation simulation, DescentGoal goal, Action<RunProgress>? report)
    {
        Settings settings = simulation.Settings;
        Particles initial = simulation.InitialParticles;
        this.goal = goal;
        this.report = report;
        start = ParticleState.OfPositions(initial, settings.Tracers);
        field = new(simulation.Model, start, time: 0, settings.CreateTeam());
        size = CloudSize.Of(initial, simulation);
        point = new(start.Values, field.FiniteVelocity(start.Values));
        firstResidual = Moments.RootMeanSquare(VelocityAxes, start.Masses);
    }

    private IReadOnlyList<IReadOnlyList<double>> VelocityAxes =>
        Column.Axes(point.Velocity, start.Dimension);

    public static Equilibrium Run(Simulation simulation, DescentGoal goal, Supervision supervision)
    {
        if (WhyNoDescent(simulation.Model) is { } refusal)
            throw new InvalidOperationException($"FindEquilibrium cannot be used: {refusal}.");
        var search = new EquilibriumSearch(simulation, goal, supervision.Report);

        // The first state is always kept, and so is the last: only the steps can be broken off.
        search.field.Team.Cancellation = supervision.Token;
        string? whyNot = search.Guarded(search.SettleMasses);
        string? whyMasslessMove = whyNot is null ? search.SettleMassless() : null;
        search.field.Team.Cancellation = default;

        var end = new DescentEnd(simulation, search.field, search.start, search.point);
        return end.Result(whyNot, whyMasslessMove, search.firstResidual);
    }

    private static string? WhyNoDescent(Model model)
    {
        const string Instead = "RunToSteadyState follows the flow instead";
        if (model.Terms.FirstOrDefault(term => !term.HasEnergy) is { } term)
            return $"the term {Text.Quoted(term.Name)} has no energy to descend. {Instead}";
        if (model.Settings.Turn.Cosine != 1)
            return $"a rotated velocity is not the gradient of an energy. {Instead}";
        if (model.Encounter == Encounter.None)
            return null;
        return $"in the particle method {model.Settings.Kernel} makes particles collapse onto "
            + "each other, where the energy has no smooth minimum. Use a mollifier, or a run";
    }

    // Each of these gives the reason that the points are not at rest, or null.
    private string? Guarded(Func<string?> settle)
    {
        try
        {
            return settle();
        }
        catch (OperationCanceledException) when (field.Team.Cancellation.IsCancellationRequested)
        {
            return Cancelled;
        }
        catch (FunctionFailure failure)
        {
            return failure.Message.TrimEnd('.');
        }
    }

    private string? SettleMasses()
    {
        List<MassTier> tiers = MassTier.WithMass(start);
        while (!tiers.All(IsAtRest))
        {
            foreach (MassTier tier in tiers.Where(tier => !IsAtRest(tier)))
            {
                // The lighter tiers change the energy by too little to see.
                EnergyWatch? watch = tier == tiers[0] ? new(field, point) : null;
                if (Settle(tier, watch) is { } whyNot)
                    return whyNot;
            }
        }

        return null;
    }

    private string? SettleMassless()
    {
        if (MassTier.WithoutMass(start) is not { } tier)
            return null;
        DescentPoint before = point;
        string? whyNot = Guarded(() => Settle(tier, watch: null));
        if (whyNot is not null)
            point = before;
        return whyNot;
    }

    private bool IsAtRest(MassTier tier) =>
        tier.Residual(point.Velocity) <= ShareOfLimit * goal.Residual;

    private string? Settle(MassTier tier, EnergyWatch? watch)
    {
        var descent = new TierDescent(field, tier, start, size);
        double milestone = double.PositiveInfinity;
        int failures = 0;
        int returns = 0;
        for (int step = 1; !IsAtRest(tier); step++)
        {
            double residual = tier.Residual(point.Velocity);
            Report(residual);
            if (residual < milestone / 2)
                (milestone, failures) = (residual, 0);
            if (Obstacle(descent, failures, returns) is { } obstacle)
                return obstacle;

            if (descent.Step(point) is { } next)
                point = next;
            else
                failures++;

            bool isCheckDue = step % EnergyWatch.StepsBetweenChecks == 0 || IsAtRest(tier);
            if (watch is not null && isCheckDue && !watch.Passes(point, SizeOfEnergy(descent)))
            {
                point = watch.Lowest;
                descent.Shorten();
                returns++;
            }
        }

        return null;
    }

    // Mass times a length times a speed.
    private double SizeOfEnergy(TierDescent descent) =>
        start.Masses.Sum() * size * size / descent.TimeScale ?? 0;

    private string? Obstacle(TierDescent descent, int failures, int returns)
    {
        if (descent.Travel(point) > FarthestTravel * size)
            return DescentEnd.FliesApart;
        if (returns >= MostReturns)
            return "the energy rises along the velocity, so a term's Energy does not match it";
        if (failures >= MostFailures)
            return field.Refusal ?? WhyStalled();
        if (field.Evaluations >= goal.MostEvaluations)
            return $"the limit of {Text.Count(goal.MostEvaluations)} evaluations was reached";
        return null;
    }

    private string WhyStalled()
    {
        // Rounding leaves a residual far below this share of the first.
        const double MostFromRounding = 1e-6;
        double residual = Moments.RootMeanSquare(VelocityAxes, start.Masses);
        return residual <= MostFromRounding * firstResidual
            ? "no step lowers the residual further, which may be the rounding of the sums"
            : "no step lowers the residual further. The energy may have a kink here, "
                + "or fall without bound, or the sums may be lost in rounding";
    }

    // The share of the digits that have been gained. The residual itself goes up and down.
    private void Report(double residual)
    {
        if (report is null)
            return;
        double share = Math.Log(firstResidual / residual) / Math.Log(firstResidual / goal.Residual);
        if (share > shareDone)
            shareDone = Math.Min(share, 1);
        string state = $"residual {Text.Short(residual, 2)}, to reach {Text.Short(goal.Residual)}";
        report(new(shareDone, $"{state}, {Text.Count(field.Evaluations)} evaluations"));
    }
}
