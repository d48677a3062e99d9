using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>What the heading of a column means, whatever its letter case and units.</summary>
internal static partial class ColumnNames
{
    public const string Mass = "mass", Density = "density", Time = "time", Ignored = "_";

    private static readonly Dictionary<string, string> Meanings = new (string Meaning, string Spellings)[]
    {
        ("x", "x"), ("y", "y"), ("z", "z"),
        (Mass, "mass masses m weight weights w"),
        (Density, "density densities rho ρ rho0 ρ0"),
        (Time, "time t"),
        (Ignored, "_  id index i n no particle vx vy vz divergence"),
    }.SelectMany(word => word.Spellings.Split(' ').Select(spelling => (spelling, word.Meaning))).ToDictionary();

    /// <summary>"x", "y", "z" or one of this class's constants; null if the heading is unknown.</summary>
    public static string? Meaning(string heading) =>
        Meanings.GetValueOrDefault(Suffix().Replace(heading.Split('(', '[')[0].Trim().Trim('"', '\'', '*', ':').Trim().ToLowerInvariant(), ""));

    /// <summary>A header without its units in brackets, which spaces would split into columns of their own.</summary>
    public static string WithoutUnits(string line) => Units().Replace(line, "");

    /// <summary>Whether the headings name the first axis and something else.</summary>
    public static bool AreHeader(string[] headings) => headings.Select(Meaning).Where(meaning => meaning is not (null or Ignored)).ToArray() is { Length: >= 2 } known
        && known.Contains("x") && !headings.Any(NumberText.IsNumber);

    /// <summary>The column of each meaning.</summary>
    /// <exception cref="FormatException">The headings are incomplete or ambiguous.</exception>
    public static Dictionary<string, int> Match(IReadOnlyList<string> headings, string needed, Func<int, bool> holdsNumbers)
    {
        var columns = new Dictionary<string, int>();
        foreach ((int k, string heading) in headings.Index())
        {
            // An unknown column of numbers might be a misspelt axis, so only text is passed over unasked.
            string meaning = Meaning(heading) ?? (holdsNumbers(k)
                ? throw new FormatException(Text.Of($"column {k + 1}: {Spelling.Unknown("column", heading, ["x", "y", "z", Mass, Density])}, and _ for one to leave out"))
                : Ignored);
            if (meaning != Ignored && !columns.TryAdd(meaning, k))
                throw new FormatException(Text.Of($"columns {columns[meaning] + 1} and {k + 1} both stand for {meaning}"));
        }

        string[] required = ["x", columns.ContainsKey("z") ? "y" : "x", needed];
        return required.FirstOrDefault(name => !columns.ContainsKey(name)) is { } missing ? throw new FormatException($"there is no column {missing}") : columns;
    }

    // As in x_i, m_0 and xpos.
    [GeneratedRegex(@"(?<=.)(_[ijk0]|[ _]?(pos|position|coord))\z")]
    private static partial Regex Suffix();

    [GeneratedRegex(@"\s*(\([^()]*\)|\[[^\[\]]*\])")]
    private static partial Regex Units();
}
