using System.Runtime.ExceptionServices;

namespace BlobNotebooks;

/// <summary>
/// A user's function threw, or gave what cannot be used. A run that has begun ends with this as its
/// status.
/// </summary>
internal sealed class FunctionFailure : InvalidOperationException
{
    public FunctionFailure(string function, double time, string what, Exception? cause = null)
        : base($"{function} failed at t = {Text.Short(time, 7)}. {what.TrimEnd('.')}.", cause) =>
        Time = time;

    public double Time { get; }

    /// <summary>The term whose function it was, if it was a term's.</summary>
    public VelocityTerm? Term { get; init; }

    public static FunctionFailure Of(VelocityTerm term, double time, Exception cause) =>
        new(term.CustomFunction!, time, Describe(cause), cause) { Term = term };

    /// <summary>Calls a user's function that is no term, such as an observer.</summary>
    public static T Guard<T>(string function, double time, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error)
        {
            throw new FunctionFailure(function, time, Describe(error), error);
        }
    }

    /// <summary>Whether an exception began outside this library.</summary>
    public static bool IsFromUser(Exception error) =>
        error.TargetSite?.Module.Assembly != typeof(FunctionFailure).Assembly;

    /// <summary>
    /// For a caller that has no run to keep. The library's own refusals of a kernel or a potential
    /// name it already, and are thrown as they are.
    /// </summary>
    public void ThrowIfRefusal()
    {
        bool isBuiltIn = Term is not null && TermKinds.IsBuiltIn(Term);
        if (isBuiltIn && InnerException is { } cause && !IsFromUser(cause))
            ExceptionDispatchInfo.Throw(cause);
    }

    private static string Describe(Exception error)
    {
        if (IsFromUser(error))
            return $"It threw {error.GetType().Name}: {error.Message}";
        string parameter = $" (Parameter '{(error as ArgumentException)?.ParamName}')";
        return error.Message.Replace(parameter, "", StringComparison.Ordinal);
    }
}
