using System.Collections;

namespace BlobNotebooks;

/// <summary>
/// Several convergence studies side by side. Make one with
/// <see cref="ConvergenceTable.SideBySide"/>.
/// </summary>
public sealed class ConvergenceComparison : IReadOnlyList<ConvergenceTable>
{
    private readonly ConvergenceTable[] tables;

    internal ConvergenceComparison(IEnumerable<ConvergenceTable> tables)
    {
        ArgumentNullException.ThrowIfNull(tables);
        ConvergenceTable[] given = [.. tables];
        Require.That(given.Length > 0, given.Length, "1 or more", "tables.Length");

        // Tables with one name are told apart by the first setting in which they differ.
        Func<ConvergenceTable, string?>[] traits =
        [
            t => t.Simulation.Settings.ExponentInUse is { } q ? $"q = {Text.Short(q)}" : null,
            t => t.Simulation.Settings.Kernel?.Expression,
            t => t.Simulation.Settings.Density?.Expression,
            t => t.Norm.Name,
        ];
        this.tables =
        [
            .. given.Select(
                (table, k) =>
                {
                    ConvergenceTable[] namesakes =
                    [
                        .. given.Where(other => other.Name == table.Name),
                    ];
                    string? trait = traits
                        .FirstOrDefault(of => namesakes.DistinctBy(of).Count() == namesakes.Length)
                        ?.Invoke(table);
                    return namesakes.Length == 1
                        ? table
                        : table.Named($"{table.Name}, {trait ?? Text.Of($"study {k + 1}")}");
                }
            ),
        ];
    }

    /// <inheritdoc/>
    public int Count => tables.Length;

    /// <inheritdoc/>
    public ConvergenceTable this[int index] => tables[index];

    /// <inheritdoc/>
    public IEnumerator<ConvergenceTable> GetEnumerator() => tables.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => new TableLayout(tables).ToString();
}
