using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>
    /// The particles' paths through the snapshots: against time in 1-D, and in space otherwise.
    /// </summary>
    /// <param name="solution">
    /// A run with many output times, such as those of <see cref="Times.UpTo"/>.
    /// </param>
    /// <param name="exact">A solution to draw beneath, for as long as it exists.</param>
    /// <param name="most">
    /// How many paths at most; they are spread evenly over the particles.
    /// </param>
    public static GenericChart Trajectories(
        Solution solution,
        ReferenceSolution? exact = null,
        int most = 60
    )
    {
        ArgumentNullException.ThrowIfNull(solution);
        int d = solution.Simulation.Dimension;
        exact?.RequireDimension(d, nameof(exact));
        int[] chosen = Thinning.FarApart(solution.Snapshots[0], Require.AtLeast(most, 1));
        FlowState[] computed =
        [
            .. solution.Snapshots.Select(snapshot => new FlowState(
                snapshot.Time,
                snapshot.Values.Select(chosen)
            )),
        ];
        double[] starts = Points.Flatten(computed[0].Position);
        var traces = new List<Trace>();
        if (exact is not null)
        {
            FlowState[] states =
            [
                .. computed
                    .Where(state => exact.Exists(state.Time))
                    .Select(state => exact.At(state.Time, starts, null, default)),
            ];
            traces.Add(
                Paths(
                    states,
                    d == 1,
                    new
                    {
                        name = Label(exact.Name),
                        showlegend = true,
                        line = new { color = Ink, width = 0.8 },
                    }
                )
            );
        }

        traces.Add(
            Paths(
                computed,
                d == 1,
                new
                {
                    name = Label(solution.Simulation.Settings.MethodName),
                    showlegend = exact is not null,
                    line = new
                    {
                        color = Colour(exact is null ? 0 : 1),
                        width = d == 3 ? 3
                        : exact is null ? 1.2
                        : 1.8,
                        dash = exact is null || d == 3 ? "solid" : "5px,4px",
                    },
                }
            )
        );
        GenericChart chart = d switch
        {
            1 => Plane(traces, (Axis(Italic("x")), Axis(Italic("t")))),
            2 => Plane(traces, EqualAxes(Thinning.Cube(computed)), 520, 520),
            _ => Space(traces, "z", Thinning.Cube(computed)),
        };
        return chart.Noted(Remarks.OnStop(solution), Remarks.OnPositions(solution));
    }

    /// <summary>The paths of a two-dimensional run in space-time, with time upwards.</summary>
    /// <param name="solution">A run with many output times.</param>
    /// <param name="most">
    /// How many paths at most; they are spread evenly over the particles.
    /// </param>
    public static GenericChart SpaceTime(Solution solution, int most = 20)
    {
        ArgumentNullException.ThrowIfNull(solution);
        RequirePlane(solution.Snapshots[0]);
        int[] chosen = Thinning.FarApart(solution.Snapshots[0], Require.AtLeast(most, 1));
        FlowState[] states =
        [
            .. solution.Snapshots.Select(snapshot => new FlowState(
                snapshot.Time,
                snapshot.Values.Select(chosen)
            )),
        ];
        Trace paths = Paths(
            states,
            true,
            new { showlegend = false, line = new { color = Colour(0), width = 3 } }
        );
        return Space([paths], "t", [.. Thinning.Cube(states), [0, states[^1].Time]])
            .Noted(Remarks.OnStop(solution), Remarks.OnPositions(solution));
    }

    // All paths as one trace, with a gap after each.
    private static Trace Paths(FlowState[] states, bool withTime, object attributes)
    {
        IEnumerable<double> Along(int axis) =>
            Enumerable
                .Range(0, states[0].Count)
                .SelectMany(i =>
                    states
                        .Select(state =>
                            axis < state.Dimension ? state.Position[axis][i] : state.Time
                        )
                        .Append(double.NaN)
                );
        bool isSpatial = states[0].Dimension + (withTime ? 1 : 0) == 3;
        return (
            isSpatial
                ? Scatter(Along(0), Along(1), Along(2), attributes)
                : Scatter(Along(0), Along(1), attributes)
        ).Set(new { mode = "lines" });
    }

    private static void RequirePlane(Snapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        Require.That(snapshot.Dimension == 2, snapshot.Dimension, "2 for this chart", "dimension");
    }
}
