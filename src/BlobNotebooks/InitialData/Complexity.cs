namespace BlobNotebooks;

/// <summary>
/// How much a density is made of. One that would exhaust time or the stack is refused as it is
/// made.
/// </summary>
/// <param name="Terms">The basic densities in it.</param>
/// <param name="Operations">The sums, shifts and the like in it.</param>
/// <param name="Depth">The most of those that lie one inside another.</param>
internal readonly record struct Complexity(int Terms, int Operations, int Depth)
{
    public const int DeepestNesting = 1000;

    private const int MostTerms = 5000;
    private const int MostOperations = 10 * MostTerms;

    public static Complexity Basic => new(1, 0, 0);

    public Complexity Wrapped() => new Complexity(Terms, Operations + 1, Depth + 1).Checked();

    /// <summary>
    /// A term that is added to a sum stands beside its terms, and not around them.
    /// </summary>
    public Complexity Plus(Complexity term, bool isSum)
    {
        int depth = Math.Max(isSum ? Depth : Depth + 1, term.Depth + 1);
        var sum = new Complexity(Terms + term.Terms, Operations + term.Operations + 1, depth);
        return sum.Checked();
    }

    private Complexity Checked()
    {
        if (Terms > MostTerms || Operations > MostOperations)
        {
            throw new ArgumentException(
                $"A density is limited to {Text.Count(MostTerms)} terms and "
                    + $"{Text.Count(MostOperations)} operations. "
                    + "Give its values on a grid instead, or give particles."
            );
        }

        if (Depth > DeepestNesting)
        {
            throw new ArgumentException(
                $"A density is limited to {Text.Count(DeepestNesting)} operations one "
                    + "inside another. "
                    + "Combine the shifts into one, and add each new term on the right of a sum."
            );
        }

        return this;
    }
}
