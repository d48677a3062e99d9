using Plotly.NET;

namespace BlobNotebooks.Views;

public static partial class Charts
{
    /// <summary>The two parts of the consistency error against the spacing, with a panel for the velocity and one for the divergence.</summary>
    /// <param name="table">The study. A part that is no larger than ten times its uncertainty is left out.</param>
    /// <param name="slopes">The slopes to draw guides for.</param>
    public static GenericChart Errors(ConsistencyTable table, params IEnumerable<double> slopes)
    {
        ArgumentNullException.ThrowIfNull(table);
        Series Part(ErrorSplit[] splits, int k)
        {
            int[] shown = [.. Enumerable.Range(0, splits.Length).Where(i => splits[i].Parts[k] > 10 * splits[i].Uncertainty)];
            return Series.Points(ConsistencyTable.PartNames[k], shown.Select(i => table.Rows[i].Spacing), shown.Select(i => splits[i].Parts[k]), joined: true);
        }

        return Panels(2, table.Fields.Select(field => (field.Name, LogLog("h", "consistency error", [Part(field.Splits, 1), Part(field.Splits, 2)], slopes))));
    }
}
