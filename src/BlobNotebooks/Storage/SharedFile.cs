namespace BlobNotebooks;

/// <summary>Reads files that another program has open.</summary>
internal static class SharedFile
{
    /// <summary>
    /// Windows refuses a file that Excel has open, unless the reader lets others write too. Letting
    /// them delete it allows a run to replace its checkpoint meanwhile.
    /// </summary>
    public static FileStream Open(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    public static byte[] ReadBytes(string path)
    {
        using FileStream file = Open(path);
        using var copy = new MemoryStream();
        file.CopyTo(copy);
        return copy.ToArray();
    }

    public static string ReadText(string path)
    {
        using var reader = new StreamReader(Open(path));
        return reader.ReadToEnd();
    }

    public static IEnumerable<string> ReadLines(string path)
    {
        using var reader = new StreamReader(Open(path));
        while (reader.ReadLine() is { } line)
            yield return line;
    }
}
