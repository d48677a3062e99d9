namespace BlobNotebooks.Cli;

/// <summary>
/// Where a command speaks: lines that stay, and on a live terminal one line of status that is
/// overwritten.
/// </summary>
/// <remarks>
/// A log on a full disk must not end a run, so a line that cannot be written is dropped.
/// </remarks>
internal sealed class Terminal(TextWriter output, TextWriter error, bool isLive)
{
    private readonly Lock gate = new();
    private int statusLength;

    public TextWriter Output => output;

    public TextWriter Error => error;

    public bool IsLive => isLive;

    public void Status(string text)
    {
        if (!isLive)
            return;
        lock (gate)
        {
            // A line that wraps cannot be overwritten.
            int room = Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79;
            string line = text[..Math.Min(text.Length, room)];
            WriteErrors.Attempt(() => output.Write($"\r{new string(' ', statusLength)}\r{line}"));
            statusLength = line.Length;
        }
    }

    public void Say(string line) => WriteLine(output, line);

    public void Warn(string message) => WriteLine(error, $"warning: {message}");

    public void Fail(string message) => WriteLine(error, $"error: {message}");

    private void WriteLine(TextWriter writer, string line)
    {
        lock (gate)
        {
            Status("");
            WriteErrors.Attempt(() => writer.WriteLine(line));
        }
    }
}
