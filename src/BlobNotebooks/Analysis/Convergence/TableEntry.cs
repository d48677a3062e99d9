using System.Globalization;

namespace BlobNotebooks;

internal enum EntryKind
{
    Plain,
    Count,
    Error,
    Order,
}

/// <summary>A number in a convergence table, or its absence.</summary>
internal readonly record struct TableEntry(
    EntryKind Kind,
    double? Value,
    bool IsRoundingLimited = false,
    bool IsReferenceLimited = false
)
{
    /// <summary>
    /// An error's three digits and its power of ten, for the formats that typeset them; null for
    /// other entries.
    /// </summary>
    public (string Digits, int Exponent)? Scientific
    {
        get
        {
            bool hasPowerOfTen = Value is > 0 and < double.PositiveInfinity;
            if (Kind != EntryKind.Error || !hasPowerOfTen)
                return null;
            string[] parts = Format(Value!.Value, "0.00e0").Split('e');
            return (parts[0], int.Parse(parts[1], CultureInfo.InvariantCulture));
        }
    }

    /// <summary>The number alone, with no mark.</summary>
    public string Number
    {
        get
        {
            if (Value is not { } value)
                return "–";
            return Kind switch
            {
                EntryKind.Count => Text.Count(value),
                EntryKind.Error when value != 0 => Format(value, "0.00e+00"),
                EntryKind.Order => Format(value, "0.00"),
                _ => Text.Short(value),
            };
        }
    }

    public string Marks => (IsRoundingLimited ? "*" : "") + (IsReferenceLimited ? "†" : "");

    public override string ToString() => Number + Marks;

    private static string Format(double value, string pattern) =>
        value.ToString(pattern, CultureInfo.InvariantCulture);
}
