using System.IO.Compression;

namespace BlobNotebooks;

/// <summary>
/// An open file of any format that is read. It holds either one table, or arrays.
/// </summary>
/// <remarks>The format is told from the first bytes, never from the name.</remarks>
internal sealed class DataFile : IDisposable
{
    private static readonly (byte[] Start, string Name)[] UnreadFormats =
    [
        ([.. "MATLAB "u8, .. "5.0 MAT"u8], "a MATLAB .mat file"),
        ([.. "MATLAB "u8, .. "7.3 MAT"u8], "a MATLAB .mat file"),
        ([.. "Octave-1-"u8], "a binary Octave file"),
        ([0x89, .. "HDF"u8], "an HDF5 file"),
        ([.. "PAR1"u8, 0x15], "a Parquet file"),
        ([0xD0, 0xCF, 0x11, 0xE0], "an old .xls workbook, or one with a password"),
        ([0x1F, 0x8B], "compressed with gzip"),
    ];

    private readonly FileStream stream;

    private DataFile(FileStream stream) => this.stream = stream;

    public Table? Table { get; private set; }

    public IReadOnlyList<NumberArray> Arrays { get; private set; } = [];

    /// <summary>
    /// Opens a file, and hands it to a reader. Damage is reported under its name.
    /// </summary>
    public static T Read<T>(ReadRequest request, Func<DataFile, T> read)
    {
        request.Check();
        using var file = new DataFile(SharedFile.Open(request.Path));
        try
        {
            file.Recognise(request);
            return read(file);
        }
        catch (FormatException error)
        {
            throw new InvalidDataException($"{request.Path}: {error.Message}.", error);
        }
    }

    /// <summary>
    /// The place of the sheet or array that the user asked for, in any letter case.
    /// </summary>
    public static int FindPart(string part, string[] names, string kind)
    {
        string name = Spelling.Match(part, names)
            ?? throw new FormatException(Spelling.Unknown(kind, part, names));
        return Array.IndexOf(names, name);
    }

    public void Dispose() => stream.Dispose();

    private void Recognise(ReadRequest request)
    {
        var start = new byte[16];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        foreach ((byte[] signature, string name) in UnreadFormats)
        {
            if (start.AsSpan().StartsWith(signature))
            {
                throw new FormatException(
                    $"it is {name}. Save it as plain text, .npy, .npz or .xlsx"
                );
            }
        }

        if (start.AsSpan().StartsWith(NpyHeader.Magic))
            Arrays = NpyFile.Read(stream, stream.Length, name: "");
        else if (start is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..])
            OpenArchive(request);
        else if (OctaveText.IsOne(request.Path))
            Arrays = OctaveText.Read(request.Path);
        else
            Table = TextTable.OfFile(request);
    }

    private void OpenArchive(ReadRequest request)
    {
        ZipArchive archive = NpzFile.Open(stream);
        bool HasEntry(string ending) =>
            archive.Entries.Any(entry =>
                entry.FullName.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
            );

        if (HasEntry("workbook.xml"))
        {
            Table = Workbook.Read(archive, request);
        }
        else if (HasEntry("header.json") && HasEntry("resume_state.npy"))
        {
            throw new FormatException(
                "it is a saved run. Open it with Solution.Load, and write one snapshot with SaveCsv"
            );
        }
        else if (HasEntry(".npy"))
        {
            Arrays = NpzFile.ReadAll(archive, request.Part);
        }
        else
        {
            throw new FormatException(
                "it is a zip archive, but no .npz or .xlsx file. Save it as one"
            );
        }
    }
}
