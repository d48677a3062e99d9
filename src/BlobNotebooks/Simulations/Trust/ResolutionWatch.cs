namespace BlobNotebooks;

/// <summary>
/// Checks now and then whether a run's particles still resolve the solution. It only reads the run.
/// When it checks depends on the steps alone, so a resumed run makes the same checks as an unbroken
/// one.
/// </summary>
internal sealed class ResolutionWatch
{
    // A check costs about one evaluation, and this many of the run's pay for it: so it adds about
    // 4%.
    private const double EvaluationsPerCheck = 25;

    // With diffusion a check also sums the blobs twice, and solves the error equation.
    private const double DiffusionSurcharge = 7;

    // Credit is saved up for output times. Between them, a check is made only when this many are
    // paid for.
    private const double MostChecksSaved = 3;

    // A run starts with this much, so that its first output times are all checked.
    private const double ChecksAdvanced = 1.2;

    // The error equation takes one step for each check, and that must follow a flow that turns or
    // oscillates. So a check is due, paid for or not, once the velocity has changed by this many
    // times its own size.
    private const double MostChangeOfVelocity = 1;

    // A velocity that has fallen to this share of its largest no longer counts in full.
    private const double FadedSpeed = 0.1;

    // How often the time between two checks may be halved, to find when an error passed a limit.
    private const int MostHalvings = 2;

    private readonly Simulation simulation;
    private readonly Team team;
    private readonly ErrorCheck check;
    private readonly double price;

    public ResolutionWatch(Simulation simulation, Team team, ErrorLedger ledger)
    {
        this.simulation = simulation;
        this.team = team;
        check = new(simulation, team);
        price = PriceFor(simulation);
        Ledger = ledger;
    }

    /// <summary>The ledger of a run whose errors are measured, and need no estimate.</summary>
    public static ErrorLedger Unwatched { get; } = new() { WhyNoEstimate = "none was asked for" };

    /// <summary>The ledger to go on with.</summary>
    public ErrorLedger Ledger { get; private set; }

    /// <summary>
    /// Whether only saved snapshots are checked, so that nothing is known of the times between
    /// them.
    /// </summary>
    public bool IsReplay { get; init; }

    /// <summary>
    /// Whether so much has been done since the last check that one should not wait for an output
    /// time.
    /// </summary>
    public bool IsOverdue =>
        IsWatching
        && (
            Ledger.Credit >= MostChecksSaved * price
            || Ledger.ChangeOfVelocity >= MostChangeOfVelocity
        );

    private bool IsWatching => Ledger.WhyNoEstimate is null;

    /// <summary>The ledger with which a run begins.</summary>
    public static ErrorLedger Open(Simulation simulation)
    {
        if (simulation.Delta is not { } delta)
        {
            return new()
            {
                WhyNoEstimate =
                    "the particle method has no blob size to vary; a convergence study measures it",
            };
        }

        return new()
        {
            Species = [.. simulation.Parts.Select(_ => new SpeciesError())],
            WiderDelta = BlobWidths.First(delta),
            Credit = (1 + ChecksAdvanced) * PriceFor(simulation),
        };
    }

    /// <summary>The watch over the particles that replace those of a state.</summary>
    public ResolutionWatch After(Simulation remeshed, ParticleState replaced)
    {
        ParticleState[] old = [.. simulation.Split(replaced)];
        SpeciesError Moved(SpeciesError errors, int k)
        {
            if (errors.Finding is not { } finding)
                return errors;
            var before = new Particles(
                Points.Flatten(old[k].AxesOf(old[k].Particles)),
                old[k].Masses
            );
            Particles fresh = remeshed.Parts[k].InitialParticles;
            GridError error = ErrorEquation.AfterRemeshing(
                finding.Error,
                before,
                fresh,
                simulation.Settings
            );
            return errors with { Finding = finding with { Error = error } };
        }

        double widerDelta = BlobWidths.First(remeshed.Delta!.Value);
        return new(remeshed, team, Ledger.WithEach(Moved) with { WiderDelta = widerDelta });
    }

    /// <summary>
    /// Hears what interpolation did to the density of each species. With diffusion, the error
    /// equation has already taken that in.
    /// </summary>
    public void AddRemeshingErrors(double[] errors)
    {
        if (simulation.Settings.HasDiffusion)
            return;
        Ledger = Ledger.WithEach(
            (one, k) => one with { CompressionError = one.CompressionError + errors[k] }
        );
    }

    public void StandBack(StoodBack stoodBack) => Ledger = Ledger with { StoodBack = stoodBack };

    /// <summary>Hears that the run has taken a step, with the rates before and after it.</summary>
    public void AddStep(int evaluations, ParticleState before, ParticleState after)
    {
        if (!IsWatching)
            return;
        double change = simulation.Settings.HasDiffusion ? ChangeOfVelocity(before, after) : 0;
        Ledger = Ledger with
        {
            Credit = Ledger.Credit + evaluations,

            // However fast the flow changes, checks are no closer than in a run without diffusion.
            ChangeOfVelocity =
                Ledger.ChangeOfVelocity + Math.Min(change, evaluations / EvaluationsPerCheck),
        };
    }

    /// <summary>Checks a state of the run, unless that has been done.</summary>
    /// <param name="state">The state.</param>
    /// <param name="kept">
    /// The snapshots so far. Those since the last check get better estimates.
    /// </param>
    public void Check(Snapshot state, List<Snapshot> kept) => Ledger = Checked(state, kept);

    /// <summary>
    /// Adds a snapshot to those that are kept, with its errors: by a check if one is paid for, and
    /// otherwise from the last.
    /// </summary>
    public void Keep(Snapshot snapshot, List<Snapshot> kept)
    {
        if (Ledger.Checks == 0 || Ledger.Credit >= price)
            Check(snapshot, kept);
        Ledger = Ledger with { LastSnapshotTime = snapshot.Time };
        snapshot.Resolution = Extrapolate(snapshot);
        kept.Add(snapshot);
    }

    /// <summary>
    /// The ledger with a check of the state in which a run has ended. The watch's own stays as it
    /// is, so that a run goes on as if it had not ended.
    /// </summary>
    /// <param name="last">That state.</param>
    /// <param name="kept">As for <see cref="Check"/>.</param>
    /// <param name="isSteady">Whether it is to stand for the equation's state of rest.</param>
    public ErrorLedger Conclude(Snapshot last, List<Snapshot> kept, bool isSteady)
    {
        ErrorLedger ledger = Checked(last, kept);
        bool needsRest =
            isSteady && simulation.Settings.HasDiffusion && ledger.WhyNoEstimate is null;
        return needsRest ? Guarded(ledger, last, WithStateOfRest) : ledger;
    }

    /// <summary>
    /// The errors of a snapshot, if the field's have stayed as they were at the last check.
    /// </summary>
    public Resolution Extrapolate(Snapshot snapshot) =>
        IsWatching && Ledger.Time != snapshot.Time
            ? ErrorCheck.Extrapolate(Ledger, snapshot).ToResolution()
            : Ledger.ToResolution();

    private static double PriceFor(Simulation simulation) =>
        EvaluationsPerCheck * (simulation.Settings.HasDiffusion ? DiffusionSurcharge : 1);

    private double ChangeOfVelocity(ParticleState before, ParticleState after)
    {
        double least = FadedSpeed * Ledger.Species.Max(one => one.FastestSpeed);
        double change = after.With(VectorAlgebra.Sum(after.Values, -1, before.Values)).Speed();
        return ErrorGrowth.Ratio(change, Math.Max(after.Speed(), least));
    }

    // Between two checks the errors follow a straight line, as for the time of a warning.
    private static void Interpolate(ErrorLedger before, ErrorLedger after, List<Snapshot> kept)
    {
        for (int k = kept.Count - 1; k >= 0 && kept[k].Time > before.Time; k--)
        {
            if (Times.IsAfter(kept[k].Time, after.Time))
                continue;
            double share = (kept[k].Time - before.Time) / (after.Time - before.Time);
            Resolution Between(SpeciesError from, SpeciesError to) =>
                new(
                    double.Lerp(from.Velocity, to.Velocity, share),
                    double.Lerp(from.Position, to.Position, share),
                    (1 - share) * from.Density + share * to.Density
                );
            kept[k] = kept[k].With(new([.. before.Species.Zip(after.Species, Between)]));
        }
    }

    private ErrorLedger Checked(Snapshot state, List<Snapshot> kept)
    {
        bool isChecked = Ledger.Checks > 0 && Ledger.Time == state.Time;
        if (!IsWatching || isChecked)
            return Ledger;
        ErrorLedger after = Followed(Ledger, state, kept, MostHalvings);
        double cost = price + check.Relaxations * EvaluationsPerCheck;
        return after with
        {
            Checks = Ledger.Checks + 1,
            ChangeOfVelocity = 0,
            Credit = Math.Clamp(Ledger.Credit, 0, MostChecksSaved * price) - cost,
        };
    }

    // A straight line would condemn good snapshots if an error has leapt past a limit since the
    // last check. Then the snapshot halfway is checked too. That needs the same particles.
    private ErrorLedger Followed(
        ErrorLedger before,
        Snapshot state,
        List<Snapshot> kept,
        int halvings
    )
    {
        ErrorLedger after = Guarded(before, state, check.InRun);
        if (after.WhyNoEstimate is not null)
            return after;
        bool HasLeapt(Func<SpeciesError, double?> size, double limit) =>
            before.Species.Max(size) < limit && after.Species.Max(size) > 2 * limit;
        bool needsHalving =
            halvings > 0
            && simulation.Settings is { HasDiffusion: true, Remeshing: null }
            && (
                HasLeapt(one => one.Position, Resolution.WarnFrom)
                || HasLeapt(one => one.Density, Resolution.LostFrom)
            );
        bool IsBetween(Snapshot one) => one.Time > before.Time && one.Time < state.Time;
        List<Snapshot> between = needsHalving ? kept.FindAll(IsBetween) : [];
        if (between.Count == 0)
        {
            Interpolate(before, after, kept);
            return after;
        }

        ErrorLedger halfway = Followed(before, between[between.Count / 2], kept, halvings - 1);
        return halfway.WhyNoEstimate is null
            ? Followed(halfway, state, kept, halvings - 1)
            : halfway;
    }

    // Each species keeps the larger error: that of the run, or that of its state of rest.
    private ErrorLedger WithStateOfRest(ErrorLedger ledger, Snapshot last)
    {
        SpeciesError[] atRest = check.AtRest(ledger, last).Species;
        return ledger.WithEach((one, k) => atRest[k].Position > one.Position ? atRest[k] : one);
    }

    // A check calls a user's functions at new places. If that fails, the run itself is still good.
    private ErrorLedger Guarded(
        ErrorLedger before,
        Snapshot state,
        Func<ErrorLedger, Snapshot, ErrorLedger> look
    )
    {
        try
        {
            ErrorLedger after = look(before, state);
            return after.WhyNoEstimate is null
                ? new Breaches(before, after, simulation.Settings, IsReplay).Updated()
                : after;
        }
        catch (Exception error)
            when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            string why =
                $"from t = {Text.Short(state.Time)} the field with wider blobs fails. "
                + $"{error.Message.TrimEnd('.')}";
            return before with { WhyNoEstimate = why };
        }
    }
}
