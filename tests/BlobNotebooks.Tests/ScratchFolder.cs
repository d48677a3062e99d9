namespace BlobNotebooks.Tests;

/// <summary>A folder for one test's files, with a space in its name.</summary>
public abstract class ScratchFolder : IDisposable
{
    protected DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("blob test ");

    public void Dispose()
    {
        Folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Sample(string name) =>
        Path.Combine(AppContext.BaseDirectory, "data", "samples", name);

    protected string In(string name) => Path.Combine(Folder.FullName, name);

    protected string Written(string name, string text)
    {
        File.WriteAllText(In(name), text);
        return In(name);
    }
}
