namespace BlobNotebooks;

/// <summary>The solutions that are known in closed form.</summary>
internal static class ExactFlows
{
    public const string Name = "exact solution";

    public static ReferenceSolution? Find(Settings settings)
    {
        if (settings.Diffusion is not null)
            return SelfSimilarFlow.Find(settings);
        if (settings is not { Kernel: { } kernel, Density: { IsAbsent: false } density })
            return null;
        if (settings.Potential is not null)
            return null;
        int d = settings.Dimension;

        if (kernel.PowerFactor(2) is { } spring && settings.IsPureAggregation)
            return Quadratic(spring, density, d);
        if (kernel.NewtonianFactor(d) is not { } c)
            return null;
        return density.AsRadial(d) is { } form
                ? RadialNewtonian(c, settings.Turn, form, BlowUpTime(settings)!.Value)
            : d == 1 ? LineNewtonian(c, density, BlowUpTime(settings)!.Value)
            : null;
    }

    /// <summary>
    /// When the classical solution ends; infinity if it never does, and null if that is not known.
    /// </summary>
    public static double? BlowUpTime(Settings settings)
    {
        if (settings is not { Kernel: { } kernel, Density: { IsAbsent: false } density })
            return null;
        if (settings.Potential is not null || settings.Diffusion is not null)
            return null;
        int d = settings.Dimension;

        // Along trajectories ρ' = cρ² for c times the Newtonian kernel. A bounded Laplacian allows
        // only exponential growth.
        return kernel.NewtonianFactor(d) * settings.Turn.Cosine is { } c
                ? (c > 0 ? 1 / (c * density.Peak(d)) : double.PositiveInfinity)
            : kernel.Terms.All(t =>
                t.Term is GaussianTerm or PowerTerm { Exponent: 2 }
                || (t.Term is PowerTerm { Exponent: > 2 } && t.Factor > 0)
            )
                ? double.PositiveInfinity
            : null;
    }

    // r^d = r₀^d − d·c·t·m(r₀), where m(r) = ∫₀^r s^(d−1) ρ₀ ds has no sphere area. If the velocity
    // is turned by θ, only c cos θ draws inwards, and the rest carries the point round at the rate
    // −c sin θ · m(r₀)/r².
    private static FormulaReference RadialNewtonian(
        double c,
        (double Sine, double Cosine) turn,
        RadialForm form,
        double lastTime
    ) =>
        new(
            Name,
            form.Centre.Length,
            (start, t) =>
            {
                int d = start.Length;
                double[] arm = [.. start.Zip(form.Centre, (x, centre) => x - centre)];
                double blur = Densities.BlurAbout(form.Centre);
                double r = form.Breaks.Aggregate(Geometry.Length(arm), (radius, edge) =>
                    Densities.SnappedToEdge(radius, edge, blur)
                );
                double pull = c * form.MeanWithin(r);
                double lost = d * t * pull * turn.Cosine;
                double shrink = Math.Pow(Math.Max(0, 1 - lost), 1.0 / d);
                double speed = pull / Geometry.Power(shrink, d - 1);
                if (turn.Sine != 0)
                {
                    // The mean of r₀²/r² over time is −log(1 − lost)/lost.
                    double mean =
                        Math.Abs(lost) < 1e-4
                            ? 1 + lost * (0.5 + lost * (1.0 / 3 + lost / 4))
                            : -Math.Log(1 - lost) / lost;
                    arm = Turned(arm, Math.SinCos(-turn.Sine * pull * t * mean));
                }

                double[] velocity = [.. arm.Select(a => -speed * a)];
                return Newtonian(
                    [.. arm.Zip(form.Centre, (a, centre) => centre + shrink * a)],
                    d == 2 ? Turned(velocity, turn) : velocity,
                    c * turn.Cosine,
                    form.Profile(r),
                    t
                );
            },
            lastTime
        );

    private static double[] Turned(double[] x, (double Sine, double Cosine) by) =>
        [by.Cosine * x[0] - by.Sine * x[1], by.Sine * x[0] + by.Cosine * x[1]];

    // On a line each point keeps its velocity: c times half the mass to its right less half that to
    // its left.
    private static FormulaReference LineNewtonian(double c, InitialDensity density, double lastTime)
    {
        var line = new LineMass(density);
        return new(
            Name,
            1,
            (start, t) =>
            {
                double velocity = c * (line.Total / 2 - line.Below(start[0]));
                return Newtonian([start[0] + t * velocity], [velocity], c, density.At(start), t);
            },
            lastTime
        );
    }

    // ρ = ρ₀/(1 − c·ρ₀·t), and ∇·v = −cρ.
    private static Trajectory Newtonian(
        double[] position,
        double[] velocity,
        double c,
        double initial,
        double t
    )
    {
        double jacobian = Math.Max(0, 1 - c * initial * t);
        return new(
            position,
            velocity,
            initial / jacobian,
            -c * initial / jacobian,
            -Math.Log(jacobian)
        );
    }

    // X = centre + (α − centre) e^(−cMt) and ρ = ρ₀ e^(dcMt).
    private static FormulaReference Quadratic(double c, InitialDensity density, int d)
    {
        double mass = density.Integral(d);
        double rate = c * mass;
        double[] centre =
        [
            .. Enumerable.Range(0, d).Select(axis => density.Integral(d, axis) / mass),
        ];
        return new(Name, d, (start, t) =>
        {
            double[] arm =
            [
                .. start.Zip(centre, (x, middle) => (x - middle) * Math.Exp(-rate * t)),
            ];
            return new(
                [.. arm.Zip(centre, (a, middle) => middle + a)],
                [.. arm.Select(a => -rate * a)],
                density.At(start) * Math.Exp(d * rate * t),
                -d * rate,
                d * rate * t
            );
        });
    }
}
