namespace BlobNotebooks;

/// <summary>
/// Rewrites the terms of a box on its lower or upper half along one axis. Each becomes terms of no
/// higher degree, so nothing is lost.
/// </summary>
internal sealed class Halving(TermOrder order)
{
    // By degree, axis and half.
    private readonly Step[]?[] known = new Step[]?[(TermOrder.MostDegree + 1) * 6];

    public Step[] Steps(int degree, int axis, bool isUpper)
    {
        ref Step[]? steps = ref known[6 * degree + 2 * axis + (isUpper ? 1 : 0)];

        // Threads may race to fill a slot, with equal lists.
        steps ??= List(degree, axis, isUpper);
        return steps;
    }

    // Steps that follow one another touch different terms, so that none waits for the one before.
    private Step[] List(int degree, int axis, bool isUpper)
    {
        List<Step> steps = [];
        for (int drop = 0; drop <= degree; drop++)
        {
            for (int whole = 0; whole < order.CountUpTo(degree); whole++)
            {
                Degrees term = order.Terms[whole];
                int lower = term[axis] - drop;
                if (lower < 0)
                    continue;

                double weight = AdditionTheorem.OnHalf(term[axis], isUpper)[lower];
                if (weight != 0)
                    steps.Add(new(whole, order.IndexOf(term.With(axis, lower)), weight));
            }
        }

        return [.. steps];
    }

    /// <summary>The share that one term on the half has in one term on the whole.</summary>
    public readonly record struct Step(int Whole, int Half, double Weight);
}
