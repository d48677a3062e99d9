namespace BlobNotebooks.Cli;

/// <summary>What a user is told of an error for which no command has words of its own.</summary>
internal static class Unforeseen
{
    private const string Setting = "BLOB_TRACE";

    public static string Describe(Exception error)
    {
        if (!string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Setting)))
            return $"{error}";

        // Work on several threads wraps its errors.
        Exception cause = error is AggregateException ? error.GetBaseException() : error;
        if (cause is OutOfMemoryException)
            return "The memory ran out. What was saved before is whole.";
        return $"blob met an error that it does not foresee: {CaseOutcome.Describe(cause)}\n"
            + $"What was saved before is whole. Set {Setting}=1 to see where it arose.";
    }
}
