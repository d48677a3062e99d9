using System.Globalization;

namespace BlobNotebooks.Tests;

/// <summary>Runs seeded cases under a cap on memory, and a watchdog against hangs.</summary>
internal static class Fuzz
{
    private const long MostBytes = 100_000_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>The variable BLOB_FUZZ multiplies the number of cases, for a long search.</summary>
    private static int Factor =>
        int.Parse(
            Environment.GetEnvironmentVariable("BLOB_FUZZ") ?? "1",
            CultureInfo.InvariantCulture
        );

    /// <param name="cases">How many.</param>
    /// <param name="test">
    /// One case. It tells the second argument its input, to be shown if it fails.
    /// </param>
    public static void Run(int cases, Action<Random, Action<string>> test)
    {
        var failures = new List<string>();
        int seed = 0;
        string input = "";
        var worker = new Thread(() =>
        {
            for (; seed < cases * Factor && failures.Count < 10; Interlocked.Increment(ref seed))
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                try
                {
                    test(new Random(seed), text => input = text);
                    Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
                }
                catch (Exception error)
                {
                    failures.Add(
                        $"Seed {seed}, with\n{Spelling.Excerpt(input.Replace('\n', '¶').Replace('\t', '→'), 600)}\n{error}"
                    );
                }
            }
        });
        worker.IsBackground = true;
        worker.Start();
        for (int last = -1; !worker.Join(Patience); last = Volatile.Read(ref seed))
        {
            Assert.True(
                Volatile.Read(ref seed) != last,
                $"Seed {last} hangs, with {Spelling.Excerpt(input, 600)}"
            );
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    /// <summary>
    /// What is read, or null if the file is refused by name. Any other exception fails the test.
    /// </summary>
    public static T? ReadOrRefuse<T>(string path, Func<string, T> read)
        where T : class
    {
        try
        {
            return read(path);
        }
        catch (InvalidDataException refusal)
            when (refusal.Message.StartsWith(path, StringComparison.Ordinal))
        {
            return null;
        }
    }

    public static T Pick<T>(this Random random, params T[] choices) =>
        choices[random.Next(choices.Length)];

    public static bool OneIn(this Random random, int count) => random.Next(count) == 0;

    /// <summary>The bytes with a few of them changed, cut, repeated or put in.</summary>
    public static byte[] Mutated(this Random random, byte[] original, params string[] words)
    {
        byte[] bytes = original;
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            int at = random.Next(bytes.Length);
            int end = Math.Min(bytes.Length, at + random.Next(1, 12));
            byte[] word =
                words.Length == 0
                    ? [0xFF, 0xFF, 0xFF, 0x7F]
                    : System.Text.Encoding.UTF8.GetBytes(random.Pick(words));
            bytes = random.Next(10) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 or 4 => [.. bytes[..at], .. word, .. bytes[at..]],
                5 or 6 =>
                [
                    .. bytes[..at],
                    .. word,
                    .. bytes[Math.Min(bytes.Length, at + word.Length)..],
                ],
                _ =>
                [
                    .. bytes[..at],
                    (byte)(bytes[at] ^ (1 << random.Next(8))),
                    .. bytes[(at + 1)..],
                ],
            };
        }

        return bytes;
    }
}
