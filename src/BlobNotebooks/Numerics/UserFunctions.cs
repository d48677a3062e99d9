namespace BlobNotebooks;

/// <summary>Says which of a user's functions threw, and at which argument.</summary>
internal static class UserFunctions
{
    /// <summary>The same function of r, whose exceptions carry a description of it.</summary>
    public static Func<double, double> Named(Func<double, double> f, string description) =>
        r =>
        {
            try
            {
                return f(r);
            }
            catch (Exception error) when (IsFault(error))
            {
                throw Failure(description, $"r = {Text.Exact(r)}", error);
            }
        };

    /// <summary>A cancellation or a lack of memory is no fault of the function.</summary>
    public static bool IsFault(Exception error) =>
        error is not (OperationCanceledException or OutOfMemoryException);

    public static ArgumentException Failure(string description, string argument, Exception error) =>
        new($"{description} threw {error.GetType().Name} at {argument}: {error.Message}", error);
}
