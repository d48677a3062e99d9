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
        using var reader = new BinaryReader(
            Assembly
                .Load(Embedded.Bytes("math-fonts"))
                .GetManifestResourceStream("!AvaloniaResources")!
        );
        int start = sizeof(int) + reader.ReadInt32();
        reader.ReadInt32();
        var entries = Enumerable
            .Range(0, reader.ReadInt32())
            .Select(_ =>
                (Path: reader.ReadString(), Offset: reader.ReadInt32(), Size: reader.ReadInt32())
            )
            .ToList();
        return entries
            .Where(entry => entry.Path.EndsWith(".ttf", StringComparison.Ordinal))
            .ToDictionary(
                entry => Path.GetFileNameWithoutExtension(entry.Path),
                entry =>
                {
                    reader.BaseStream.Position = start + entry.Offset;
                    return reader.ReadBytes(entry.Size);
                }
            );
    }
}
