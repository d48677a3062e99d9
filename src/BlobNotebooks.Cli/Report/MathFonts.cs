using System.Reflection;

namespace BlobNotebooks.Cli;

/// <summary>KaTeX's Computer Modern fonts, for which RaTeX lays out formulas.</summary>
internal static class MathFonts
{
    /// <summary>TrueType files by the name of their face, such as "KaTeX_Math-Italic".</summary>
    public static IReadOnlyDictionary<string, byte[]> Faces { get; } = Read();

    public static string Notices =>
        Embedded.Text("KaTeX-fonts-NOTICE.txt") + "\n" + Embedded.Text("SIL-OFL-1.1.txt");

    // An Avalonia resource bundle: the size of the index, the index (version, count, then path,
    // offset, size), the files.
    private static Dictionary<string, byte[]> Read()
    {
        Assembly bundle = Assembly.Load(Embedded.Bytes("math-fonts"));
        using var reader = new BinaryReader(
            bundle.GetManifestResourceStream("!AvaloniaResources")!
        );
        int start = sizeof(int) + reader.ReadInt32();
        reader.ReadInt32();
        var entries = new (string Path, int Offset, int Size)[reader.ReadInt32()];
        for (int k = 0; k < entries.Length; k++)
            entries[k] = (reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());

        Dictionary<string, byte[]> faces = [];
        foreach ((string path, int offset, int size) in entries)
        {
            if (!path.EndsWith(".ttf", StringComparison.Ordinal))
                continue;
            reader.BaseStream.Position = start + offset;
            faces.Add(Path.GetFileNameWithoutExtension(path), reader.ReadBytes(size));
        }

        return faces;
    }
}
