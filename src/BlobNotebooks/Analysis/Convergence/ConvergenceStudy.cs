using MathNet.Numerics.Random;

namespace BlobNotebooks;

/// <summary>
/// Runs one simulation on several grids, tightening the time stepping until it no longer shows in
/// the errors.
/// </summary>
internal sealed class ConvergenceStudy
{
    private readonly Simulation simulation;
    private readonly double time;
    private readonly ErrorNorm norm;
    private readonly Simulation[] grids;
    private readonly ReferenceSolution reference;

    public ConvergenceStudy(
        Simulation simulation,
        double time,
        IEnumerable<double> spacings,
        ErrorNorm? norm,
        ReferenceSolution? reference
    )
    {
        (this.simulation, this.time, this.norm) = (
            simulation,
            Require.Positive(time),
            norm ?? Norms.Lp(1)
        );
        Settings settings = simulation.Settings;
        grids = StudyGrids.Of(simulation, spacings);
        this.norm.RequireFits(grids[^1]);
        this.reference = reference
            ?? ReferenceSolutions.FindExact(settings)
            ?? ReferenceSolutions.FinerRun(
                simulation,
                grids[^1].Spacing!.Value / (simulation.Dimension == 1 ? 8 : 4)
            );
        this.reference.RequireDimension(simulation.Dimension, nameof(reference));
        this.reference.RequireExists(
            time,
            "; for later times give ReferenceSolutions.FinerRun or, in 1-D, StickyParticles"
        );
        if (this.reference.Discretisation is var (spacing, _))
        {
            Require.That(
                spacing < grids[^1].Spacing,
                spacing,
                $"below the study's finest, {Text.Exact(grids[^1].Spacing!.Value)}",
                "the reference's spacing"
            );
        }
    }

    public ConvergenceTable Run(Action<RunProgress>? report, CancellationToken cancellationToken)
    {
        var rows = new List<ConvergenceRow>();
        string? whyIncomplete = null;
        string? caution = null;
        try
        {
            (Simulation Run, GridIndex[] Indices, double[] Labels)[] cases =
            [
                .. grids.Select(grid => StudyGrids.WithBall(grid, norm.BallRadius)),
            ];
            int d = simulation.Dimension;
            double[] labels = cases.Select(c => c.Labels).Aggregate((a, b) => Points.Join(a, b, d));
            Quantities exact = reference
                .At(time, labels, Stage(report, "reference", 0, 0), cancellationToken)
                .Values;
            caution = exact.Caution;
            exact = reference.BlowsUpAt(time)
                ? exact with
                {
                    Velocity = null,
                    Density = null,
                }
                : exact;
            Quantities? cruder = reference
                .Discretisation?.Cruder.At(
                    time,
                    labels,
                    Stage(report, "the reference's own error", 0, 0),
                    cancellationToken
                )
                .Values;
            double total = cases.Sum(c => Math.Pow(c.Indices.Length, 2));
            double done = 0;
            double tolerance = Math.Min(
                simulation.Settings.Tolerance ?? 1,
                Refinement.FirstTolerance
            );
            int first = 0;
            foreach ((Simulation run, GridIndex[] indices, _) in cases)
            {
                int[] points = [.. Enumerable.Range(first, indices.Length)];
                Quantities expected = exact.Select(points);
                Errors? doubt = cruder is null
                    ? null
                    : norm.Majorant.Measure(new(run, indices, cruder.Select(points), expected));
                double share = Math.Pow(indices.Length, 2) / total;
                int attempts = 0;
                Errors Measure(double stepTolerance, double? meshTolerance)
                {
                    // Two runs are usual; any more share what is left of the bar.
                    double part = share * Math.Pow(0.5, ++attempts);
                    Action<RunProgress>? stage = Stage(
                        report,
                        $"h = {Text.Short(run.Spacing!.Value)}",
                        done + share - 2 * part,
                        part
                    );
                    Simulation meshed =
                        run.Settings.Summation == SummationMethod.Auto
                            ? run.WithSummation(SummationMethod.Auto, meshTolerance)
                            : run;
                    Solution solution = Runner.Start(
                        meshed.WithTolerance(stepTolerance),
                        [time],
                        stage,
                        cancellationToken,
                        isWatched: false
                    );
                    cancellationToken.ThrowIfCancellationRequested();
                    if (!solution.Status.IsComplete)
                    {
                        throw new InvalidOperationException(
                            whyIncomplete =
                                $"The run with h = {Text.Short(run.Spacing!.Value)} did not reach t = {Text.Short(time)}. {solution.Status}."
                        );
                    }

                    return norm.Measure(
                        new(
                            run,
                            indices,
                            solution.Final.Values.Concat(solution.Final.Tracers.Values),
                            expected
                        )
                        {
                            CancellationToken = cancellationToken,
                        }
                    );
                }

                Errors rounding = norm.Majorant.Measure(
                    new(run, indices, Rounded(expected), expected)
                );
                Errors sizes = norm.Majorant.Measure(new(run, indices, Zero(expected), expected));
                (Errors errors, bool[] limits) = Refinement.Converge(
                    Measure,
                    rounding,
                    UnitsOfErrors(sizes),
                    ref tolerance
                );
                rows.Add(
                    new(run, errors, limits, rows.LastOrDefault(), norm) { ReferenceDoubt = doubt }
                );
                (first, done) = (first + indices.Length, done + share);
            }

            report?.Invoke(new(1, $"{Text.Count(rows.Count)} spacings done"));
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            whyIncomplete = "The study was cancelled before its last spacing.";
        }
        catch (InvalidOperationException) when (whyIncomplete is not null && rows.Count > 0)
        {
            // The rows so far are kept.
        }

        return new(grids[0], time, norm, reference, new(grids[0].Settings, time))
        {
            Rows = [.. rows],
            WhyIncomplete = rows.Count == grids.Length ? null : whyIncomplete,
            ReferenceCaution = caution,
        };
    }

    // The unit of length goes into each error by its dimension. Times and masses have no unit that
    // the user names, so what is left is read from the norms of the exact positions, velocities and
    // densities.
    private double[] UnitsOfErrors(Errors sizes)
    {
        double length = simulation.Settings.UnitLength;
        double ofNorm = Math.Pow(length, simulation.Dimension * norm.VolumePower);
        double[] byLength = [ofNorm * length, ofNorm * length, ofNorm];
        return
        [
            .. byLength.Zip(sizes.All, (unit, size) => unit * Magnitudes.UnitFor(size / unit ?? 1)),
        ];
    }

    // Zeros in place of the values, whose error is the norm of the values themselves.
    private static Quantities Zero(Quantities exact)
    {
        var zeros = new Column(new double[exact.Position[0].Count]);
        Column[] vectors = [.. exact.Position.Select(_ => zeros)];
        return new(vectors) { Velocity = vectors, Density = zeros };
    }

    // The values with an error of about one unit in the last place, whose norm is the level of
    // rounding. A forced mesh cannot give way to the direct sum, so its tightest tolerance is the
    // level.
    private Quantities Rounded(Quantities exact)
    {
        double level =
            simulation.Settings.Summation == SummationMethod.Mesh
                ? MeshCalibration.TightestTolerance
                : 4e-16;
        var random = new MersenneTwister(1, threadSafe: false);
        Column Blur(IReadOnlyList<double> values) =>
            new([.. values.Select(value => value * (1 + level * random.NextDouble()))]);
        return exact with
        {
            Position = [.. exact.Position.Select(Blur)],
            Velocity = exact.Velocity?.Select(Blur).ToArray(),
            Density = exact.Density is null ? null : Blur(exact.Density),
        };
    }

    private static Action<RunProgress>? Stage(
        Action<RunProgress>? report,
        string name,
        double start,
        double share
    ) =>
        report is null
            ? null
            : update =>
                report(new(start + share * update.Fraction, $"{name}: {update.Description}"));
}
