using Plotly.NET;
using static BlobNotebooks.Views.Style;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>The density along trajectories: against x in 1-D, and otherwise against the distance from the centre of mass.</summary>
    /// <param name="solution">The run.</param>
    /// <param name="exact">A solution to draw as lines, for as long as it exists. In 2-D and 3-D it should be radial.</param>
    /// <param name="times">Which output times; by default up to five, spread over the run.</param>
    public static GenericChart Density(Solution solution, ReferenceSolution? exact = null, params IEnumerable<double> times)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Snapshot[] chosen = Chosen(solution, times, 5);
        int d = solution.Simulation.Dimension;
        exact?.RequireDimension(d, nameof(exact));
        double[] ray = exact is null ? [] : Ray(solution.Simulation, [.. solution.Snapshots[0].CentreOfMass]);

        // The ray's first point is the centre, and moves with it.
        IEnumerable<double> Along(FlowState curve) =>
            d == 1 ? curve.Position[0] : Enumerable.Range(0, curve.Count).Select(i => Geometry.Distance(Column.Point(curve.Position, i), Column.Point(curve.Position, 0)));
        var traces = new List<Trace>();
        foreach ((int k, Snapshot snapshot) in chosen.Index())
        {
            if (exact?.Exists(snapshot.Time) == true && exact.At(snapshot.Time, ray, null, default) is { HasDensity: true } curve)
                traces.Add(Scatter(Along(curve), curve.Density, new { mode = "lines", showlegend = false, line = new { color = Colour(k), width = 1.2 } }));
            double[] x = [.. d == 1 ? snapshot.Position[0] : snapshot.Radii];
            int[] shown = [.. Thinning.Visible([x, snapshot.Density], 4000).OrderBy(i => x[i])];
            traces.Add(Scatter(shown.Select(i => x[i]), shown.Select(i => snapshot.Density[i]), new
            {
                name = TimeLabel(snapshot.Time),
                showlegend = true,
                mode = d > 1 ? "markers" : shown.Length > 120 ? "lines" : "lines+markers",
                line = new { color = Colour(k), width = exact is null ? 1.8 : 1.4, dash = exact is null ? "solid" : "3px,3px" },
                marker = new { color = Colour(k), symbol = Symbol(k), size = shown.Length > 500 ? 3 : 5 },
            }));
        }

        if (exact is not null && traces.Count > chosen.Length)
            traces.Add(Scatter([double.NaN], [double.NaN], new { name = Label(exact.Name), mode = "lines", showlegend = true, line = new { color = Ink, width = 1.2 } }));
        return Plane(traces, (Axis(d == 1 ? Italic("x") : "distance from the centre"), Axis($"density {Italic("ρ")}"))).Noted(StopRemark(solution));
    }

    /// <summary>The particles of a two-dimensional snapshot, coloured by their density.</summary>
    public static GenericChart DensityFromAbove(Snapshot snapshot)
    {
        RequirePlane(snapshot);
        int[] shown = Thinning.Visible(snapshot.Position, Thinning.MostPoints, snapshot.Density);
        Trace cloud = Cloud(snapshot, shown).Set(new { marker = ColouredBy(snapshot, shown, true) });
        return Plane([cloud], EqualAxes(Thinning.Cube([snapshot])), 560, 480).Noted(Thinning.Remark(shown, snapshot));
    }

    /// <summary>The density of a two-dimensional snapshot, seen along the y axis.</summary>
    public static GenericChart DensityFromSide(Snapshot snapshot)
    {
        RequirePlane(snapshot);
        int[] shown = Thinning.Visible([snapshot.Position[0], snapshot.Density], Thinning.MostPoints, snapshot.Density);
        Trace cloud = Cloud(new(snapshot.Time, new([snapshot.Position[0], snapshot.Density])), shown).Set(new { marker = ColouredBy(snapshot, shown, false) });
        double top = snapshot.Density.Where(double.IsFinite).DefaultIfEmpty(1).Max();
        var vertical = Axis($"density {Italic("ρ")}").Set(new { range = new[] { -0.03 * top, 1.1 * top } });
        return Plane([cloud], (Axis(Italic("x")).Set(new { range = Thinning.Cube([snapshot])[0], nticks = 6 }), vertical), 560, 420).Noted(Thinning.Remark(shown, snapshot));
    }

    // A density that is constant but for numerical error is scaled from 0, so that it has one colour.
    private static object ColouredBy(Snapshot snapshot, int[] shown, bool withBar)
    {
        double least = Math.Min(snapshot.Density.Min(), 1e300), largest = Math.Min(snapshot.Density.Max(), 1e300);
        return new
        {
            color = Compact(shown.Select(i => Math.Min(snapshot.Density[i], 1e300))),
            colorscale = Scale,
            cmin = least < 0.999 * largest ? least : 0,
            cmax = largest,
            showscale = withBar,
            colorbar = new { title = new { text = Italic("ρ") }, thickness = 12, outlinewidth = 0, exponentformat = "power" },
        };
    }

    private static Snapshot[] Chosen(Solution solution, IEnumerable<double> times, int most) =>
        times.Select(solution.At).ToArray() is { Length: > 0 } given ? given : [.. Spread(solution.Snapshots.Count, most).Select(k => solution.Snapshots[k])];

    // Starting points along the first axis, across the support in 1-D and outwards from the centre otherwise.
    private static double[] Ray(Simulation simulation, double[] centre)
    {
        IEnumerable<double> ends = simulation.Settings.Density is { IsAbsent: false } density
            ? density.Support(centre.Length).SelectMany(box => new[] { box.Low[0], box.High[0] })
            : simulation.InitialParticles.Position[0];
        double to = ends.Max(), from = centre.Length == 1 ? ends.Min() : centre[0], beyond = 1e-9 * (to - from);

        // One point just outside each end shows a jump to zero as one.
        double[] x = [centre.Length == 1 ? from - beyond : from, .. Enumerable.Range(0, 601).Select(k => from + (to - from) * k / 600), to + beyond];
        return [.. x, .. centre.Skip(1).SelectMany(coordinate => Enumerable.Repeat(coordinate, x.Length))];
    }
}
