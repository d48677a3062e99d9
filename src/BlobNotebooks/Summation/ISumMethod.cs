namespace BlobNotebooks;

/// <summary>
/// One way of summing. <see cref="Summer"/> asks each for a quote, and gives the work to the
/// cheapest.
/// </summary>
internal interface ISumMethod
{
    SummationMethod Name { get; }

    /// <summary>
    /// What the request would cost, or why it cannot be met. The answer depends on the arguments
    /// alone, never on threads, timings or earlier clouds, so that runs repeat exactly.
    /// </summary>
    /// <param name="request">What is to be summed.</param>
    /// <param name="costToBeat">
    /// The best quote so far. A method that cannot beat it may say so without preparing anything.
    /// </param>
    Quote QuoteFor(SumRequest request, double costToBeat);

    /// <summary>Writes the sums for the request that it has just quoted for.</summary>
    void Evaluate(SumRequest request, double[] sums);
}

/// <summary>The cost of a sum, or the reason that a method cannot give it.</summary>
/// <param name="Cost">In about nanoseconds on one core. Only ratios matter.</param>
/// <param name="Refusal">Null if the method can give the sum.</param>
internal readonly record struct Quote(double Cost, string? Refusal = null)
{
    /// <summary>The answer of a method that cannot beat the best quote so far.</summary>
    public static Quote TooDear => new(double.PositiveInfinity);

    public static Quote Refused(string reason) => new(double.PositiveInfinity, reason);
}
