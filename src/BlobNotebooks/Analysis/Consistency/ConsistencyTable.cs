namespace BlobNotebooks;

/// <summary>The result of <see cref="Simulation.Consistency"/>.</summary>
public sealed class ConsistencyTable
{
    internal static readonly string[] PartNames = ["total", "regularisation", "quadrature"];

    private readonly string caption;

    internal ConsistencyTable(string caption, IReadOnlyList<ConsistencyRow> rows) =>
        (this.caption, Rows) = (caption, rows);

    /// <summary>One row for each spacing, from the coarsest to the finest.</summary>
    public IReadOnlyList<ConsistencyRow> Rows { get; }

    /// <summary>
    /// The velocity's errors and, if they are known, the divergence's, row by row.
    /// </summary>
    internal IEnumerable<(string Name, ErrorSplit[] Splits)> Fields =>
        new (string Name, ErrorSplit[] Splits)[]
        {
            ("velocity", [.. Rows.Select(row => row.Velocity)]),
            ("divergence × density", [.. Rows.Select(row => row.Divergence).OfType<ErrorSplit>()]),
        }.Where(pair => pair.Splits.Length > 0);

    /// <summary>The two parts of each error; the totals would make the table too wide.</summary>
    internal TableLayout Layout
    {
        get
        {
            var columns = new List<TableColumn>
            {
                new("", "h", [.. Rows.Select(row => new TableEntry(EntryKind.Plain, row.Spacing))]),
            };
            foreach ((string name, ErrorSplit[] splits) in Fields)
            {
                foreach (int k in Enumerable.Range(1, 2))
                {
                    columns.Add(
                        new(
                            name,
                            PartNames[k],
                            [
                                .. splits.Select(split => new TableEntry(
                                    EntryKind.Error,
                                    split.Parts[k],
                                    !split.IsSure(k)
                                )),
                            ]
                        )
                    );
                    columns.Add(
                        new(
                            name,
                            "order",
                            [
                                .. splits.Select(split => new TableEntry(
                                    EntryKind.Order,
                                    split.Orders[k]
                                )),
                            ]
                        )
                    );
                }
            }

            bool isMarked = columns.Any(column =>
                column.Entries.Any(entry => entry.IsRoundingLimited)
            );
            return new(
                caption,
                columns,
                isMarked
                    ?
                    [
                        "* Limited by rounding or by the finest quadrature: not all three digits can be trusted.",
                    ]
                    : []
            );
        }
    }

    /// <inheritdoc/>
    public override string ToString() => Layout.ToString();
}

/// <summary>The consistency errors at one spacing.</summary>
public sealed class ConsistencyRow
{
    internal ConsistencyRow(
        double spacing,
        double delta,
        ErrorSplit velocity,
        ErrorSplit? divergence
    ) => (Spacing, Delta, Velocity, Divergence) = (spacing, delta, velocity, divergence);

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
