namespace BlobNotebooks;

/// <summary>The result of <see cref="Simulation.Consistency"/>.</summary>
public sealed class ConsistencyTable
{
    internal static readonly string[] PartNames = ["total", "regularisation", "quadrature"];

    private readonly string caption;

    internal ConsistencyTable(string caption, IReadOnlyList<ConsistencyRow> rows)
    {
        this.caption = caption;
        Rows = rows;
    }

    /// <summary>One row for each spacing, from the coarsest to the finest.</summary>
    public IReadOnlyList<ConsistencyRow> Rows { get; }

    /// <summary>
    /// The velocity's errors and, if they are known, the divergence's, row by row.
    /// </summary>
    internal IEnumerable<(string Name, ErrorSplit[] Splits)> Fields
    {
        get
        {
            ErrorSplit[] velocity = [.. Rows.Select(row => row.Velocity)];
            ErrorSplit[] divergence = [.. Rows.Select(row => row.Divergence).OfType<ErrorSplit>()];
            if (velocity.Length > 0)
                yield return ("velocity", velocity);
            if (divergence.Length > 0)
                yield return ("divergence × density", divergence);
        }
    }

    /// <summary>The two parts of each error; the totals would make the table too wide.</summary>
    internal TableLayout Layout
    {
        get
        {
            TableEntry[] spacings =
            [
                .. Rows.Select(row => new TableEntry(EntryKind.Plain, row.Spacing)),
            ];
            List<TableColumn> columns = [new("", "h", spacings)];
            foreach ((string name, ErrorSplit[] splits) in Fields)
            {
                for (int part = 1; part < PartNames.Length; part++)
                    columns.AddRange(ColumnsOf(name, splits, part));
            }

            IEnumerable<TableEntry> entries = columns.SelectMany(column => column.Entries);
            bool isMarked = entries.Any(entry => entry.IsRoundingLimited);
            const string Note =
                "* Limited by rounding or by the finest quadrature: "
                + "not all three digits can be trusted.";
            return new(caption, columns, isMarked ? [Note] : []);
        }
    }

    /// <inheritdoc/>
    public override string ToString() => Layout.ToString();

    private static TableColumn[] ColumnsOf(string field, ErrorSplit[] splits, int part)
    {
        TableEntry Error(ErrorSplit split) =>
            new(EntryKind.Error, split.Parts[part], IsRoundingLimited: !split.IsSure(part));
        TableEntry Order(ErrorSplit split) => new(EntryKind.Order, split.Orders[part]);
        return
        [
            new(field, PartNames[part], [.. splits.Select(Error)]),
            new(field, "order", [.. splits.Select(Order)]),
        ];
    }
}

/// <summary>The consistency errors at one spacing.</summary>
public sealed class ConsistencyRow
{
    internal ConsistencyRow(
        double spacing,
        double delta,
        ErrorSplit velocity,
        ErrorSplit? divergence
    )
    {
        Spacing = spacing;
        Delta = delta;
        Velocity = velocity;
        Divergence = divergence;
    }

    /// <summary>The grid spacing h.</summary>
    public double Spacing { get; }

    /// <summary>The blob size δ.</summary>
    public double Delta { get; }

    /// <summary>The error in v.</summary>
    public ErrorSplit Velocity { get; }

    /// <summary>
    /// The error in ∇·v times the exact density, which drives the density's error; null if the
    /// reference lacks either.
    /// </summary>
    public ErrorSplit? Divergence { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"h = {Text.Short(Spacing)}: velocity {Velocity}"
        + (Divergence is null ? "" : $", divergence {Divergence}");
}
