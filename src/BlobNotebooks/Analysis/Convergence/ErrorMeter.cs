using MathNet.Numerics.Random;

namespace BlobNotebooks;

/// <summary>Runs one grid of a study, and measures its errors against the exact values.</summary>
internal sealed class ErrorMeter(
    StudyGrid grid,
    double time,
    ErrorNorm norm,
    Quantities exact,
    StudyStage stage,
    CancellationToken cancellationToken
)
{
    // A random share of this is, on average, about one unit in the last place.
    private const double RelativeRounding = 4e-16;

    /// <summary>
    /// With diffusion and remeshing, tracers that start below this share of the peak count as
    /// exact.
    /// </summary>
    public const double TailShare = 1e-4;

    private int attempts;

    public Simulation Simulation => grid.Run;

    /// <summary>Why a run did not reach the time, if one did not.</summary>
    public string? WhyStopped { get; private set; }

    public bool HasStopped => WhyStopped is not null;

    /// <summary>The errors of a run. A mesh tolerance of null stands for the default.</summary>
    /// <exception cref="InvalidOperationException">The run stopped early.</exception>
    public Errors Measure(double stepTolerance, double? meshTolerance)
    {
        Simulation run = Simulation;
        if (run.Settings.Summation == SummationMethod.Auto)
            run = run.WithSummation(SummationMethod.Auto, meshTolerance);

        attempts++;
        Solution solution = Runner.Start(
            run.WithTolerance(stepTolerance),
            [time],
            stage.ForAttempt(attempts).Report,
            cancellationToken,
            isWatched: false
        );
        cancellationToken.ThrowIfCancellationRequested();
        if (!solution.Status.IsComplete)
        {
            WhyStopped =
                $"The run with h = {Text.Short(Simulation.Spacing!.Value)} "
                + $"did not reach t = {Text.Short(time)}. {solution.Status}.";
            throw new InvalidOperationException(WhyStopped);
        }

        Quantities computed = AtLabels(solution.Final.Followed);
        return norm.Measure(Compare(computed));
    }

    /// <summary>A quick bound on how far some values are from the exact ones.</summary>
    public Errors BoundOnErrors(Quantities values) => norm.Majorant.Measure(Compare(values));

    /// <summary>The errors that rounding alone would cause.</summary>
    public Errors Rounding()
    {
        // A forced mesh or tree cannot give way to the direct sum, so its tightest tolerance is the
        // level.
        bool isForced =
            Simulation.Settings.Summation is SummationMethod.Mesh or SummationMethod.Tree;
        double level = isForced ? MeshCalibration.TightestTolerance : RelativeRounding;
        var random = new MersenneTwister(1, threadSafe: false);
        Column Blur(IReadOnlyList<double> values) =>
            new([.. values.Select(value => value * (1 + level * random.NextDouble()))]);

        Quantities rounded = exact with
        {
            Position = [.. exact.Position.Select(Blur)],
            Velocity = exact.Velocity?.Select(Blur).ToArray(),
            Density = exact.Density is null ? null : Blur(exact.Density),
        };
        return BoundOnErrors(rounded);
    }

    /// <summary>The unit of each error, in which it can be compared with a tolerance.</summary>
    /// <remarks>
    /// The unit of length goes into each error by its dimension. Times and masses have no unit that
    /// the user names, so what is left is read from the norms of the exact values.
    /// </remarks>
    public double[] Units()
    {
        double length = Simulation.Settings.UnitLength;
        double ofNorm = Math.Pow(length, Simulation.Dimension * norm.VolumePower);
        double[] byLength = [ofNorm * length, ofNorm * length, ofNorm];
        static double Unit(double ofLength, double? size) =>
            ofLength * Magnitudes.UnitFor((size / ofLength) ?? 1);
        return [.. byLength.Zip(NormsOfExactValues().All, Unit)];
    }

    // With remeshing, the density is that at the places where the reference has its points.
    private Quantities AtLabels(Snapshot end)
    {
        if (Simulation.Settings.Remeshing is null)
            return end.Values.Concat(end.Tracers.Values);
        Quantities tracers = end.Tracers.Values;
        if (Simulation.Settings.HasDiffusion)
            tracers = WithExactTail(tracers);
        return tracers with { Density = DensityAtPoints.Of(end, exact.Position) };
    }

    // Diffusion moves a tracer by ∇ρ/ρ, which means nothing in the far tail that remeshing cuts
    // off.
    private Quantities WithExactTail(Quantities tracers)
    {
        double[] first = Simulation.TracerDensities!;
        double least = TailShare * first.Max();
        int[] sources = [.. first.Select((density, i) => density < least ? first.Length + i : i)];
        return tracers.Concat(exact).Select(sources);
    }

    // The error of zeros is the norm of the values themselves.
    private Errors NormsOfExactValues()
    {
        var zeros = new Column(new double[exact.Position[0].Count]);
        Column[] vectors = [.. exact.Position.Select(_ => zeros)];
        return BoundOnErrors(new(vectors) { Velocity = vectors, Density = zeros });
    }

    private Comparison Compare(Quantities values)
    {
        // The density of what has reached a wall is infinite, and has no error.
        bool hasMassOnWall =
            Simulation.Settings.Walls is not null
            && new[] { values, exact }.Any(one => one.Density?.Any(double.IsInfinity) == true);
        return new(
            Simulation.FollowedPart,
            grid.Indices,
            hasMassOnWall ? values with { Density = null } : values,
            exact
        )
        {
            CancellationToken = cancellationToken,
        };
    }
}
