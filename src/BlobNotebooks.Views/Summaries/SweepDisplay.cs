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
        IEnumerable<SweepCase> shown =
            result.Count <= MostRows
                ? result
                : result
                    .OrderBy(entry => entry.Reason == "")
                    .ThenBy(entry => entry.Outcome.Warnings == "")
                    .Take(MostRows);
        return Paragraph(
                $"<b>{Escape(result.Tally)}</b>",
                result.IsComplete && result.WarnedCount == 0 ? null : "warn"
            )
            + Table(
                [.. result.Names.Select(Escape), "status", "particles", "steps", ""],
                shown.Select(Row),
                "words"
            )
            + (
                result.Count <= MostRows
                    ? ""
                    : Paragraph(
                        $"{Text.Count(result.Count - MostRows)} more are in ToDataFrame().",
                        "note"
                    )
            );
    }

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
