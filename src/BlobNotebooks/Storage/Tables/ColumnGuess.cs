using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>The names that a refusal offers for the columns. No file is read by them.</summary>
internal static partial class ColumnGuess
{
    private static readonly string[] Axes = ["x", "y", "z"];

    public static string[] Of(Table table, ReadRequest request)
    {
        if (table.Headings is not { } headings)
        {
            // The remark may have the usual names in another order.
            string[] usual = InUsualOrder(table, table.NumberColumns, request);
            string[] hinted = ColumnChoice.Spread(table, table.HintedNames);
            return hinted.Order().SequenceEqual(usual.Order()) ? hinted : usual;
        }

        string?[] known = Meanings(headings);
        string[] names = [.. known.Select(name => name ?? ColumnNames.Ignored)];

        // What stands before the coordinates is more often a label than the mass.
        int firstAxis = Array.FindIndex(names, Axes.Contains);
        bool MayBeQuantity(int k) =>
            k > firstAxis
            || request.IsDensity
            || headings[k].StartsWith("mas", StringComparison.OrdinalIgnoreCase);
        int unknown = table.NumberColumns.LastOrDefault(
            k => known[k] is null && MayBeQuantity(k),
            -1
        );
        if (!names.Contains(request.Quantity) && unknown >= 0)
            names[unknown] = request.Quantity;
        if (!names.Contains(request.Quantity))
            names.AsSpan().Replace(ColumnNames.Density, ColumnNames.Ignored);

        bool skipsY = names.Contains("z") && !names.Contains("y");
        bool lacksDensity = request.IsDensity && !names.Contains(request.Quantity);
        if (names.Contains("x") && !skipsY && !lacksDensity)
            return names;
        int[] unlabelled = [.. table.NumberColumns.Where(k => known[k] != ColumnNames.Ignored)];
        bool areEnough = unlabelled.Length > (request.IsDensity ? 1 : 0);
        return InUsualOrder(table, areEnough ? unlabelled : table.NumberColumns, request);
    }

    private static string[] InUsualOrder(Table table, int[] columns, ReadRequest request)
    {
        string[] all = [.. Enumerable.Repeat(ColumnNames.Ignored, table.Width)];
        string[] order = ColumnChoice.UsualOrder(Math.Max(1, columns.Length), request);
        foreach ((int column, string name) in columns.Zip(order))
            all[column] = name;
        return all;
    }

    // Each name is given once. Of two columns with one heading, the first is usually an index.
    private static string?[] Meanings(IReadOnlyList<string> headings)
    {
        string?[] known = ColumnNames.MeaningsOf(headings);
        for (int k = 0; k < known.Length; k++)
        {
            if (known[k] is not null && Array.LastIndexOf(known, known[k]) != k)
                known[k] = ColumnNames.Ignored;
        }

        for (int k = 0; k < known.Length; k++)
        {
            if (known[k] is null && MeaningOfWords(headings[k]) is { } name)
                known[k] = known.Contains(name) ? ColumnNames.Ignored : name;
        }

        return known;
    }

    // As in cell_x_coord, CentroidY and frame_id. Any other lone letter may be a unit.
    private static string? MeaningOfWords(string heading)
    {
        string[] words = [.. Word().Matches(heading).Select(word => word.Value.ToLowerInvariant())];
        return words.FirstOrDefault(Axes.Contains)
            ?? words
                .Where(word => word.Length > 1)
                .Select(ColumnNames.Meaning)
                .LastOrDefault(name =>
                    name is ColumnNames.Ignored or ColumnNames.Mass or ColumnNames.Density
                );
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word();
}
