namespace BlobNotebooks;

/// <summary>
/// The solution for c·|x|³/3 on a line, by Chebyshev collocation in the starting point α.
/// </summary>
/// <remarks>
/// Points keep their order, so with S_k(α) = ∫ sign(α − β) X(β)^k ρ₀(β) dβ the velocity is −c (X²
/// S₀ − 2X S₁ + S₂) and (log ρ)' = 2c (X S₀ − S₁). Each S_k is the antiderivative of a series.
/// </remarks>
internal sealed class CubicFlow : ReferenceSolution
{
    private readonly double factor;
    private readonly double middle;
    private readonly double half;
    private readonly double unitLength;
    private readonly double[] nodes;
    private readonly double[] weights;
    private readonly double[][] transform;
    private readonly InitialDensity density;

    private CubicFlow(double factor, InitialDensity density, double? lengthScale, int degree)
        : base("Chebyshev solution", 1)
    {
        (this.factor, this.density) = (factor, density);
        double low = density.Support(1).Min(box => box.Low[0]);
        double high = density.Support(1).Max(box => box.High[0]);
        (middle, half) = ((low + high) / 2, (high - low) / 2);
        unitLength = lengthScale ?? Magnitudes.UnitFor(half);
        nodes = Chebyshev.Nodes(degree);
        transform = Chebyshev.Transform(degree);
        weights = [.. nodes.Select(x => half * density.At([middle + half * x]))];
    }

    /// <summary>
    /// Null unless the kernel is cubic, the space a line, and the density resolved by one series.
    /// </summary>
    public static CubicFlow? Find(Settings settings) =>
        settings is { Dimension: 1, IsPureAggregation: true, Density: { IsAbsent: false } density }
        && settings.Kernel?.PowerFactor(3) is { } c
            ? Enumerable
                .Range(0, 3)
                .Select(k => new CubicFlow(c, density, settings.LengthScale, 160 << k))
                .FirstOrDefault(flow => flow.IsResolved(flow.weights))
            : null;

    private protected override Quantities Follow(
        double time,
        double[] labels,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        // The points asked for ride along behind the nodes, which serves those outside the support
        // too. Positions count from the middle, or expanding (X − Y)² would cancel.
        double[] starts = [.. nodes.Select(x => half * x), .. labels.Select(x => x - middle)];
        var system = new Collocation(this, [.. starts.Select(x => Math.Clamp(x / half, -1, 1))]);
        var integrator = new Integrator(
            system,
            Steppers.DormandPrince(),
            1e-15,
            0,
            [.. starts, .. new double[starts.Length]],
            new()
        );
        integrator.Start();
        while (integrator.Time < time)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (!integrator.Step(time) || !IsResolved(integrator.State.AsSpan(0, nodes.Length)))
            {
                throw new InvalidOperationException(
                    $"The {Name} is no longer resolved at t = {Text.Short(integrator.Time)}: use ReferenceSolutions.FinerRun."
                );
            }
        }

        (double[] state, double[] rate, int n) = (integrator.State, integrator.Rate, starts.Length);
        return Trajectory.Gather(
            [
                .. Enumerable
                    .Range(nodes.Length, labels.Length)
                    .Select(i => new Trajectory(
                        [middle + state[i]],
                        [rate[i]],
                        density.At([labels[i - nodes.Length]]) * Math.Exp(state[n + i]),
                        -rate[n + i],
                        state[n + i]
                    )),
            ],
            1
        );
    }

    private bool IsResolved(ReadOnlySpan<double> values) =>
        Chebyshev.Interpolate(transform, values) is var series
        && Chebyshev.Tail(series, series.Length - 8) <= 1e-13 * Chebyshev.Tail(series, 0);

    private sealed class Collocation(CubicFlow flow, double[] places) : IOdeSystem
    {
        public int Size => 2 * places.Length;

        public int CoupledSize => places.Length;

        public double Unit(int component, double value) =>
            (component < CoupledSize ? flow.unitLength : 1) + Math.Abs(value);

        public void Rate(double time, double[] state, double[] rate)
        {
            double[][] signed =
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(k =>
                    {
                        double[] below = Chebyshev.Integral(
                            Chebyshev.Interpolate(
                                flow.transform,
                                [.. flow.weights.Select((w, j) => w * Geometry.Power(state[j], k))]
                            )
                        );
                        double total = Chebyshev.Evaluate(below, 1);
                        return Array.ConvertAll(places, x =>
                            2 * Chebyshev.Evaluate(below, x) - total
                        );
                    }),
            ];
            for (int i = 0; i < places.Length; i++)
            {
                double x = state[i];
                rate[i] =
                    -flow.factor * (x * x * signed[0][i] - 2 * x * signed[1][i] + signed[2][i]);
                rate[places.Length + i] = 2 * flow.factor * (x * signed[0][i] - signed[1][i]);
            }
        }
    }
}
