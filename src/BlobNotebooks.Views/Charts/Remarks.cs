using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace BlobNotebooks.Views;

/// <summary>
/// The small print above a chart: that a run stopped early, is not resolved, or is thinned.
/// </summary>
internal static class Remarks
{
    private const int LineHeight = 16;
    private const int UsualLines = 2;
    private const int FontSize = 12;
    private const int SideRoom = 50;
    private const string Name = "remarks";

    /// <summary>Adds the remarks that there are to those above the chart, a line each.</summary>
    public static GenericChart Noted(this GenericChart chart, params IEnumerable<string?> remarks)
    {
        Layout layout = GenericChart.getLayout(chart);
        string[] added = [.. remarks.OfType<string>().Distinct().Select(Style.Label)];
        if (added.Length == 0)
            return chart;
        Annotation[] before = [.. layout.Get("annotations") as IEnumerable<Annotation> ?? []];
        IEnumerable<string> earlier = before
            .Where(IsRemark)
            .Select(note => (string)note.Get("text")!);
        double room = (layout.Get("width") as int? ?? Style.FullWidth) - SideRoom;
        string text = TextSize.Wrapped(string.Join("<br>", earlier.Concat(added)), FontSize, room);
        Annotation note = new Annotation().Set(
            new
            {
                name = Name,
                text,
                showarrow = false,
                xref = "paper",
                yref = "paper",
                x = 0.5,
                y = 1,
                yanchor = "bottom",
                font = new { size = FontSize, color = Style.Guide },
            }
        );
        layout.SetProperty(
            "annotations",
            before.Where(other => !IsRemark(other)).Prepend(note).ToArray()
        );
        int lines = text.Split("<br>").Length;
        if (lines > UsualLines)
            layout.Set(new { margin = new { t = LineHeight * lines + 8 } });
        return chart;
    }

    /// <summary>The text of a chart's notes, already written as a label.</summary>
    public static string Of(GenericChart chart)
    {
        var notes =
            GenericChart.getLayout(chart).Get("annotations") as IEnumerable<Annotation> ?? [];
        return string.Join("<br>", notes.Select(note => note.Get("text") as string ?? ""));
    }

    public static string? OnStop(Solution solution) =>
        solution.Status.IsComplete ? null : solution.Status.ToString();

    public static string? OnPositions(Snapshot snapshot) =>
        snapshot.Resolution.Position >= Resolution.WarnFrom ? "positions not resolved" : null;

    public static string? OnPositions(Solution solution) =>
        Advice.Brief(solution.Verdict.Ledger.PositionBreach, "positions");

    /// <summary>For a chart of anything at all: the gravest trouble of the run.</summary>
    public static string? OnAnything(Solution solution) =>
        OnPositions(solution)
        ?? Advice.Brief(solution.Verdict.Ledger.DensityBreach, "density")
        ?? Advice.Brief(solution.Verdict.Ledger.VelocityBreach, "velocity");

    private static bool IsRemark(Annotation note) => note.Get("name") is Name;
}
