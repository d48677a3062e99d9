namespace BlobNotebooks;

/// <summary>Help with a misspelt name.</summary>
internal static class Spelling
{
    /// <summary>Names the word, the nearest valid one, and all that are valid.</summary>
    public static string Unknown(string kind, string word, IReadOnlyCollection<string> valid) =>
        $"{Text.Quoted(word)} is no known {kind}; the nearest is {Text.Quoted(valid.MinBy(name => Distance(word, name))!)}. The choices are {string.Join(", ", valid)}";

    // Levenshtein's distance, blind to case.
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a.Take(100))
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int change = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(change, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
