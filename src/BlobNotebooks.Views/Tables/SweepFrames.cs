using Microsoft.Data.Analysis;

namespace BlobNotebooks.Views;

/// <summary>A sweep's results as one DataFrame.</summary>
public static class SweepFrames
{
    /// <summary>
    /// A row for each case: its swept values, its status, and under "reason" why it stopped and any
    /// warnings.
    /// </summary>
    public static DataFrame ToDataFrame(this SweepResult result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return Frame(result, [], result.Select(entry => entry.Outcome.Remark));
    }

    /// <summary>
    /// A row for each case: its swept values, its status, your measurements and the reason for any
    /// that are missing.
    /// </summary>
    /// <param name="result">The sweep's results.</param>
    /// <param name="measure">
    /// Gives an object such as <c>new { energy = c.Solution.Final.Energy }</c> for a case that
    /// completed or stopped. Other cases, and those for which it throws, have nulls.
    /// </param>
    public static DataFrame ToDataFrame<T>(this SweepResult result, Func<SweepCase, T> measure)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(measure);
        string[] taken = [.. result.Names, SweepSummary.Status, SweepSummary.Reason];
        if (
            DataFrames
                .FromRows<T>([])
                .Columns.FirstOrDefault(column => taken.Contains(column.Name)) is
            { } twice
        )
        {
            throw new ArgumentException(
                $"The table has a column {Text.Quoted(twice.Name)} already, so the measurement needs another name.",
                nameof(measure)
            );
        }

        var measured = new List<T>();
        var places = new Int64DataFrameColumn("place", result.Count);
        string[] reasons = [.. result.Select(entry => entry.Outcome.Remark)];
        foreach (
            (int row, SweepCase entry) in result.Index().Where(entry => entry.Item.Outcome.IsFinal)
        )
        {
            try
            {
                measured.Add(
                    measure(entry)
                        ?? throw new InvalidOperationException("The function returned null.")
                );
                places[row] = measured.Count - 1;
            }
            catch (Exception error)
            {
                reasons[row] = $"Not measured: {CaseOutcome.Describe(error)}";
            }
        }

        return Frame(
            result,
            DataFrames.FromRows(measured).Columns.Select(column => column.Clone(places)),
            reasons
        );
    }

    private static DataFrame Frame(
        SweepResult result,
        IEnumerable<DataFrameColumn> measurements,
        IEnumerable<string> reasons
    ) =>
        new([
            .. result.Names.Select(
                DataFrameColumn (name, k) =>
                    result.All(entry => entry.Row[k] is double)
                        ? new DoubleDataFrameColumn(
                            name,
                            result.Select(entry => (double)entry.Row[k])
                        )
                        : new StringDataFrameColumn(
                            name,
                            result.Select(entry => SweptValues.Show(entry.Row[k]))
                        )
            ),
            new StringDataFrameColumn(
                SweepSummary.Status,
                result.Select(entry => SweepSummary.Word(entry.Status))
            ),
            .. measurements,
            new StringDataFrameColumn(SweepSummary.Reason, reasons),
        ]);
}
