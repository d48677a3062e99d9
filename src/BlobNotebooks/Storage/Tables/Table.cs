namespace BlobNotebooks;

/// <summary>What a column seems to hold, by its first rows.</summary>
internal enum ColumnKind
{
    Numbers,

    /// <summary>Mostly text, but some of it might be a damaged number, such as "0.5 kg".</summary>
    Doubtful,

    /// <summary>Words or dates, or a margin.</summary>
    Text,

    /// <summary>Neither values nor a name, so that a coordinate may have been lost.</summary>
    Empty,

    /// <summary>The row names of R, or the index of pandas.</summary>
    RowLabels,
}

/// <summary>Rows and columns, from whatever kind of file.</summary>
internal abstract class Table
{
    /// <summary>A name for each column, or null if the file gives none.</summary>
    public abstract IReadOnlyList<string>? Headings { get; }

    public abstract IReadOnlyList<ColumnKind> Kinds { get; }

    /// <summary>The number of rows. It may take a pass through the file.</summary>
    public abstract int RowCount { get; }

    /// <summary>Where a fault of the headings lies.</summary>
    public abstract string HeaderPlace { get; }

    /// <summary>Why the usual order of unnamed columns cannot be assumed; null if it can.</summary>
    public virtual (string Place, string Cause)? Doubt => null;

    /// <summary>The quantities of which a remark above the rows speaks.</summary>
    public virtual string[] HintedNames => [];

    public int Width => Kinds.Count;

    /// <summary>The columns that are not text or labels.</summary>
    public int[] NumberColumns =>
        [
            .. Enumerable
                .Range(0, Width)
                .Where(k => Kinds[k] is ColumnKind.Numbers or ColumnKind.Doubtful),
        ];

    /// <summary>
    /// The values of each column, given what it stands for; null for one that is ignored.
    /// </summary>
    public abstract double[]?[] Read(IReadOnlyList<string> meanings);

    /// <summary>
    /// Where a value that was read lies in the file. Both arguments count from 0.
    /// </summary>
    public abstract string Place(int row, int column);

    /// <summary>All the numbers, with a row for each row.</summary>
    public NumberArray ReadMatrix()
    {
        static string Meaning(ColumnKind kind) =>
            kind is ColumnKind.Text or ColumnKind.RowLabels ? ColumnNames.Ignored : "value";
        string[] meanings = [.. Kinds.Select(Meaning)];
        double[][] columns = [.. Read(meanings).OfType<double[]>()];
        int rows = columns.Length == 0 ? 0 : columns[0].Length;
        var values = new double[rows * columns.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = columns[i % columns.Length][i / columns.Length];
        return new("", [rows, columns.Length], () => values);
    }
}
