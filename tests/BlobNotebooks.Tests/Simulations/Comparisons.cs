namespace BlobNotebooks.Tests;

/// <summary>What it means for two runs of one problem to agree.</summary>
internal static class Comparisons
{
    // The errors of some hundred steps add up, and the flow magnifies them.
    private const double ErrorPerTolerance = 1000;

    // Other steps remesh at other times, and these grids are coarse. So does a cloud that a box's
    // side cuts elsewhere, since the strain there comes from one-sided differences.
    private const double ErrorOfRemeshing = 5e-3;

    /// <summary>
    /// The same bits in every snapshot, and the same status, estimates and warnings.
    /// </summary>
    public static void AreIdentical(Solution expected, Solution actual)
    {
        static IEnumerable<double> Numbers(Snapshot snapshot) =>
            snapshot
                .NamedColumns()
                .Concat(snapshot.Tracers.NamedColumns())
                .SelectMany(column => column.Values)
                .Prepend(snapshot.Time);
        static (double?, double?, double?) Estimate(Snapshot snapshot) =>
            (
                snapshot.Resolution.Velocity,
                snapshot.Resolution.Position,
                snapshot.Resolution.Density
            );

        Assert.Equal($"{expected.Status}", $"{actual.Status}");
        Assert.Equal(All(expected).SelectMany(Numbers), All(actual).SelectMany(Numbers));
        Assert.Equal(All(expected).Select(Estimate), All(actual).Select(Estimate));
        Assert.Equal(
            expected.Warnings.Select(warning => warning.Message),
            actual.Warnings.Select(warning => warning.Message)
        );
    }

    public static void HasNoNaN(Solution solution) =>
        Assert.DoesNotContain(
            All(solution)
                .SelectMany(snapshot =>
                    snapshot.NamedColumns().Concat(snapshot.Tracers.NamedColumns())
                ),
            column => column.Values.Any(double.IsNaN)
        );

    /// <summary>
    /// The same ending, and the same state at each output time, but for the steps' error.
    /// </summary>
    public static void Agree(
        RandomSimulation one,
        Solution expected,
        RandomSimulation other,
        Solution actual
    )
    {
        Settings settings = expected.Simulation.Settings;
        bool isRemeshed = expected.Statistics.Remeshings + actual.Statistics.Remeshings > 0;
        double allowed =
            isRemeshed && (settings.Stepper.FixedStep is null || settings.Box is not null)
                ? ErrorOfRemeshing
                : ErrorPerTolerance * settings.StepTolerance;

        // The new grid of a cloud that goes round a box depends on where the box's side is.
        if (isRemeshed && settings.Box is not null)
            allowed = Math.Max(allowed, expected.Last.Resolution.Position ?? 0);

        // Steadiness is seen at the end of a step, wherever that falls.
        if (settings.Steady is null)
        {
            Assert.Equal(expected.Status.Reason, actual.Status.Reason);
            Check.Close(expected.Status.Time, actual.Status.Time, allowed, scale: 1, "the end");
        }

        foreach (
            (Snapshot a, Snapshot b) in expected
                .Snapshots.Zip(actual.Snapshots)
                .Where(pair => pair.First.Time == pair.Second.Time)
        )
        {
            foreach (Snapshot part in a.Parts)
            {
                Snapshot match = a.SpeciesNames.Count == 0 ? b : b.Species(part.SpeciesNames[0]);
                Check.Close(part.TotalMass, match.TotalMass, 1e-12, scale: 1, "the mass");
                Check.Close(
                    one.Mode(part.Mass, part.Position),
                    other.Mode(match.Mass, match.Position),
                    allowed,
                    scale: 1,
                    $"a mode at t = {a.Time}"
                );
                if (!isRemeshed)
                    HaveSamePoints(one, part, other, match, allowed);
            }

            HaveSamePoints(one, a.Tracers, other, b.Tracers, allowed);
        }
    }

    private static IEnumerable<Snapshot> All(Solution solution) =>
        [.. solution.Snapshots, solution.Last];

    // In any order.
    private static void HaveSamePoints(
        RandomSimulation one,
        FlowState expected,
        RandomSimulation other,
        FlowState actual,
        double allowed
    )
    {
        static double[][] Places(RandomSimulation draw, FlowState state) =>
            [
                .. Enumerable
                    .Range(0, state.Count)
                    .Select(i => draw.Unmoved(Column.Point(state.Position, i))),
            ];
        double Distance(double[] x, double[] y) =>
            x.Select(
                    (value, axis) =>
                        Math.Abs(expected.Box?.Shortest(axis, value - y[axis]) ?? value - y[axis])
                )
                .Max();

        Assert.Equal(expected.Count, actual.Count);
        double[][] found = Places(other, actual);
        foreach (double[] x in Places(one, expected))
        {
            Check.Close(
                0,
                found.Min(y => Distance(x, y)),
                allowed,
                scale: 1,
                $"a point at t = {expected.Time}"
            );
        }
    }
}
