using System.Globalization;
using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>Numbers as Excel, NumPy, MATLAB and Fortran write them, with a decimal point or a decimal comma.</summary>
internal static partial class NumberText
{
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static bool IsNumber(string field) => Parse(field) is not null;

    /// <summary>Null if the field is no number. The caller decides whether its decimal mark is the file's.</summary>
    public static double? Parse(string field)
    {
        if (double.TryParse(field, Style, CultureInfo.InvariantCulture, out double plain))
            return plain;
        Match parts = Written().Match(field.Replace('−', '-'));
        return parts.Success
            ? double.Parse($"{parts.Groups[1].Value.Replace(',', '.')}e{(parts.Groups[2].Success ? parts.Groups[2].Value : "0")}", Style, CultureInfo.InvariantCulture)
            : null;
    }

    /// <summary>Whether the mark could as well be grouping thousands, as in 1,234.</summary>
    public static bool CouldBeGrouped(string field) => Grouped().IsMatch(field);

    // Fortran writes D for the exponent, and leaves the letter out of one with three digits.
    [GeneratedRegex(@"^([+-]?(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|[.,][0-9]+))(?:[eEdD](?<2>[+-]?[0-9]+)|(?<=\.[0-9]+)(?<2>[+-][0-9]{3}))?\z")]
    private static partial Regex Written();

    [GeneratedRegex(@"^[+\-−]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Grouped();
}
