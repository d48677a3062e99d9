using System.Diagnostics;
using System.Runtime.InteropServices;

namespace BlobNotebooks.Benchmarks;

/// <summary>The Markdown table of results, and the timing behind it.</summary>
internal static class Table
{
    /// <summary>
    /// Marks a process that measures one part of the table under conditions of its own.
    /// </summary>
    public const string ChildFlag = "--child";

    /// <summary>
    /// 1 if a result was wrong. A missed speed is only reported, since it depends on the machine.
    /// </summary>
    public static int ExitCode { get; private set; }

    public static void Heading()
    {
        string? processor = File.Exists("/proc/cpuinfo")
            ? File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        Console.WriteLine(
            $"{processor?.Split(": ")[^1]}, {Environment.ProcessorCount} cores, {(WideLanes.IsSupported ? "with" : "no")} AVX-512, {RuntimeInformation.FrameworkDescription}\n"
        );
        Console.WriteLine("| case | target | measured | detail |\n| --- | --- | --- | --- |");
    }

    public static void Row(
        string name,
        string target,
        string measured,
        string detail,
        bool isMet = true
    ) =>
        Console.WriteLine(
            $"| {name} | {target} | {measured}{(isMet ? "" : " (missed)")} | {detail} |"
        );

    public static void Ratio(
        string name,
        double target,
        string unit,
        double theirs,
        double ours,
        string detail = ""
    ) =>
        Row(
            name,
            $"{target} × {unit}",
            $"{theirs / ours:0.0#} ×",
            $"{Time(ours)} against {Time(theirs)}{detail}",
            theirs / ours >= target
        );

    public static string Time(double seconds) =>
        seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    /// <summary>The error as a remark; one above the limit also fails the benchmark.</summary>
    public static string Error(double error, double limit)
    {
        Fail(!(error <= limit));
        return $"; error {error:0e0}{(error <= limit ? "" : $", WRONG: above {limit:0e0}")}";
    }

    public static void Fail(bool isWrong) => ExitCode = isWrong ? 1 : ExitCode;

    /// <summary>The least time of at least two calls, repeated for a third of a second.</summary>
    public static double Best(Action action)
    {
        double best = double.PositiveInfinity;
        var total = Stopwatch.StartNew();
        for (int calls = 0; calls < 2 || total.Elapsed.TotalSeconds < 0.3; calls++)
            best = Math.Min(best, Once(action));
        return best;
    }

    public static double Once(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>
    /// The best times of two measurements that take turns, so that a change in the machine's load
    /// meets both.
    /// </summary>
    public static (double First, double Second) InTurns(
        Func<double> first,
        Func<double> second,
        int rounds = 4
    ) =>
        Enumerable
            .Range(0, rounds)
            .Select(_ => (first(), second()))
            .Aggregate((a, b) => (Math.Min(a.Item1, b.Item1), Math.Min(a.Item2, b.Item2)));

    public static void RunChild(string[] task, params (string Name, string Value)[] variables)
    {
        string[] host =
            Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
                ? [typeof(Table).Assembly.Location]
                : [];
        Console.Write(
            Baseline.Execute(Environment.ProcessPath!, [.. host, ChildFlag, .. task], variables)
        );
    }
}
