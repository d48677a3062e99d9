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
            CustomParser = Seconds,
        };

    public static Option<int?> Count(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = PositiveCount,
        };

    private static TimeSpan? Seconds(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        bool isNumber = double.TryParse(
            text,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double seconds
        );
        if (isNumber && seconds is >= 0 and <= LongestInterval)
            return TimeSpan.FromSeconds(seconds);
        string expected = $"a number of seconds from 0 to {Text.Count(LongestInterval)}";
        return Refuse<TimeSpan?>(result, expected);
    }

    private static int? PositiveCount(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        bool isWhole = int.TryParse(text, CultureInfo.InvariantCulture, out int count);
        return isWhole && count >= 1 ? count : Refuse<int?>(result, "a whole number, 1 or more");
    }

    public static string? NotEmpty(ArgumentResult result) =>
        string.IsNullOrWhiteSpace(result.Tokens[0].Value)
            ? Refuse<string>(result, "more than spaces")
            : result.Tokens[0].Value;

    private static T? Refuse<T>(ArgumentResult result, string expected)
    {
        string name = (result.Parent as OptionResult)?.Option.Name ?? result.Argument.Name;
        string given = Text.Quoted(result.Tokens[0].Value);
        result.AddError($"{name} is {given}, but must be {expected}.");
        return default;
    }
}
