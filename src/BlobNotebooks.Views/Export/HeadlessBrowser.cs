using System.Diagnostics;
using PuppeteerSharp;

namespace BlobNotebooks.Views;

/// <summary>A browser's process, with no network and a profile of its own.</summary>
/// <remarks>It is driven over a pipe. A DevTools port would obey any user of the machine.</remarks>
internal sealed class HeadlessBrowser : IAsyncDisposable
{
    private const int LongestComplaint = 2000;

    // A helper process of a browser that has failed may keep its standard error open.
    private static readonly TimeSpan PatienceForLastWords = TimeSpan.FromSeconds(2);

    private static readonly string[] Flags =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
        "--no-proxy-server",
        "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
        // 3-D charts need WebGL, also on a machine with no graphics card.
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
    ];

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("blob-browser-");
    private IBrowser? browser;
    private Task errorReading = Task.CompletedTask;
    private volatile string complaints = "";

    /// <summary>The end of what the browser has written to standard error.</summary>
    public async Task<string> ComplaintsAsync()
    {
        await Task.WhenAny(errorReading, Task.Delay(PatienceForLastWords));
        return complaints.Trim();
    }

    /// <summary>Starts the browser, and opens an empty page.</summary>
    public async Task<IPage> StartAsync(string path, TimeSpan patienceAtStart, TimeSpan patience)
    {
        // Chromium refuses to run as root inside its sandbox.
        bool isRoot = Environment.IsPrivilegedProcess && OperatingSystem.IsLinux();
        var options = new LaunchOptions
        {
            ExecutablePath = path,
            Pipe = true,
            Args = isRoot ? [.. Flags, "--no-sandbox"] : Flags,
            Timeout = (int)patienceAtStart.TotalMilliseconds,
            ProtocolTimeout = (int)patience.TotalMilliseconds,
        };
        string profile = Path.Combine(scratch.FullName, "profile");
        if (OperatingSystem.IsWindows())
            options.UserDataDir = profile;
        else
            KeepPathsAsText(options, Path.GetFullPath(path), profile);

        var launcher = new Launcher();
        try
        {
            // The process has started, if it can, by the time that this call returns.
            Task<IBrowser> launch = launcher.LaunchAsync(options);
            errorReading = Task.Run(() => ReadErrorsAsync(launcher.Process.Process));
            browser = await launch.WaitAsync(patienceAtStart);
        }
        catch (TimeoutException)
        {
            launcher.Process.Process.Kill(entireProcessTree: true);
            throw;
        }

        return await browser.NewPageAsync();
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();

        // The browser's last helper may still be writing there, which does the pictures no harm.
        WriteErrors.Attempt(() => scratch.Delete(recursive: true));
    }

    // The empty quotes part a double quote from any backslash before it, which .NET would take for
    // an escape.
    private static string ShellWord(string text)
    {
        string inner = text.Replace("'", @"'\''", StringComparison.Ordinal)
            .Replace("\"", "''\"", StringComparison.Ordinal);
        return $"'{inner}'";
    }

    // For the pipe, PuppeteerSharp pastes the program and its arguments into a shell command, where
    // a $ in a path would be expanded. So the program is sh, and the paths are arguments that we
    // have quoted.
    private static void KeepPathsAsText(LaunchOptions options, string path, string profile)
    {
        options.Args =
        [
            "-c",
            ShellWord("exec \"$0\" \"$@\""),
            ShellWord(path),
            .. Puppeteer.GetDefaultArgs(options),
            $"--user-data-dir={ShellWord(profile)}",
        ];
        options.IgnoreDefaultArgs = true;
        options.ExecutablePath = "/bin/sh";
    }

    // PuppeteerSharp leaves this pipe unread, and a browser that has filled it stands still.
    private async Task ReadErrorsAsync(Process process)
    {
        using StreamReader errors = process.StandardError;
        while (await errors.ReadLineAsync() is { } line)
        {
            string text = $"{complaints}\n{line}";
            complaints = text[Math.Max(0, text.Length - LongestComplaint)..];
        }
    }
}
