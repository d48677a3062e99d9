namespace BlobNotebooks;

/// <summary>An array in a file. Its values are converted only if they are asked for.</summary>
/// <param name="name">Empty if it has none.</param>
/// <param name="shape">The length along each index.</param>
/// <param name="read">
/// Gives the values, last index fastest, or throws a FormatException with the reason.
/// </param>
internal sealed class NumberArray(string name, int[] shape, Func<double[]> read)
{
    private double[]? values;

    public string Name => name;

    public int[] Shape => shape;

    /// <summary>Whether it holds words or dates.</summary>
    public bool IsText { get; init; }

    /// <summary>
    /// The name of the structured array of which it is a field; null if it is none.
    /// </summary>
    public string? Owner { get; init; }

    /// <summary>The shape without its ones, so that a row, a column and a list are alike.</summary>
    public int[] Lengths => [.. shape.Where(length => length != 1)];

    public bool IsList => Lengths.Length <= 1;

    public long Count => shape.Aggregate(1L, (product, length) => product * length);

    public string? Meaning => ColumnNames.Meaning(name);

    public double[] Values => values ??= read();

    /// <summary>How a message names it.</summary>
    public string Title => TitleOf(name);

    public static string TitleOf(string name) =>
        name == "" ? "its array" : $"its array {Text.Quoted(Spelling.Excerpt(name))}";

    public static string ShapeText(int[] lengths) =>
        lengths.Length == 0
            ? "1"
            : string.Join(" × ", lengths.Select(length => Text.Count(length)));

    /// <summary>
    /// Reorders values that were stored first index fastest, as Fortran and Octave do.
    /// </summary>
    public static double[] FromColumnMajor(double[] stored, int[] shape)
    {
        var values = new double[stored.Length];
        for (int i = 0; i < stored.Length; i++)
        {
            int place = 0;
            int rest = i;
            foreach (int length in shape)
            {
                place = place * length + rest % length;
                rest /= length;
            }

            values[place] = stored[i];
        }

        return values;
    }

    /// <summary>A matrix with its rows and columns exchanged.</summary>
    public NumberArray Transposed()
    {
        int[] exchanged = [shape[1], shape[0]];
        return new(name, exchanged, () => FromColumnMajor(Values, exchanged));
    }

    /// <summary>Where one of the values stands, such as rho[2, 0].</summary>
    public string Place(int position)
    {
        var indices = new int[shape.Length];
        for (int k = shape.Length - 1; k >= 0; k--)
        {
            indices[k] = position % shape[k];
            position /= shape[k];
        }

        return $"entry {Spelling.Excerpt(name)}[{string.Join(", ", indices)}], counting from 0";
    }
}
