using System.Collections;

namespace BlobNotebooks;

/// <summary>The cases of a sweep that was run, in the sweep's order.</summary>
public sealed class SweepResult : IReadOnlyList<SweepCase>
{
    private const int MostFaultsListed = 20;

    private readonly SweepCase[] cases;

    internal SweepResult(
        IReadOnlyList<string> names,
        IEnumerable<(object[] Values, CaseOutcome Outcome)> cases
    )
    {
        Names = names;
        this.cases = [.. cases.Select(entry => new SweepCase(names, entry.Values, entry.Outcome))];
    }

    /// <inheritdoc/>
    public int Count => cases.Length;

    /// <summary>Whether every case reached its last output time.</summary>
    public bool IsComplete => cases.All(entry => entry.Status == CaseStatus.Completed);

    internal IReadOnlyList<string> Names { get; }

    internal int WarnedCount => cases.Count(entry => entry.Outcome.Warnings != "");

    /// <summary>Such as "6 cases: 5 completed, 1 failed. 2 have warnings."</summary>
    internal string Tally
    {
        get
        {
            IEnumerable<string> counts = cases
                .CountBy(entry => entry.Status)
                .OrderBy(same => same.Key)
                .Select(same => $"{Text.Count(same.Value)} {SweepSummary.Word(same.Key)}");
            string verb = WarnedCount == 1 ? "has" : "have";
            string warned = WarnedCount == 0 ? "" : $" {Text.Count(WarnedCount)} {verb} warnings.";
            return $"{SweepSummary.Cases(Count)}: {string.Join(", ", counts)}.{warned}";
        }
    }

    /// <inheritdoc/>
    public SweepCase this[int index] => cases[index];

    /// <summary>
    /// Opens the folder of a sweep as it stands, even while that is still running. It changes
    /// nothing.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The folder holds no sweep, or one from a newer release.
    /// </exception>
    public static SweepResult Load(string folder) => new SweepFolder(folder).Read();

    /// <inheritdoc/>
    public IEnumerator<SweepCase> GetEnumerator() => cases.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>
    /// The count of each status, and the first cases that have a reason or a warning.
    /// </summary>
    public override string ToString()
    {
        // Those with a reason come before those with only a warning.
        IEnumerable<SweepCase> remarked = cases.Where(entry => entry.Outcome.Remark != "");
        SweepCase[] faults = [.. remarked.OrderBy(entry => entry.Reason == "")];
        List<string> lines =
        [
            Tally,
            .. faults.Take(MostFaultsListed).Select(entry => $"  {entry}"),
        ];
        if (faults.Length > MostFaultsListed)
            lines.Add($"  and {Text.Count(faults.Length - MostFaultsListed)} more");
        return string.Join('\n', lines);
    }
}
