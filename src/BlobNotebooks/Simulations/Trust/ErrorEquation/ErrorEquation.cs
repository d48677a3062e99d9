namespace BlobNotebooks;

/// <summary>What the error equation finds for one species.</summary>
/// <param name="Error">The error itself, to go on from.</param>
/// <param name="Position">See <see cref="MomentErrors.Position"/>.</param>
/// <param name="Density">The relative error of the density that the particles stand for.</param>
/// <param name="Cause">What most likely made it, if it is large.</param>
internal sealed record Finding(GridError Error, double Position, PlacedError Density, Cause? Cause);

/// <summary>
/// Estimates the error of a run with diffusion. The particles' <see cref="Defect"/> is the source
/// of that error, and the equation itself carries it on (<see cref="ErrorFlow"/>), on a coarse grid
/// that also covers places with no particles. So it decays or grows at the equation's own rates,
/// and passes through thin regions. A coarse grid will do, as it holds only the error.
/// </summary>
internal sealed class ErrorEquation(Simulation simulation, double widerDelta, Team team)
{
    // A state of rest is followed for this many of its own times of diffusion.
    private const double DiffusionTimesAtRest = 100;

    // The spread below which a species that diffuses counts as a point, in units of δ.
    private const double LeastSpread = 0.01;

    // If wider blobs would not feed the error this much faster, their size is not its cause.
    private const double RiseFromSmoothing = 1.2;

    // Blobs smooth a cloud by several percent if its spread is below this many δ.
    private const double NarrowInBlobs = 1.5;

    // A species that does not diffuse may shrink to a point, and keeps this share of its size.
    private const double ShrunkShare = 0.1;

    // Where the solution is rough, a mollifier of higher order does no better than one of this.
    private const int HighestOrder = 4;

    private readonly double delta = simulation.Delta!.Value;
    private readonly Drift drift = new(simulation.Model, simulation.Settings.MeshTolerance, team);
    private readonly Drift widerDrift = new(
        simulation.Model.Widened(widerDelta),
        simulation.Settings.MeshTolerance,
        team
    );
    private Drift? driftOfCells;

    /// <summary>Moves the errors on to a snapshot.</summary>
    /// <param name="now">The snapshot.</param>
    /// <param name="wider">The field and the densities of the wider blobs there.</param>
    /// <param name="before">What was known of each species at an earlier time.</param>
    /// <param name="elapsed">The time since then.</param>
    public Finding[] Advance(Snapshot now, WiderField wider, SpeciesError[] before, double elapsed)
    {
        SpeciesCells[] species = CellsOf(now, before, elapsed, GridPlan.ForRun(now.Dimension));
        Defect[] defects = DefectsOf(now, wider, species);
        driftOfCells ??= DriftOf(species);
        if (elapsed > 0)
            Follow(species, defects, driftOfCells, now.Time, elapsed);
        return [.. species.Zip(defects, (one, defect) => Find(one, defect, Cause.ThinRegion))];
    }

    /// <summary>How far a state of rest of the particles is from that of the equation.</summary>
    public Finding[] AtRest(Snapshot now, WiderField wider, SpeciesError[] known)
    {
        SpeciesError[] fresh = [.. known.Select(one => one with { Finding = null })];
        SpeciesCells[] species = CellsOf(now, fresh, elapsed: 0, GridPlan.ForRest(now.Dimension));
        Defect[] defects = DefectsOf(now, wider, species);
        double elapsed = DiffusionTimesAtRest * defects.Max(defect => defect.DiffusionTime);
        ErrorFlow flow = Follow(species, defects, DriftOf(species), now.Time, elapsed);
        foreach ((int k, SpeciesCells one) in species.Index())
        {
            double[] masses = one.Error.Masses;
            if (one.HasLinearDiffusion)
                VectorAlgebra.AddTo(masses, 1, flow.MovedAfter(k, elapsed));
            one.Error = one.Error with
            {
                LargestPatterns = known[k].Finding?.Error.LargestPatterns
                    ?? one.Error.LargestPatterns,
            };
        }

        return [.. species.Zip(defects, (one, defect) => Find(one, defect, Cause.WrongShares))];
    }

    /// <summary>
    /// Takes in what a remeshing changed: the mass that it moved is error too, of the opposite
    /// sign.
    /// </summary>
    public static GridError AfterRemeshing(
        GridError error,
        Particles old,
        Particles fresh,
        Settings settings
    )
    {
        var shape = new CloudShape(old, settings.Box, LeastSpread * settings.Delta!.Value);
        AxisFrame[] frames =
        [
            .. error.Axes.Select((frame, axis) => shape.Following(frame, axis, 0)),
        ];
        var grid = new ErrorGrid(frames, settings.Domain, GridPlan.ForRun(old.Dimension).Reach);
        double[] moved = VectorAlgebra.Sum(grid.Deposit(fresh), -1, grid.Deposit(old));
        return error with { Masses = VectorAlgebra.Sum(error.Masses, -1, moved) };
    }

    // A user's function may throw far from the cloud, or for points that are not its particles.
    private static ErrorFlow Follow(
        SpeciesCells[] species,
        Defect[] defects,
        Drift? ofCells,
        double time,
        double elapsed
    )
    {
        try
        {
            var flow = new ErrorFlow(species, defects, ofCells, time);
            flow.Advance(elapsed);
            return flow;
        }
        catch (FunctionFailure) when (ofCells is not null)
        {
            return Follow(species, defects, ofCells: null, time, elapsed);
        }
    }

    private Finding Find(SpeciesCells species, Defect defect, Cause whenThin)
    {
        var errors = new MomentErrors(species);
        PlacedError density = errors.Density();
        bool mayWarn = Math.Max(errors.Position, density.Size) >= Resolution.WarnFrom / 2;
        GridError error = species.Error with
        {
            LargestPatterns = errors.LargestPatterns,
            Source = defect.Source,
        };
        return new(
            error,
            errors.Position,
            density,
            mayWarn ? LikelyCause(species, errors, defect, whenThin) : null
        );
    }

    private Cause LikelyCause(
        SpeciesCells species,
        MomentErrors errors,
        Defect defect,
        Cause whenThin
    )
    {
        bool isNarrow = errors.ThinnestTrueSpread() < NarrowInBlobs * delta;
        if (species.HasLinearDiffusion && errors.HasPassedThinRegion())
            return isNarrow && whenThin == Cause.ThinRegion ? Cause.TooSharpAndApart : whenThin;
        double rise = errors.Feeding(defect.WiderSource()) / errors.Feeding(defect.Source);
        if (Math.Abs(rise) > RiseFromSmoothing)
            return Cause.TooSharp;
        return isNarrow ? Cause.TooSharpAndApart : Cause.TooFarApart;
    }

    private SpeciesCells[] CellsOf(
        Snapshot now,
        SpeciesError[] before,
        double elapsed,
        GridPlan plan
    )
    {
        SpeciesCells Cells(Snapshot species, SpeciesError known)
        {
            double largest = known.LargestRadius / Math.Sqrt(now.Dimension);
            double leastSpread = LeastSpread * delta;
            if (CloudMotion.IsMeantAsPoints(species) || species.Count == 1)
                leastSpread = Math.Max(leastSpread, largest);
            else if (SpeciesCells.DiffusionOf(species) is null)
                leastSpread = Math.Max(leastSpread, ShrunkShare * largest);
            return new(species, known.Finding?.Error, elapsed, plan, leastSpread);
        }

        return [.. now.Parts.Zip(before, Cells)];
    }

    // The cells stand in for the particles, so their field is summed directly, as for any few
    // points.
    private Drift DriftOf(SpeciesCells[] species)
    {
        Model model = simulation.Model;
        if (model.Species is not null)
            model = model.For(new(model.Settings, [.. species.Select(one => one.Grid.Count)]));
        return new(model, simulation.Settings.MeshTolerance, team, SummationMethod.Direct);
    }

    private Defect[] DefectsOf(Snapshot now, WiderField wider, SpeciesCells[] species)
    {
        double[] trueDrift = TrueDrift(now);
        double[] velocity = Points.Flatten(now.Velocity);
        double[] densities = VectorAlgebra.Sum([.. now.Density], -1, wider.DensityErrors!);
        Defect Of(SpeciesCells one, Range range)
        {
            double[] Own(double[] vectors) => Points.Slice(vectors, now.Count, range);
            return new(one, Own(trueDrift), Own(velocity), Own(wider.Velocity), densities[range]);
        }

        return [.. species.Zip(now.PartRanges, Of)];
    }

    // The drift as δ goes to 0, by extrapolation. If the gaps have outgrown δ, that of the wider
    // blobs.
    private double[] TrueDrift(Snapshot now)
    {
        double[] positions = Points.Flatten(now.Position);
        double[] wider = widerDrift.At(now.Time, positions, now.Masses);
        if (widerDelta > BlobWidths.First(delta))
            return wider;
        double[] own = drift.At(now.Time, positions, now.Masses);
        int order = Math.Min(simulation.Settings.Mollifier!.Order, HighestOrder);
        double changePerError = Math.Pow(BlobWidths.Widening, order) - 1;
        return VectorAlgebra.Sum(own, 1 / changePerError, VectorAlgebra.Sum(own, -1, wider));
    }
}
