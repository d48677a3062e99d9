namespace BlobNotebooks;

/// <summary>
/// The equation, linearised about the particles' density ρ. An error e obeys
/// eₜ + ∇·(b e + ρ δb[e] + J) = Δ(ν m ρ^(m−1) e), where b is the drift, δb[e] the change that e
/// makes in it, and J the <see cref="Defect"/>. All but e is held as it is at one time.
/// </summary>
internal sealed class ErrorFlow
{
    // The share of the mass by which the drift is probed. Built-in terms are linear in it.
    private const double Probe = 1e-3;

    // With this γ, two implicit stages have order 2, and damp what is stiff.
    private static readonly double Gamma = 1 - Math.Sqrt(0.5);

    private readonly SpeciesCells[] species;
    private readonly Defect[] defects;
    private readonly Drift? drift;
    private readonly double time;
    private readonly double[] centres;
    private readonly double[] masses;
    private readonly double[] driftOfParticles;
    private readonly Range[] ranges;
    private readonly Exchange[][] exchanges;

    /// <param name="species">Each on its grid.</param>
    /// <param name="defects">That of each.</param>
    /// <param name="drift">
    /// It takes the cells of all species as its particles. If it is null, the drift is known only
    /// where there are particles, and the error does not change it.
    /// </param>
    /// <param name="time">The present time.</param>
    public ErrorFlow(SpeciesCells[] species, Defect[] defects, Drift? drift, double time)
    {
        this.species = species;
        this.defects = defects;
        this.drift = drift;
        this.time = time;
        int end = 0;
        ranges = [.. species.Select(one => end..(end += one.Grid.Count))];
        int d = species[0].Grid.Dimension;
        double[] Join(IEnumerable<double[]> vectors) =>
            vectors.Aggregate((a, b) => Points.Join(a, b, d));
        centres = Join(species.Select(one => one.Grid.Centres));
        masses = [.. species.SelectMany(one => one.Masses)];
        driftOfParticles = drift?.At(time, centres, masses)
            ?? Join(defects.Select(defect => defect.DriftInCells()));
        exchanges = [.. species.Select((one, k) => one.Exchanges(Part(driftOfParticles, k)))];
    }

    /// <summary>Moves each species' error on.</summary>
    public void Advance(double elapsed)
    {
        double stage = Gamma * elapsed;
        ImplicitStep[] steps = [.. species.Select((_, k) => Step(k, stage))];
        double[] start = Joined(k => species[k].Error.Masses);
        double[] source = Joined(k => defects[k].Source);

        // The source changes along a straight line, and the first stage ends at γ of the way.
        double[] earlier = Joined(k => species[k].Error.Source ?? defects[k].Source);
        double[] change = VectorAlgebra.Sum(source, -1, earlier);
        double[] known = VectorAlgebra.Sum(start, stage, VectorAlgebra.Sum(earlier, Gamma, change));
        double[] first = Solve(steps, stage, known, guess: start);
        known = VectorAlgebra.Sum(start, stage, source);
        VectorAlgebra.AddTo(known, (1 - Gamma) / Gamma, VectorAlgebra.Sum(first, -1, start));
        double[] last = Solve(steps, stage, known, guess: first);
        foreach ((int k, SpeciesCells one) in species.Index())
        {
            // Two densities of one mass differ by at most twice that mass.
            double excess = Math.Max(last[ranges[k]].Sum(Math.Abs) / 2, 1);
            one.Error = one.Error with { Masses = VectorAlgebra.Product(1 / excess, Own(last, k)) };
        }

        if (species.Any(one => one.Grid.Axes.Any(axis => axis.Wraps)))
            AddTravel(elapsed);
    }

    /// <summary>
    /// The mass that a species would still move after a time, if the drift stayed as it is. It is
    /// what passes barriers too high for any step to show.
    /// </summary>
    public double[] MovedAfter(int k, double elapsed)
    {
        // It outlasts a barrier of 450 ν.
        const double ForEver = 1e200;

        double[] atLast = Step(k, ForEver * elapsed).Solve(species[k].Masses);
        return VectorAlgebra.Sum(atLast, -1, Step(k, elapsed).Solve(species[k].Masses));
    }

    // A flux all the way round a circle leaves no trace in e, but moves the centre of mass.
    private void AddTravel(double elapsed)
    {
        double[] change = ChangeOfDrift(Joined(k => species[k].Error.Masses));
        foreach ((int k, SpeciesCells one) in species.Index())
        {
            double[] error = one.Error.Masses;
            double[] fluxes = VectorAlgebra.Sum(defects[k].Fluxes, 1, one.Fluxes(Part(change, k)));
            foreach ((int f, GridFace face) in one.Grid.Faces.Index())
                fluxes[f] += exchanges[k][f].Flux(error[face.Lower], error[face.Upper]);
            double[] velocity = one.MeanVelocity(fluxes);
            for (int axis = 0; axis < velocity.Length; axis++)
                velocity[axis] *= one.Grid.Axes[axis].Wraps ? 1 : 0;
            one.Error = one.Error with
            {
                TravelError = VectorAlgebra.Sum(one.Error.TravelError, elapsed, velocity),
            };
        }
    }

    private ImplicitStep Step(int k, double length) => new(species[k].Grid, exchanges[k], length);

    // (1 − τA − τF) e = known, where A is the exchange between cells and F the feedback.
    private double[] Solve(ImplicitStep[] steps, double stage, double[] known, double[] guess)
    {
        double[] Exchanged(double[] errors) => Joined(k => steps[k].Solve(Own(errors, k)));
        if (drift is not { FeelsMass: true })
            return Exchanged(known);

        double[] Apply(double[] errors) =>
            VectorAlgebra.Sum(errors, -stage, Exchanged(Feedback(errors)));
        double[] next = Exchanged(VectorAlgebra.Sum(known, stage, Feedback(guess)));
        double[] correction = Gmres.Solve(Apply, VectorAlgebra.Sum(next, -1, guess));
        return VectorAlgebra.Sum(guess, 1, correction);
    }

    // −∇·(ρ δb[e]).
    private double[] Feedback(double[] errors)
    {
        double[] change = ChangeOfDrift(errors);
        return Joined(k => species[k].Inflow(species[k].Fluxes(Part(change, k))));
    }

    // δb[e].
    private double[] ChangeOfDrift(double[] errors)
    {
        double size = errors.Sum(Math.Abs);
        if (size == 0 || drift is not { FeelsMass: true })
            return new double[centres.Length];
        double[] probed = [.. masses];
        for (int k = 0; k < species.Length; k++)
            VectorAlgebra.AddTo(probed.AsSpan(ranges[k]), Probe / size, Own(errors, k));
        double[] change = VectorAlgebra.Sum(drift.At(time, centres, probed), -1, driftOfParticles);
        return VectorAlgebra.Product(size / Probe, change);
    }

    // In one vector each species counts by its own mass, so that a light one is solved as well.
    private double[] Joined(Func<int, double[]> ofSpecies)
    {
        var joined = new double[masses.Length];
        for (int k = 0; k < species.Length; k++)
            VectorAlgebra.AddTo(joined.AsSpan(ranges[k]), 1 / species[k].Shape.Mass, ofSpecies(k));
        return joined;
    }

    private double[] Own(double[] joined, int k) =>
        VectorAlgebra.Product(species[k].Shape.Mass, joined[ranges[k]]);

    private double[] Part(double[] vectors, int k) =>
        Points.Slice(vectors, masses.Length, ranges[k]);
}
