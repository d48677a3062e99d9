namespace BlobNotebooks;

/// <summary>
/// Masses and densities that were read. They may be below zero by rounding, and no more.
/// </summary>
internal static class Amounts
{
    // Shares of the largest value. A density has often been through single precision.
    private const double RoundingOfDensity = 5e-7;
    private const double RoundingOfMass = 1e-12;

    // Sums of such values do not overflow.
    private const double Largest = 1e300;

    /// <summary>Sets to zero what is negative only by rounding.</summary>
    public static void ClearRounding(double[] values, string meaning)
    {
        double share = meaning == ColumnNames.Mass ? RoundingOfMass : RoundingOfDensity;
        double rounding = share * values.Where(double.IsFinite).DefaultIfEmpty().Max();
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < 0 && values[i] >= -rounding)
                values[i] = 0;
        }
    }

    /// <summary>What is wrong with a value; null if nothing is.</summary>
    public static string? Complaint(double value, string meaning) =>
        value switch
        {
            >= 0 and < Largest => null,
            < 0 => $"the {meaning} is {Text.Exact(value)}, but must be 0 or more",
            _ => $"the {meaning} is {Text.Exact(value)}, but must be a finite number",
        };
}
