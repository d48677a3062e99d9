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
        FlowState[] computed = ChosenParticles(solution, most);
        double[] starts = Points.Flatten(computed[0].Position);
        var traces = new List<Trace>();
        if (exact is not null)
        {
            IEnumerable<double> times = computed.Select(state => state.Time).Where(exact.Exists);
            FlowState[] states = [.. times.Select(time => exact.At(time, starts, null, default))];
            var thin = new
            {
                name = Label(exact.Name),
                showlegend = true,
                line = new { color = Ink, width = 0.8 },
            };
            traces.Add(Paths(states, withTime: d == 1, thin));
        }

        var look = new
        {
            name = Label(solution.Simulation.Settings.MethodName),
            showlegend = exact is not null,
            line = PathLine(d, isBesideExact: exact is not null),
        };
        traces.Add(Paths(computed, withTime: d == 1, look));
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
        FlowState[] states = ChosenParticles(solution, most);
        var look = new { showlegend = false, line = new { color = Colour(0), width = 3 } };
        Trace paths = Paths(states, withTime: true, look);
        double[][] ranges = [.. Thinning.Cube(states), [0, states[^1].Time]];
        return Space([paths], "t", ranges)
            .Noted(Remarks.OnStop(solution), Remarks.OnPositions(solution));
    }

    // A few particles that lie far apart at the start, in each snapshot.
    private static FlowState[] ChosenParticles(Solution solution, int most)
    {
        int[] chosen = Thinning.FarApart(solution.Snapshots[0], Require.AtLeast(most, 1));
        FlowState Thinned(Snapshot snapshot) => new(snapshot.Time, snapshot.Values.Select(chosen));
        return [.. solution.Snapshots.Select(Thinned)];
    }

    private static object PathLine(int dimension, bool isBesideExact)
    {
        double widthInPlane = isBesideExact ? 1.8 : 1.2;
        bool isDashed = isBesideExact && dimension < 3;
        return new
        {
            color = Colour(isBesideExact ? 1 : 0),
            width = dimension == 3 ? 3 : widthInPlane,
            dash = isDashed ? "5px,4px" : "solid",
        };
    }

    // All paths as one trace, with a gap after each. Time is the axis after those of space.
    private static Trace Paths(FlowState[] states, bool withTime, object attributes)
    {
        IEnumerable<double> Along(int axis)
        {
            for (int i = 0; i < states[0].Count; i++)
            {
                foreach (FlowState state in states)
                    yield return axis < state.Dimension ? state.Position[axis][i] : state.Time;
                yield return double.NaN;
            }
        }

        int axes = states[0].Dimension + (withTime ? 1 : 0);
        Trace paths =
            axes == 3
                ? Scatter(Along(0), Along(1), Along(2), attributes)
                : Scatter(Along(0), Along(1), attributes);
        return paths.Set(new { mode = "lines" });
    }

    private static void RequirePlane(Snapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        Require.That(snapshot.Dimension == 2, snapshot.Dimension, "2 for this chart", "dimension");
    }
}
