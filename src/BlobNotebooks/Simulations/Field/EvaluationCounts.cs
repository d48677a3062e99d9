namespace BlobNotebooks;

/// <summary>How many evaluations of the field took each way of summing.</summary>
internal readonly record struct EvaluationCounts(int Direct, int Mesh, int Tree)
{
    public int Total => Direct + Mesh + Tree;

    public static EvaluationCounts operator +(EvaluationCounts a, EvaluationCounts b) =>
        new(a.Direct + b.Direct, a.Mesh + b.Mesh, a.Tree + b.Tree);

    /// <summary>The counts after one more evaluation.</summary>
    public EvaluationCounts With(SummationMethod method) =>
        method switch
        {
            SummationMethod.Mesh => this with { Mesh = Mesh + 1 },
            SummationMethod.Tree => this with { Tree = Tree + 1 },
            _ => this with { Direct = Direct + 1 },
        };
}
