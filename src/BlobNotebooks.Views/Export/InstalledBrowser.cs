namespace BlobNotebooks.Views;

/// <summary>Finds a browser of the Chromium family. None is ever downloaded.</summary>
internal static class InstalledBrowser
{
    private const string Setting = "BLOB_BROWSER";

    private static readonly string[] Commands =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "microsoft-edge",
    ];
    private static readonly string[] WindowsCommands = ["chromium.exe", "chrome.exe", "msedge.exe"];

    // An installation for one user, which needs no administrator, goes to the last.
    private static readonly string[] WindowsRoots =
    [
        "ProgramFiles",
        "ProgramFiles(x86)",
        "LOCALAPPDATA",
    ];
    private static readonly string[] WindowsPrograms =
    [
        @"Chromium\Application\chrome.exe",
        @"Google\Chrome\Application\chrome.exe",
        @"Microsoft\Edge\Application\msedge.exe",
    ];
    private static readonly string[] MacApplications =
    [
        "Chromium",
        "Google Chrome",
        "Microsoft Edge",
    ];

    /// <summary>
    /// The browser that BLOB_BROWSER names, or else the first on PATH or in a usual place.
    /// </summary>
    /// <exception cref="FileNotFoundException">There is none.</exception>
    public static string Find()
    {
        Func<string, string?> environment = Environment.GetEnvironmentVariable;
        IEnumerable<string> candidates = OperatingSystem.IsWindows()
            ? PlacesOnWindows(environment)
            : PlacesOnUnix(environment);
        return Find(environment(Setting), candidates);
    }

    internal static string Find(string? chosen, IEnumerable<string> candidates)
    {
        if (!string.IsNullOrEmpty(chosen))
        {
            return File.Exists(chosen)
                ? chosen
                : throw new FileNotFoundException(
                    $"{Setting} is \"{chosen}\", but there is no such file."
                );
        }

        return candidates.FirstOrDefault(File.Exists)
            ?? throw new FileNotFoundException(
                "Pictures of charts need Chromium, Chrome or Edge, and none was found. "
                    + $"Install one, or set {Setting} to its path."
            );
    }

    internal static IEnumerable<string> PlacesOnWindows(Func<string, string?> environment)
    {
        // A folder on Windows' PATH may stand in quotes.
        IEnumerable<string> onPath =
            from command in WindowsCommands
            from folder in Folders(environment("PATH"), ';')
            select $@"{folder.Trim('"').TrimEnd('\\')}\{command}";
        IEnumerable<string> installed =
            from root in WindowsRoots.Select(environment).OfType<string>()
            from program in WindowsPrograms
            select $@"{root}\{program}";
        return onPath.Concat(installed);
    }

    private static IEnumerable<string> PlacesOnUnix(Func<string, string?> environment)
    {
        IEnumerable<string> onPath =
            from command in Commands
            from folder in Folders(environment("PATH"), ':')
            select Path.Combine(folder, command);
        IEnumerable<string> installed =
            from name in MacApplications
            select $"/Applications/{name}.app/Contents/MacOS/{name}";
        return onPath.Concat(installed);
    }

    private static string[] Folders(string? searchPath, char separator) =>
        searchPath?.Split(separator, StringSplitOptions.RemoveEmptyEntries) ?? [];
}
