namespace BlobNotebooks;

/// <summary>
/// The sparse matrix that turns the moments Σ mⱼ T_β(vⱼ) of one box into the series Σ c_α T_α(u) of
/// their field in another. It has a row for each α and component, and a column for each β.
/// </summary>
/// <remarks>
/// Rows that need much the same columns are kept together in blocks, so that the loop which applies
/// the matrix uses each moment that it loads several times.
/// </remarks>
internal sealed class Translation(
    int[] terms,
    int degree,
    Translation.Block[] blocks,
    double[] values
)
{
    /// <summary>With two vectors for each row, the sums of a block fill twelve registers.</summary>
    public const int BlockRows = 6;

    /// <summary>The terms that it uses, in order. Blocks name them by their place here.</summary>
    public int[] Terms => terms;

    /// <summary>Their highest total degree, or −1 if the whole field is negligible.</summary>
    public int Degree => degree;

    public Block[] Blocks => blocks;

    /// <summary>Block after block, each as [column][row].</summary>
    public double[] Values => values;

    /// <summary>A few rows, and the columns that any of them needs.</summary>
    /// <param name="Rows">As 4 × place + component.</param>
    /// <param name="Columns">As places.</param>
    public readonly record struct Block(int[] Rows, ushort[] Columns);
}
