namespace BlobNotebooks;

/// <summary>
/// A statement turned into a check: a measured value, a criterion, and the verdict established for
/// it.
/// </summary>
/// <remarks>
/// A claim is expected to hold unless it is marked with <see cref="KnownToFail"/>. It is the
/// notebook's own unless <see cref="InPaper"/> made it.
/// </remarks>
public sealed partial class Claim
{
    private readonly double resolution;

    private Claim(
        string statement,
        string quantity,
        double measured,
        string criterion,
        bool holds,
        double resolution = 0,
        string? failureEvidence = null
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(statement);
        ArgumentException.ThrowIfNullOrWhiteSpace(quantity);
        Statement = statement;
        Quantity = quantity;
        Measured = measured;
        Criterion = criterion;
        Holds = holds;
        FailureEvidence = failureEvidence;
        this.resolution = resolution;
    }

    /// <summary>What is claimed, in words.</summary>
    public string Statement { get; }

    /// <summary>What was measured, in words.</summary>
    public string Quantity { get; }

    /// <summary>The measured value.</summary>
    public double Measured { get; }

    /// <summary>What the value must satisfy for the claim to hold, such as "3.6 ± 0.15".</summary>
    public string Criterion { get; }

    /// <summary>
    /// This run's verdict. A claim of the paper holds unless it is
    /// <see cref="PaperVerdict.NotReproduced"/>.
    /// </summary>
    public bool Holds { get; }

    /// <summary>Why the claim is known to fail, or null if it is established to hold.</summary>
    public string? FailureEvidence { get; }

    /// <summary>Whether this run's verdict is the established one.</summary>
    public bool IsAsEstablished => Checks.All(check => check.Holds == check.IsExpectedToHold);

    /// <summary>
    /// The digits to show of the measured value: four, or as many as a count or a fine tolerance
    /// needs.
    /// </summary>
    internal int Digits
    {
        get
        {
            const int Usual = 4;
            const int OfCount = 9;
            const int OfDouble = 15;
            bool isCount = double.IsInteger(Measured) && Math.Abs(Measured) < 1e9;
            if (isCount)
                return OfCount;
            if (resolution == 0)
                return Usual;

            // Those down to the tolerance, and two more.
            double needed = Math.Ceiling(Math.Log10(Math.Abs(Measured) / resolution)) + 2;
            return (int)Math.Clamp(needed, Usual, OfDouble);
        }
    }

    private bool IsExpectedToHold => FailureEvidence is null;

    /// <summary>Holds when the measured value is within a tolerance of a target.</summary>
    public static Claim Near(
        string statement,
        string quantity,
        double? measured,
        double target,
        double tolerance
    )
    {
        double value = Defined(measured, quantity);
        bool holds = Math.Abs(value - Require.Finite(target)) <= Require.NonNegative(tolerance);
        return new(
            statement,
            quantity,
            value,
            $"{Text.Short(target, 7)} ± {Text.Short(tolerance)}",
            holds,
            tolerance
        );
    }

    /// <summary>Holds when the measured value is less than a limit.</summary>
    public static Claim Below(string statement, string quantity, double? measured, double limit)
    {
        double value = Defined(measured, quantity);
        return new(
            statement,
            quantity,
            value,
            $"< {Text.Short(limit, 7)}",
            value < Require.Finite(limit)
        );
    }

    /// <summary>Holds when the measured value is greater than a limit.</summary>
    public static Claim Above(string statement, string quantity, double? measured, double limit)
    {
        double value = Defined(measured, quantity);
        return new(
            statement,
            quantity,
            value,
            $"> {Text.Short(limit, 7)}",
            value > Require.Finite(limit)
        );
    }

    /// <summary>
    /// Records that the claim does not hold, so that a run in which it does is the surprise.
    /// </summary>
    /// <param name="evidence">What happens instead, and why.</param>
    public Claim KnownToFail(string evidence) => ExpectedToFail(FailureKind.Real, evidence);

    /// <inheritdoc/>
    public override string ToString() =>
        Source is null
            ? $"{VerdictWords}: {Statement} [{Quantity} = {Text.Short(Measured, Digits)}; "
                + $"criterion {Criterion}]"
            : $"{VerdictWords}: {Statement} "
                + $"({Source}){string.Concat(Checks.Select(check => $"\n    {check}"))}";

    // A missing measurement must not pass for a claim that is known to fail.
    private static double Defined(double? measured, string quantity) =>
        measured is { } value && !double.IsNaN(value)
            ? value
            : throw new ArgumentException(
                $"\"{quantity}\" is undefined, so it can support no verdict.",
                nameof(measured)
            );
}
