using PuppeteerSharp;

namespace BlobNotebooks.Views;

/// <summary>A browser's process, with no network and a profile of its own.</summary>
/// <remarks>It is driven over a pipe. A DevTools port would obey any user of the machine.</remarks>
internal sealed class HeadlessBrowser : IAsyncDisposable
{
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

    /// <summary>What the browser has written to standard error, if that is known.</summary>
    public string Complaints => File.Exists(LogPath) ? File.ReadAllText(LogPath).Trim() : "";

    private string LogPath => Path.Combine(scratch.FullName, "errors.txt");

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
            browser = await launcher.LaunchAsync(options).WaitAsync(patienceAtStart);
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
    // have quoted. Errors go to a file, as nothing reads them from their own pipe, which would
    // fill.
    private void KeepPathsAsText(LaunchOptions options, string path, string profile)
    {
        options.Args =
        [
            "-c",
            ShellWord("exec \"$0\" \"$@\""),
            ShellWord(path),
            .. Puppeteer.GetDefaultArgs(options),
            $"--user-data-dir={ShellWord(profile)}",
            $"2>{ShellWord(LogPath)}",
        ];
        options.IgnoreDefaultArgs = true;
        options.ExecutablePath = "/bin/sh";
    }
}
