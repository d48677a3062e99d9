namespace BlobNotebooks.Cli;

/// <summary>Something that a cell showed.</summary>
internal abstract record Output;

/// <summary>Text written to "stdout" or "stderr".</summary>
internal sealed record StreamOutput(string Stream, string Text) : Output;

/// <summary>
/// A displayed value in each of its forms, by MIME type. A chart also has its figure as JSON.
/// </summary>
internal sealed record ValueOutput(
    IReadOnlyDictionary<string, string> Forms,
    string? DisplayId = null,
    string? Figure = null
) : Output;

/// <summary>What went wrong in a cell.</summary>
internal sealed record CellFault(Cell Cell, string Message)
{
    private const int LongestOpening = 60;

    public string Describe(Notebook notebook)
    {
        string opening = Cell.Source.Trim().Split('\n')[0];
        if (opening.Length > LongestOpening)
            opening = opening[..LongestOpening] + "…";
        return $"{notebook.Name}, cell {Cell.Number} ({opening}): {Message}";
    }
}

/// <summary>
/// A notebook with what it showed. The cells after a failure did not run, and have no entry.
/// </summary>
internal sealed record NotebookRun(
    Notebook Notebook,
    IReadOnlyDictionary<Cell, List<Output>> Outputs,
    IReadOnlyList<Claim> Claims,
    CellFault? Failure
);
