namespace BlobNotebooks;

/// <summary>Looks at a state, and brings the ledger of its errors up to that time.</summary>
internal sealed class ErrorCheck(Simulation simulation, Team team)
{
    // λ changes slowly, and costs one more evaluation.
    private const int ChecksPerRelaxation = 4;

    private const string NoOverlap =
        "the blobs do not overlap, so this is the particle method in effect. "
        + "If the particles stand for a density, give it with Particles.WithDensities, "
        + "or take a larger δ";

    private FieldProbe? probe;
    private ErrorEquation? equation;

    /// <summary>How often the field was evaluated for the rates λ, in the last check.</summary>
    public int Relaxations { get; private set; }

    /// <summary>The ledger of a snapshot, if the field's errors have stayed as they were.</summary>
    public static ErrorLedger Extrapolate(ErrorLedger before, Snapshot snapshot)
    {
        CloudMotion[] motions = CloudMotion.Of(snapshot).OfSpecies(snapshot);
        return Advance(before, snapshot, [.. before.Species.Select(one => one.Reading)], motions);
    }

    /// <summary>
    /// The ledger after a check of a run's state. Its breaches are not yet updated.
    /// </summary>
    public ErrorLedger InRun(ErrorLedger ledger, Snapshot snapshot)
    {
        Relaxations = 0;
        (ErrorLedger before, CloudMotion[] motions) = Prepared(ledger, snapshot);
        if (before.WhyNoEstimate is not null)
            return before;
        Reading[] readings = Read(before, snapshot, motions);
        if (equation is not null)
        {
            double elapsed = snapshot.Time - before.Time;
            before = With(
                before,
                equation.Advance(snapshot, probe!.Field, before.Species, elapsed)
            );
        }

        ErrorLedger after = Advance(before, snapshot, readings, motions);
        if (NeedsRelaxation(after))
        {
            before = WithRelaxations(before, snapshot);
            after = Advance(before, snapshot, readings, motions);
        }

        if (NeedsDensityRelaxation(after))
        {
            double rate = probe!.RelaxationOfError(snapshot);
            Relaxations++;
            before = before.WithEach((one, _) => one with { DensityRelaxation = rate });
            after = Advance(before, snapshot, readings, motions);
        }

        return after;
    }

    /// <summary>
    /// The same for a state that is to stand for the equation's state of rest. Without diffusion,
    /// an error e of the velocity leaves the particles about e/λ from their places.
    /// </summary>
    public ErrorLedger AtRest(ErrorLedger ledger, Snapshot snapshot)
    {
        (ErrorLedger before, CloudMotion[] motions) = Prepared(ledger, snapshot);
        if (before.WhyNoEstimate is not null)
            return before;
        Reading[] readings = Read(before, snapshot, motions);
        if (equation is not null)
            before = With(before, equation.AtRest(snapshot, probe!.Field, before.Species));

        // A uniform state may be unstable, and its forces balance all the same.
        DilationResponse[] responses = probe!.Dilate(snapshot);
        double RateOf(int k) =>
            responses[k].Relaxation == 0 && simulation.Settings.Domain is not null
                ? responses[k].BalancedSpeed / motions[k].Radius
                : responses[k].Relaxation;
        before = before.WithEach((one, k) => one with { Relaxation = RateOf(k) });
        ErrorLedger after = Advance(before, snapshot, readings, motions);
        SpeciesError Displaced(SpeciesError one, int _)
        {
            double motion = double.Hypot(one.Velocity, after.MassError);
            return one with { Velocity = motion, Position = motion };
        }

        return equation is null ? after.WithEach(Displaced) : after;
    }

    private static ErrorLedger Advance(
        ErrorLedger before,
        Snapshot now,
        Reading[] readings,
        CloudMotion[] motions
    )
    {
        double elapsed = now.Time - before.Time;
        Snapshot[] parts = [.. now.Parts];

        // A species that is nearly still has its errors held against the speed of the others.
        double fastest = motions.Max(motion => motion.Speed);
        SpeciesError Advanced(SpeciesError one, int k)
        {
            one = one with { FastestSpeed = Math.Max(one.FastestSpeed, fastest) };
            bool hasDensity = parts[k].HasDensity && !CloudMotion.IsMeantAsPoints(parts[k]);
            return ErrorGrowth.Advance(one, elapsed, readings[k], motions[k], hasDensity);
        }

        return before.WithEach(Advanced) with
        {
            Time = now.Time,
        };
    }

    private static ErrorLedger With(ErrorLedger ledger, Finding[] findings) =>
        findings.All(finding => double.IsFinite(finding.Position + finding.Density.Size))
            ? ledger.WithEach((one, k) => one with { Finding = findings[k] })
            : throw new InvalidOperationException("The error that it leads to is not finite.");

    // No warning is given on the strength of an old λ.
    private static bool NeedsRelaxation(ErrorLedger ledger) =>
        (ledger.Checks + 1) % ChecksPerRelaxation == 0
        || ledger.Species.Any(one =>
            (ledger.VelocityBreach is null && one.Velocity >= Resolution.WarnFrom)
            || (ledger.PositionBreach is null && one.Position >= Resolution.WarnFrom)
        );

    // A rotating flow only shears an error, which the quotient for λ would take for decay.
    private bool NeedsDensityRelaxation(ErrorLedger ledger)
    {
        bool isRelaxing =
            simulation.Settings is
            { Remeshing: not null, HasDiffusion: false, Turn.Sine: 0, Species.IsEmpty: true };
        bool isAboutToWarn =
            ledger.DensityBreach is null && ledger.Species[0].Density >= Resolution.WarnFrom;
        return isRelaxing && (isAboutToWarn || (ledger.Checks + 1) % ChecksPerRelaxation == 0);
    }

    private Reading[] Read(ErrorLedger ledger, Snapshot snapshot, CloudMotion[] motions)
    {
        if (probe?.Delta != ledger.WiderDelta)
        {
            probe = new(simulation, ledger.WiderDelta, team);
            if (simulation.Settings.HasDiffusion)
                equation = new(simulation, ledger.WiderDelta, team);
        }

        Reading[] readings = probe.Read(snapshot, motions, ledger.MassError);
        double sum = readings.Sum(one => one.SpeedError + one.CompressionRateError + one.BlobError);
        return double.IsFinite(sum)
            ? readings
            : throw new InvalidOperationException("It is not finite.");
    }

    // A uniform state is at rest whether or not it is stable, and has no speed to hold errors
    // against.
    private ErrorLedger WithRelaxations(ErrorLedger ledger, Snapshot snapshot)
    {
        DilationResponse[] responses = probe!.Dilate(snapshot);
        Relaxations++;
        bool mayBeUniform = simulation.Settings.Domain is not null;
        SpeciesError Relaxing(SpeciesError one, int k)
        {
            (double rate, double balanced) = responses[k];
            double fastest = Math.Max(one.FastestSpeed, mayBeUniform ? balanced : 0);
            return one with { Relaxation = rate, FastestSpeed = fastest };
        }

        return ledger.WithEach(Relaxing);
    }

    // The ledger with the cloud's present sizes and gaps, and the motion of each species.
    private (ErrorLedger, CloudMotion[]) Prepared(ErrorLedger ledger, Snapshot snapshot)
    {
        CloudMotion whole = CloudMotion.Of(snapshot);
        CloudMotion[] motions = whole.OfSpecies(snapshot);
        SpeciesError Grown(SpeciesError one, int k) =>
            one with
            {
                LargestRadius = Math.Max(one.LargestRadius, motions[k].Radius),
            };
        return (WithGaps(ledger.WithEach(Grown), snapshot, whole.Radius), motions);
    }

    private ErrorLedger WithGaps(ErrorLedger ledger, Snapshot snapshot, double radius)
    {
        double widestGap = Math.Max(2 * radius, simulation.Spacing ?? 0);
        double gap = Math.Min(Gap(ledger, snapshot, radius), widestGap);
        double wider = BlobWidths.KeptUp(ledger.WiderDelta, gap, simulation.Model);

        // Particles without densities may be meant as the point masses that they are, and then
        // wider blobs are no better.
        bool standsForDensity = snapshot.HasDensity || simulation.InitialParticles.HasDensity;
        if (!standsForDensity && wider > ledger.WiderDelta)
            return ledger with { WhyNoEstimate = NoOverlap };
        return ledger with
        {
            Gap = gap,
            Radius = radius,
            WiderDelta = wider,
            MassError = ledger.Checks == 0 ? GridMass.Error(simulation) : ledger.MassError,
        };
    }

    // The density along trajectories gives the gaps cheaply. Once it is lost, they are taken to
    // grow with the cloud.
    private static double Gap(ErrorLedger ledger, Snapshot snapshot, double radius)
    {
        if (!snapshot.HasDensity || !snapshot.HasDivergence)
            return Gaps.FromNeighbours(snapshot);
        if (ledger.Species.Any(one => one.Density >= Resolution.LostFrom) && ledger.Radius > 0)
            return ledger.Gap * radius / ledger.Radius;
        return snapshot.Parts.Max(Gaps.FromDensity);
    }
}
