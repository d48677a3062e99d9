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
    private static readonly string[] WindowsPrograms =
    [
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
    public static string Find() =>
        Find(Environment.GetEnvironmentVariable(Setting), OnPath().Concat(UsualPlaces()));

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

    private static IEnumerable<string> OnPath() =>
        from command in Commands
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        )
        select Path.Combine(folder, command);

    private static IEnumerable<string> UsualPlaces()
    {
        if (!OperatingSystem.IsWindows())
        {
            return MacApplications.Select(name =>
                $"/Applications/{name}.app/Contents/MacOS/{name}"
            );
        }

        Environment.SpecialFolder[] roots =
        [
            Environment.SpecialFolder.ProgramFiles,
            Environment.SpecialFolder.ProgramFilesX86,
        ];
        IEnumerable<string> folders = roots.Select(Environment.GetFolderPath);
        return folders.SelectMany(folder =>
            WindowsPrograms.Select(program => Path.Combine(folder, program))
        );
    }
}
