using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>Reads the ledger of a saved run's errors.</summary>
internal static class SavedLedger
{
    /// <param name="node">Its JSON.</param>
    /// <param name="format">The file's, from 2.</param>
    /// <param name="species">The number of species; 0 if there are none.</param>
    /// <param name="dimension">That of space.</param>
    public static ErrorLedger Read(JsonNode node, int format, int species, int dimension)
    {
        int parts = Math.Max(species, 1);
        ErrorLedger ledger = node.Deserialize(HeaderJson.Default.ErrorLedger)!;
        if (format == 2)
            ledger = FromFormatTwo(ledger, node, parts);

        // A key that is missing is read as null.
        bool IsWhole(SpeciesError? errors) =>
            errors is { Reading: not null }
            && (errors.Finding is null || Fits(errors.Finding.Error, dimension));
        bool hasEach =
            ledger.Species?.Length == parts || (ledger is { Species: [], WhyNoEstimate: not null });
        return hasEach && ledger.Species!.All(IsWhole)
            ? ledger
            : throw new FormatException("it lacks the errors of a species, or a part of them");
    }

    // Format 2 kept one estimate for all species, beside the ledger's own keys.
    private static ErrorLedger FromFormatTwo(ErrorLedger ledger, JsonNode node, int parts)
    {
        SpeciesError errors = node.Deserialize(HeaderJson.Default.SpeciesError)!;
        return ledger with
        {
            Species = [.. Enumerable.Repeat(errors, parts)],
            LastSnapshotTime = ledger.Time,
        };
    }

    private static bool Fits(GridError? error, int dimension)
    {
        GridPlan plan = GridPlan.ForRest(dimension);
        bool IsValid(AxisFrame? axis) =>
            axis is { Spread: > 0, Cells: >= GridAxis.SplineCells } && axis.Cells <= plan.MostCells;
        return error is { Axes: not null, Masses: not null }
            && error.Axes.Length == dimension
            && error.LargestPatterns?.Length == dimension + 1
            && error.Travel?.Length == dimension
            && error.TravelError?.Length == dimension
            && error.Axes.All(IsValid)
            && error.Source?.Length == error.Masses.Length
            && error.Masses.Length == error.Axes.Aggregate(1, (count, axis) => count * axis.Cells);
    }
}
