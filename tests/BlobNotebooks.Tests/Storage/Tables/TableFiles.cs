namespace BlobNotebooks.Tests;

/// <summary>What the tests of the readers share.</summary>
public abstract class TableFiles : ScratchFolder
{
    protected static string Fixture(string name) =>
        Path.Combine(AppContext.BaseDirectory, "data", "tables", name);

    protected static TheoryData<string> FilesIn(string folder) =>
        [
            .. Directory
                .GetFiles(Fixture(folder))
                .Select(path => $"{folder}/{Path.GetFileName(path)}")
                .Order(),
        ];

    /// <summary>
    /// Each particle as its coordinates and then its mass, such as "0.5 1; 0.7 2".
    /// </summary>
    protected static string Listed(Particles particles) =>
        string.Join(
            "; ",
            Enumerable
                .Range(0, particles.Count)
                .Select(i =>
                    string.Join(
                        ' ',
                        particles
                            .Position.Append(particles.Mass)
                            .Select(column => Text.Exact(column[i]))
                    )
                )
        );

    /// <summary>
    /// A fixture under a name that says nothing of its format, or else a file with this text.
    /// </summary>
    protected string Input(string nameOrText)
    {
        if (nameOrText.Contains('\n', StringComparison.Ordinal))
            return Written("input", nameOrText);
        File.Copy(Fixture(nameOrText), In("input"), overwrite: true);
        return In("input");
    }
}
