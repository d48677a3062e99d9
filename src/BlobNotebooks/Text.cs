using System.Globalization;

namespace BlobNotebooks;

/// <summary>Numbers as text, the same in every culture.</summary>
internal static class Text
{
    // From here on, a double no longer holds every digit of a count.
    private const double HugeCount = 1e15;

    /// <summary>Formats an interpolated string in the invariant culture.</summary>
    public static string Of(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) =>
        Tidy(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>A number to a few significant digits, such as 0.0552 or 2.4e-07.</summary>
    public static string Short(double value, int digits = 4)
    {
        string format = "G" + digits.ToString(CultureInfo.InvariantCulture);
        return Tidy(value.ToString(format, CultureInfo.InvariantCulture));
    }

    /// <summary>
    /// A whole number with thousands separators, or in powers of ten if it is huge.
    /// </summary>
    public static string Count(double value) =>
        value < HugeCount ? value.ToString("N0", CultureInfo.InvariantCulture) : Short(value, 3);

    /// <summary>An amount of memory in decimal units.</summary>
    public static string Bytes(double bytes) =>
        bytes < 1e9 ? $"{Short(bytes / 1e6, 3)} MB" : $"{Count(Math.Ceiling(bytes / 1e9))} GB";

    /// <summary>A user's name in double quotes, as C# would write it.</summary>
    public static string Quoted(string name)
    {
        string escaped = name.Replace("\\", "\\\\", StringComparison.Ordinal);
        escaped = escaped.Replace("\"", "\\\"", StringComparison.Ordinal);
        return '"' + escaped + '"';
    }

    /// <summary>A call such as Morse(2, 1, 2, 2), with numbers that read back exactly.</summary>
    public static string Call(string name, params IEnumerable<double> arguments) =>
        $"{name}({string.Join(", ", arguments.Select(Exact))})";

    private static string Tidy(string number) => number.Replace("E", "e", StringComparison.Ordinal);
}
