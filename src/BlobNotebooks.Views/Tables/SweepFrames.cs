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
        DataFrameColumnCollection wanted = DataFrames.FromRows<T>([]).Columns;
        if (wanted.FirstOrDefault(column => taken.Contains(column.Name)) is { } twice)
        {
            throw new ArgumentException(
                $"The table has a column {Text.Quoted(twice.Name)} already, "
                    + "so the measurement needs another name.",
                nameof(measure)
            );
        }

        var measured = new List<T>();
        var places = new Int64DataFrameColumn("place", result.Count);
        string[] reasons = [.. result.Select(entry => entry.Outcome.Remark)];
        foreach ((int row, SweepCase entry) in result.Index())
        {
            if (!entry.Outcome.IsFinal)
                continue;
            try
            {
                T values = measure(entry)
                    ?? throw new InvalidOperationException("The function returned null.");
                measured.Add(values);
                places[row] = measured.Count - 1;
            }
            catch (Exception error)
            {
                reasons[row] = $"Not measured: {CaseOutcome.Describe(error)}";
            }
        }

        // Cloning by places moves each measurement to its case's row, and leaves nulls between.
        DataFrameColumnCollection compact = DataFrames.FromRows(measured).Columns;
        return Frame(result, compact.Select(column => column.Clone(places)), reasons);
    }

    private static DataFrame Frame(
        SweepResult result,
        IEnumerable<DataFrameColumn> measurements,
        IEnumerable<string> reasons
    )
    {
        IEnumerable<string> statuses = result.Select(entry => SweepSummary.Word(entry.Status));
        return new([
            .. result.Names.Select((name, k) => SweptColumn(result, name, k)),
            new StringDataFrameColumn(SweepSummary.Status, statuses),
            .. measurements,
            new StringDataFrameColumn(SweepSummary.Reason, reasons),
        ]);
    }

    private static DataFrameColumn SweptColumn(SweepResult result, string name, int k)
    {
        object[] values = [.. result.Select(entry => entry.Row[k])];
        if (values.All(value => value is double))
            return new DoubleDataFrameColumn(name, values.Cast<double>());
        return new StringDataFrameColumn(name, values.Select(SweptValues.Show));
    }
}
