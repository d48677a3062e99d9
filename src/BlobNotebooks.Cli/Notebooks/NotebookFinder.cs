namespace BlobNotebooks.Cli;

/// <summary>Turns paths on the command line into notebooks.</summary>
internal static class NotebookFinder
{
    /// <summary>Reads them all before any runs, so that a mistyped name costs no time.</summary>
    public static IReadOnlyList<Notebook> Read(IEnumerable<string> paths) =>
        [.. paths.SelectMany(Expand).DistinctBy(Path.GetFullPath).Select(Notebook.Read)];

    /// <summary>
    /// notebooks/paper and notebooks/beyond, in or above the current folder, or else the tool's
    /// own.
    /// </summary>
    public static IEnumerable<string> PaperFolders() =>
        PaperFolders(Environment.CurrentDirectory, AppContext.BaseDirectory);

    internal static IEnumerable<string> PaperFolders(params string[] starts)
    {
        string paper = starts
            .SelectMany(SelfAndParents)
            .Select(root => Path.Combine(root, "notebooks", "paper"))
            .FirstOrDefault(Directory.Exists)
            ?? throw new DirectoryNotFoundException(
                "There is no notebooks/paper here or beside the tool. Name the notebooks to run."
            );
        return new[] { paper, Path.Combine(paper, "..", "beyond") }
            .Where(Directory.Exists)
            .Select(folder => Path.GetRelativePath(".", folder));
    }

    private static IEnumerable<string> SelfAndParents(string start)
    {
        for (var folder = new DirectoryInfo(start); folder is not null; folder = folder.Parent)
            yield return folder.FullName;
    }

    private static IEnumerable<string> Expand(string path)
    {
        if (File.Exists(path))
            return [path];
        if (!Directory.Exists(path))
            throw new FileNotFoundException($"There is no notebook or folder \"{path}\".");

        IEnumerable<string> files = Directory.EnumerateFiles(
            path,
            "*.ipynb",
            SearchOption.AllDirectories
        );
        string[] found = [.. files.Where(file => !IsHidden(file, path))];
        if (found.Length == 0)
            throw new FileNotFoundException($"The folder \"{path}\" holds no .ipynb file.");
        return found.Order(StringComparer.Ordinal);
    }

    // Hidden folders hold Jupyter's checkpoint copies.
    private static bool IsHidden(string file, string root)
    {
        string[] parts = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar);
        return parts.Any(part => part.StartsWith('.'));
    }
}
