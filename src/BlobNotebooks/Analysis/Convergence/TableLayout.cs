using System.Globalization;

namespace BlobNotebooks;

internal enum EntryKind
{
    Plain,
    Count,
    Error,
    Order,
}

/// <summary>A number in a convergence table, or its absence.</summary>
internal readonly record struct TableEntry(
    EntryKind Kind,
    double? Value,
    bool IsRoundingLimited = false,
    bool IsReferenceLimited = false
)
{
    /// <summary>
    /// An error's three digits and its power of ten, for the formats that typeset them; null for
    /// other entries.
    /// </summary>
    public (string Digits, int Exponent)? Scientific =>
        this is { Kind: EntryKind.Error, Value: > 0 and < double.PositiveInfinity and { } error }
        && error.ToString("0.00e0", CultureInfo.InvariantCulture).Split('e')
            is [var digits, var exponent]
            ? (digits, int.Parse(exponent, CultureInfo.InvariantCulture))
            : null;

    /// <summary>The number alone, with no mark.</summary>
    public string Number =>
        Value is not { } value
            ? "–"
            : Kind switch
            {
                EntryKind.Count => Text.Count(value),
                EntryKind.Error when value != 0 => value.ToString(
                    "0.00e+00",
                    CultureInfo.InvariantCulture
                ),
                EntryKind.Order => value.ToString("0.00", CultureInfo.InvariantCulture),
                _ => Text.Short(value),
            };

    public string Marks => (IsRoundingLimited ? "*" : "") + (IsReferenceLimited ? "†" : "");

    public override string ToString() => Number + Marks;
}

/// <summary>
/// A column: the study that it belongs to, if there are several, its heading, and an entry for each
/// spacing.
/// </summary>
internal sealed record TableColumn(string Study, string Heading, IReadOnlyList<TableEntry> Entries);

/// <summary>
/// What every format shows of one or more convergence tables: a caption, columns and notes.
/// </summary>
internal sealed class TableLayout
{
    public static readonly string[] QuantityNames = ["trajectories", "velocity", "density"];

    public TableLayout(IReadOnlyList<ConvergenceTable> tables)
    {
        bool isAlone = tables.Count == 1;
        double[] spacings =
        [
            .. tables
                .SelectMany(table => table.Rows)
                .Select(row => row.Spacing)
                .Distinct()
                .OrderDescending(),
        ];
        TableColumn Column(
            ConvergenceTable table,
            string heading,
            EntryKind kind,
            Func<ConvergenceRow, double?> of,
            int? quantity = null
        ) =>
            new(
                isAlone ? "" : table.Name,
                heading,
                [
                    .. spacings.Select(h =>
                        table.Rows.FirstOrDefault(row => row.Spacing == h) is { } row
                            ? new TableEntry(
                                kind,
                                of(row),
                                quantity is { } k && row.RoundingLimits[k],
                                quantity is { } j && row.IsLimitedByReference(j)
                            )
                            : new(kind, null)
                    ),
                ]
            );

        var columns = new List<TableColumn>
        {
            new("", "h", [.. spacings.Select(h => new TableEntry(EntryKind.Plain, h))]),
        };
        TableColumn[] counts =
        [
            .. tables.Select(table =>
                Column(table, "particles", EntryKind.Count, row => row.Count)
            ),
        ];
        if (counts.All(count => count.Entries.SequenceEqual(counts[0].Entries)))
            columns.Add(counts[0] with { Study = "" });
        foreach (ConvergenceTable table in tables)
        {
            // Side by side there is no room for the velocity.
            foreach (
                int k in Enumerable
                    .Range(0, 3)
                    .Where(k =>
                        (isAlone || k != 1) && table.Rows.Any(row => row.Errors.All[k] is not null)
                    )
            )
            {
                columns.Add(
                    Column(
                        table,
                        table.Norm.IsDistance ? "distance" : QuantityNames[k],
                        EntryKind.Error,
                        row => row.Errors.All[k],
                        k
                    )
                );
                columns.Add(Column(table, "order", EntryKind.Order, row => row.Orders.All[k]));
            }
        }

        Columns = columns;
        string[] captions = [.. tables.Select(table => table.Description)];
        bool isShared = captions.Distinct().Count() == 1;
        Caption =
            isAlone ? $"{Capitalised(tables[0].Name)}: {captions[0]}."
            : isShared ? $"{Capitalised(captions[0])}."
            : "Errors and observed orders.";
        Notes =
        [
            .. tables.Select(
                (table, k) =>
                    (
                        (isAlone ? "" : $"{Capitalised(table.Name)}: ")
                        + (isShared ? "" : $"{captions[k]}. ")
                        + Remarks(table)
                    ).Trim()
            ),
        ];
        if (columns.Any(column => column.Entries.Any(entry => entry.IsRoundingLimited)))
            Notes = [.. Notes, "* Limited by rounding: not all three digits can be trusted."];
        if (columns.Any(column => column.Entries.Any(entry => entry.IsReferenceLimited)))
        {
            Notes =
            [
                .. Notes,
                "† Limited by the reference: its own error may be a tenth of this one, or more.",
            ];
        }
    }

    public TableLayout(
        string caption,
        IReadOnlyList<TableColumn> columns,
        IReadOnlyList<string> notes
    ) => (Caption, Columns, Notes) = (caption, columns, notes);

    public string Caption { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    public IReadOnlyList<string> Notes { get; }

    public int RowCount => Columns[0].Entries.Count;

    /// <summary>The runs of columns that belong to one study; empty if there is only one.</summary>
    public IReadOnlyList<(string Study, int Width)> Groups =>
        Columns.All(column => column.Study == "")
            ? []
            :
            [
                .. Columns
                    .CountBy(column => column.Study)
                    .Select(group => (group.Key, group.Value)),
            ];

    /// <summary>The table as aligned plain text.</summary>
    public override string ToString()
    {
        string[][] cells =
        [
            .. Columns.Select(column =>
                column.Entries.Select(entry => entry.ToString()).Prepend(column.Heading).ToArray()
            ),
        ];
        IEnumerable<string> lines = Enumerable
            .Range(0, RowCount + 1)
            .Select(row =>
                string.Join(
                    "  ",
                    cells.Select(column => column[row].PadLeft(column.Max(cell => cell.Length)))
                )
            );
        string[] studies =
            Groups.Count == 0
                ? []
                :
                [
                    $"From left to right: {string.Join("; ", Groups.Skip(1).Select(group => group.Study))}.",
                ];
        return string.Join('\n', [Caption, .. studies, .. lines, .. Notes]);
    }

    private static string Remarks(ConvergenceTable table)
    {
        Settings settings = table.Simulation.Settings;
        string theory =
            table.Norm.IsDistance ? "The error of sampling the density on the grid is not included."
            : settings.Mollifier is null
                ? "The convergence theorem predicts no order without a mollifier."
            : table.PredictedOrder is { } order
                ? $"Predicted order {Text.Short(order)}. {table.Hypotheses.Summary}"
            : table.Hypotheses.Summary;
        string density =
            settings.Mollifier is null
            && !table.Norm.IsDistance
            && table.Rows.Count > 0
            && table.Simulation.Model.WhyNoDivergence is { } reason
                ? $" The density is undefined: {reason}."
                : "";
        double? share = table
            .Rows.SelectMany(row =>
                Enumerable
                    .Range(0, 3)
                    .Where(k => !row.IsLimitedByReference(k))
                    .Select(row.DoubtShare)
            )
            .Max();
        string doubt = share is { } most
            ? $" Doubling the reference's spacing moves it by up to {Text.Short(100 * most, 2)}% of an unmarked error."
            : "";
        string blowUp =
            table.Reference.BlowsUpAt(table.Time) && !table.Norm.IsDistance
                ? " At the time of blow-up only the trajectories are defined."
                : "";
        string caution = table.ReferenceCaution is { } warning ? $" {warning}" : "";
        return theory
            + density
            + doubt
            + caution
            + blowUp
            + (table.IsComplete ? "" : $" {table.WhyIncomplete}");
    }

    // Only the library's own words change case: a user's name stays as it was written.
    private static string Capitalised(string text) =>
        text.Split(' ')[0] is "blob" or "particle" or "errors"
            ? char.ToUpperInvariant(text[0]) + text[1..]
            : text;
}
