using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace BlobNotebooks.Cli;

/// <summary>
/// The arguments that the commands for runs and sweeps share, checked as they are parsed.
/// </summary>
internal static class BatchOptions
{
    private const double LongestInterval = 1e9;

    public static Argument<string> File(string description) =>
        new("FILE") { Description = description, CustomParser = NotEmpty };

    public static Option<string> Words(string name, string helpName, string description) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = NotEmpty,
        };

    public static Option<TimeSpan?> Checkpoint() =>
        new("--checkpoint")
        {
            Description = "The seconds between checkpoints. By default 60.",
            HelpName = "SECONDS",
            CustomParser = result =>
                double.TryParse(
                    result.Tokens[0].Value,
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out double seconds
                ) && seconds is >= 0 and <= LongestInterval
                    ? TimeSpan.FromSeconds(seconds)
                    : Refuse<TimeSpan?>(
                        result,
                        $"a number of seconds from 0 to {Text.Count(LongestInterval)}"
                    ),
        };

    public static Option<int?> Count(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
                int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int count)
                && count >= 1
                    ? count
                    : Refuse<int?>(result, "a whole number, 1 or more"),
        };

    private static string? NotEmpty(ArgumentResult result) =>
        string.IsNullOrWhiteSpace(result.Tokens[0].Value)
            ? Refuse<string>(result, "more than spaces")
            : result.Tokens[0].Value;

    private static T? Refuse<T>(ArgumentResult result, string expected)
    {
        result.AddError(
            $"{(result.Parent as OptionResult)?.Option.Name ?? result.Argument.Name} is {Text.Quoted(result.Tokens[0].Value)}, but must be {expected}."
        );
        return default;
    }
}
