namespace BlobNotebooks;

/// <summary>The residual to reach, and the evaluations that may be spent on it.</summary>
internal sealed record DescentGoal(double Residual, int MostEvaluations);

/// <summary>Brings each tier of masses to rest in turn, until all are at rest together.</summary>
internal sealed class EquilibriumSearch
{
    // In sizes of the first cloud. Beyond this its particles would be lost in the rounding of their
    // coordinates.
    private const double FarthestTravel = 1e12;

    // It gives up after so many failed steps with no halving of the residual between them, and no
    // fall of the energy.
    private const int MostFailures = 5;

    // The tiers that are left out of a mean must not lift it above the limit.
    private const double ShareOfLimit = 0.99;

    // Once the residual is reached, light points may take this many times as long again, or at
    // least so many evaluations. Where blobs lie deep in each other, they creep for ever.
    private const int PatienceFactor = 3;
    private const int LeastPatience = 2000;

    // Those of the last twenty steps and their forces, and of one step's work.
    private const double NumbersPerCoordinate = 70;

    private const string Cancelled = "the search was cancelled";

    private readonly Model model;
    private readonly DescentGoal goal;
    private readonly Action<RunProgress>? report;
    private readonly ParticleState start;
    private readonly FieldAtInstant field;
    private readonly double size;
    private readonly double firstResidual;
    private readonly List<RunWarning> warnings = [];
    private DescentPoint point;
    private EnergyWatch? watch;
    private double shareDone;
    private int mostEvaluations;

    // The last point with a checked energy at which the mean by mass was within the limit.
    private DescentPoint? reached;

    private EquilibriumSearch(Simulation simulation, DescentGoal goal, Action<RunProgress>? report)
    {
        Settings settings = simulation.Settings;
        Particles initial = simulation.InitialParticles;
        model = simulation.Model;
        this.goal = goal;
        this.report = report;
        mostEvaluations = goal.MostEvaluations;
        start = ParticleState.OfPositions(initial, PeriodicTwins.Tracers(initial, settings));
        field = new(model, start, time: 0, settings.CreateTeam());
        size = CloudSize.Of(initial, simulation);
        point = new(start.Values, field.FiniteVelocity(start.Values));
        firstResidual = Residual;
    }

    private double Residual =>
        Moments.RootMeanSquare(Column.Axes(point.Velocity, start.Dimension), start.Masses);

    private bool IsReached => Residual <= goal.Residual;

    public static Equilibrium Run(Simulation simulation, DescentGoal goal, Supervision supervision)
    {
        if ((WhyNoDescent(simulation.Model) ?? WhyNotWithSigns(simulation)) is { } refusal)
            throw new InvalidOperationException($"FindEquilibrium cannot be used: {refusal}.");
        DomainFaults.RequireNarrowBlobs(simulation.Settings);
        MemoryNeed.RequireFits(
            sizeof(double) * NumbersPerCoordinate * simulation.InitialParticles.Coordinates.Length,
            "The descent",
            "Take fewer particles"
        );
        var search = new EquilibriumSearch(simulation, goal, supervision.Report);

        // The first state is always kept, and so is the last: only the steps can be broken off.
        search.field.Team.Cancellation = supervision.Token;
        string? whyNot = search.SettleAll();
        search.field.Team.Cancellation = default;

        var end = new DescentEnd(simulation, search.field, search.start, search.point);
        return end.Result(whyNot, search.warnings, search.firstResidual);
    }

    private static string? WhyNoDescent(Model model)
    {
        const string Instead = "RunToSteadyState follows the flow instead";
        if (model.Terms.FirstOrDefault(term => !term.HasEnergy) is { } term)
        {
            return term is PairKernels
                ? $"there is no energy to descend: {term.WhyNoEnergy}. {Instead}"
                : $"the term {Text.Quoted(term.Name)} has no energy to descend. {Instead}";
        }

        if (model.Settings.ReflectsInSphere)
        {
            return "diffusion's images in a curved wall give a velocity that is not quite the "
                + $"gradient of the energy. {Instead}";
        }

        if (model.Settings.Turn.Cosine != 1)
            return $"a rotated velocity is not the gradient of an energy. {Instead}";
        if (model.Encounter == Encounter.None)
            return null;
        InteractionKernel kernel = model
            .Interactions.First(one => one.Encounter != Encounter.None)
            .Kernel;
        return $"in the particle method {kernel} makes particles collapse onto "
            + "each other, where the energy has no smooth minimum. Use a mollifier, or a run";
    }

    private static string? WhyNotWithSigns(Simulation simulation) =>
        simulation.InitialParticles.IsSigned
            ? "a negative mass moves up the energy, so a state of rest is a saddle and no minimum. "
                + "RunToSteadyState follows the flow instead"
            : null;

    // This and those below give the reason that the points are not at rest, or null.
    private string? SettleAll()
    {
        if (Guarded(SettleMasses) is { } whyNot)
        {
            if (reached is null || whyNot == Cancelled)
                return whyNot;
            point = reached;
            string fastest = Text.Short(VectorAlgebra.Largest(point.Velocity), 2);
            Warn(
                "The residual is reached, but some light particles are not at rest.",
                $"Their speeds reach {fastest}. In the search for their places, {whyNot}."
            );
        }

        DescentPoint before = point;
        if (Guarded(SettleMassless) is { } whyMasslessMove)
        {
            point = before;
            Warn(
                "The points with no mass are not at rest, and stand where they started.",
                $"In the search for their places, {whyMasslessMove}."
            );
        }

        return null;
    }

    private void Warn(string headline, string why) => warnings.Add(new(time: 0, headline, why));

    private string? Guarded(Func<string?> settle)
    {
        watch = null;
        string? whyNot;
        try
        {
            whyNot = settle();
        }
        catch (OperationCanceledException) when (field.Team.Cancellation.IsCancellationRequested)
        {
            field.Team.Cancellation = default;
            whyNot = Cancelled;
        }
        catch (FunctionFailure failure)
        {
            whyNot = failure.Message.TrimEnd('.');
        }

        // A search that was broken off may have taken steps since the last check.
        point = watch?.Checked(point) ?? point;
        return whyNot;
    }

    private string? SettleMasses()
    {
        watch = new(field.Energy, point);
        if (!watch.IsFinite)
            return "the energy is not finite at the start: a particle may be beyond a barrier";
        List<MassTier> tiers = MassTier.WithMass(start, model.Species);
        while (!tiers.All(IsAtRest))
        {
            foreach (MassTier tier in tiers.Where(tier => !IsAtRest(tier)))
            {
                if (Settle(tier, watch) is { } whyNot)
                    return whyNot;
            }
        }

        return null;
    }

    private string? SettleMassless()
    {
        if (MassTier.WithoutMass(start, model.Species) is not { } tier)
            return null;
        LimitFurtherWork();

        // These points have no energy, but must stay where the potentials are finite.
        watch = new(position => field.HasFinitePotentials(position) ? 0 : double.NaN, point);
        return watch.IsFinite ? Settle(tier, watch) : "a potential is not finite at the start";
    }

    private void LimitFurtherWork()
    {
        long further = Math.Max(LeastPatience, (long)PatienceFactor * field.Evaluations);
        mostEvaluations = (int)Math.Min(goal.MostEvaluations, field.Evaluations + further);
    }

    private void NoteIfReached()
    {
        if (!IsReached)
            return;
        if (reached is null)
            LimitFurtherWork();
        reached = point;
    }

    private bool IsAtRest(MassTier tier) =>
        tier.Residual(point.Velocity) <= ShareOfLimit * goal.Residual;

    private string? Settle(MassTier tier, EnergyWatch energy)
    {
        IEnumerable<int> withMass = tier.Members.Where(i => start.MassOf(i) > 0);
        var order = OrderOnLine.For(model, withMass, point.Position);
        var descent = new TierDescent(field, tier, start, size, order, energy);
        double milestone = double.PositiveInfinity;
        int failures = 0;
        for (int step = 1; !IsAtRest(tier); step++)
        {
            double residual = tier.Residual(point.Velocity);
            Report(residual);
            if (residual < milestone / 2)
                (milestone, failures) = (residual, 0);
            if (Obstacle(descent, failures, energy) is { } obstacle)
                return obstacle;

            DescentPoint? next = descent.Step(point);
            point = next ?? point;
            if (next is null)
                failures++;

            bool mayBeLast =
                next is null
                || IsAtRest(tier)
                || HasFlownOff(descent)
                || (IsReached && reached is null);
            if (!mayBeLast && !energy.ChecksEveryTrial && step % EnergyWatch.StepsBetweenChecks > 0)
                continue;
            energy.SizeOfTerms = SizeOfEnergy(descent);
            if (energy.Checked(point) != point)
            {
                point = energy.Lowest;
                descent.Restart();
                (milestone, failures) = (double.PositiveInfinity, 0);
            }

            if (next is null && energy.HasFallen())
                failures = 1;
            NoteIfReached();
        }

        return null;
    }

    // Mass times a length times a speed.
    private double? SizeOfEnergy(TierDescent descent) =>
        start.Masses.Sum() * size * size / descent.LongestTimeScale;

    private bool HasFlownOff(TierDescent descent) => descent.Travel(point) > FarthestTravel * size;

    private string? Obstacle(TierDescent descent, int failures, EnergyWatch energy)
    {
        if (HasFlownOff(descent))
            return DescentEnd.FliesApart;
        if (failures >= MostFailures)
            return field.Refusal ?? energy.Failure?.Message.TrimEnd('.') ?? WhyStalled(energy);
        if (field.Evaluations >= mostEvaluations)
            return $"the limit of {Text.Count(mostEvaluations)} evaluations was reached";
        return null;
    }

    private string WhyStalled(EnergyWatch energy)
    {
        if (energy.RefusedEnergy is { } refused && !double.IsFinite(refused))
            return "the velocity leads to where the energy is not finite, and nothing stops it";
        if (energy.RefusedEnergy is not null && model.Settings.UsersTerms.Any())
            return "the energy rises along the velocity, so a term's Energy does not match it";

        // Rounding leaves a residual far below this share of the first.
        const double MostFromRounding = 1e-6;
        return Residual <= MostFromRounding * firstResidual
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
