using static BlobNotebooks.Views.Html;

namespace BlobNotebooks.Views;

/// <summary>
/// A sweep's results at the end of a cell. Of many cases, it shows first those that went wrong.
/// </summary>
internal static class SweepDisplay
{
    private const int MostRows = 20;

    public static string Of(SweepResult result)
    {
        int hidden = result.Count - MostRows;
        IEnumerable<SweepCase> shown = hidden > 0 ? WorstFirst(result).Take(MostRows) : result;
        bool isFine = result.IsComplete && result.WarnedCount == 0;
        string[] headings = [.. result.Names.Select(Escape), "status", "particles", "steps", ""];

        string html = Paragraph($"<b>{Escape(result.Tally)}</b>", isFine ? null : "warn");
        html += Table(headings, shown.Select(Row), "words");
        if (hidden > 0)
            html += Paragraph($"{Text.Count(hidden)} more are in ToDataFrame().", "note");
        return html;
    }

    private static IEnumerable<SweepCase> WorstFirst(SweepResult result) =>
        result.OrderBy(entry => entry.Reason == "").ThenBy(entry => entry.Outcome.Warnings == "");

    private static IEnumerable<string> Row(SweepCase entry) =>
        [
            .. entry.Row.Select(value =>
                value is double number ? Notation.Number(number) : Escape((string)value)
            ),
            SweepSummary.Word(entry.Status),
            entry.Outcome.Particles is { } count ? Text.Count(count) : "",
            entry.Outcome.Statistics is { } work ? Text.Count(work.Steps) : "",
            Escape(entry.Outcome.Remark),
        ];
}
