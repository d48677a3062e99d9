namespace BlobNotebooks;

/// <summary>
/// Runs one simulation on several grids, tightening the time stepping until it no longer shows in
/// the errors.
/// </summary>
internal sealed class ConvergenceStudy
{
    // Without an exact solution, the reference is a run this many times finer than the finest grid.
    // Its particles grow in number as the d-th power of that, so only a line affords the larger.
    private const int FinerOnLine = 8;
    private const int FinerOtherwise = 4;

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
        this.simulation = simulation;
        this.time = Require.Positive(time);
        this.norm = norm ?? Norms.Lp(1);
        grids = StudyGrids.Of(simulation, spacings);
        this.norm.RequireFits(grids[^1]);
        this.reference = reference ?? DefaultReference();
        RequireReferenceServes();
    }

    private double FinestSpacing => grids[^1].Spacing!.Value;

    public ConvergenceTable Run(Action<RunProgress>? report, CancellationToken cancellationToken)
    {
        var findings = new Findings();
        try
        {
            MeasureGrids(findings, report, cancellationToken);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            findings.WhyIncomplete = "The study was cancelled before its last spacing.";
        }

        bool isComplete = findings.Rows.Count == grids.Length;
        var hypotheses = new Hypotheses(grids[0].Settings, time);
        return new(grids[0], time, norm, reference, hypotheses)
        {
            Rows = [.. findings.Rows],
            WhyIncomplete = isComplete ? null : findings.WhyIncomplete,
            ReferenceCaution = findings.ReferenceCaution,
        };
    }

    private ReferenceSolution DefaultReference()
    {
        int finer = simulation.Dimension == 1 ? FinerOnLine : FinerOtherwise;
        return ReferenceSolutions.FindExact(simulation.Settings)
            ?? ReferenceSolutions.FinerRun(simulation, FinestSpacing / finer);
    }

    private void RequireReferenceServes()
    {
        reference.RequireDimension(simulation.Dimension, nameof(reference));
        reference.RequireExists(
            time,
            "; for later times give ReferenceSolutions.FinerRun or, in 1-D, StickyParticles"
        );
        if (reference.Discretisation is not { } run)
            return;
        Require.That(
            run.Spacing < FinestSpacing,
            run.Spacing,
            $"below the study's finest, {Text.Exact(FinestSpacing)}",
            "the reference's spacing"
        );
    }

    private void MeasureGrids(
        Findings findings,
        Action<RunProgress>? report,
        CancellationToken cancellationToken
    )
    {
        StudyGrid[] studied = [.. grids.Select(grid => StudyGrids.WithBall(grid, norm.BallRadius))];

        // The reference follows the points of all grids at once, since it may be a long run.
        double[] labels = studied
            .Select(grid => grid.Labels)
            .Aggregate((first, second) => Points.Join(first, second, simulation.Dimension));
        Quantities Follow(ReferenceSolution solution, string stageName)
        {
            var stage = new StudyStage(report, stageName, Start: 0, Share: 0);
            return solution.At(time, labels, stage.Report, cancellationToken).Values;
        }

        Quantities exact = Follow(reference, "reference");
        findings.ReferenceCaution = exact.Caution;
        if (reference.BlowsUpAt(time))
            exact = exact with { Velocity = null, Density = null };
        Quantities? cruder = null;
        if (reference.Discretisation is { } run)
            cruder = Follow(run.Cruder, "the reference's own error");

        // A grid's share of the progress bar is that of its pairs of points.
        static double Pairs(StudyGrid grid) => Math.Pow(grid.Indices.Length, 2);
        double allPairs = studied.Sum(Pairs);
        double done = 0;
        int firstPoint = 0;
        var refinement = new Refinement(simulation.Settings.Tolerance);
        foreach (StudyGrid grid in studied)
        {
            int[] points = [.. Enumerable.Range(firstPoint, grid.Indices.Length)];
            string name = $"h = {Text.Short(grid.Run.Spacing!.Value)}";
            var stage = new StudyStage(report, name, done, Pairs(grid) / allPairs);
            var meter = new ErrorMeter(
                grid,
                time,
                norm,
                exact.Select(points),
                stage,
                cancellationToken
            );
            try
            {
                findings.Rows.Add(MeasureRow(meter, refinement, cruder?.Select(points), findings));
            }
            catch (InvalidOperationException) when (meter.HasStopped && findings.Rows.Count > 0)
            {
                // The rows so far are kept.
                findings.WhyIncomplete = meter.WhyStopped;
                return;
            }

            firstPoint += points.Length;
            done += stage.Share;
        }

        report?.Invoke(new(1, $"{Text.Count(findings.Rows.Count)} spacings done"));
    }

    private ConvergenceRow MeasureRow(
        ErrorMeter meter,
        Refinement refinement,
        Quantities? cruderReference,
        Findings findings
    )
    {
        Errors? doubt = cruderReference is null ? null : meter.BoundOnErrors(cruderReference);
        (Errors errors, bool[] roundingLimits) = refinement.Converge(meter);
        ConvergenceRow? previous = findings.Rows.LastOrDefault();
        return new(meter.Simulation, errors, roundingLimits, previous, norm)
        {
            ReferenceDoubt = doubt,
        };
    }

    /// <summary>What a study has found so far, which it keeps if it is cut short.</summary>
    private sealed class Findings
    {
        public List<ConvergenceRow> Rows { get; } = [];

        public string? WhyIncomplete { get; set; }

        public string? ReferenceCaution { get; set; }
    }
}
