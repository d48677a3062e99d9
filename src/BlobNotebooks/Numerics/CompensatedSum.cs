namespace BlobNotebooks;

/// <summary>Kahan's sum, whose rounding does not grow with the number of terms.</summary>
internal struct CompensatedSum
{
    private double lost;

    public double Value { get; private set; }

    public void Add(double term)
    {
        double corrected = term - lost;
        double sum = Value + corrected;
        lost = sum - Value - corrected;
        Value = sum;
    }
}
