namespace BlobNotebooks;

/// <summary>
/// W^(−1,p)_h: the largest (u, g)_h over all g on the lattice with ‖g‖ = 1 in W^(1,p')_h, where 1/p
/// + 1/p' = 1.
/// </summary>
/// <remarks>
/// The function is extended by zero. A vector counts by the Euclidean length of its components'
/// norms. <see cref="GridNorm.Of"/> gives the middle of a bracket at most 1e-4 of the norm wide,
/// and fails if it finds none.
/// </remarks>
public sealed class DualSobolevNorm : GridNorm
{
    // The middle of such a bracket has three right digits, with one to spare.
    private const double DefaultTolerance = 1e-4;

    // A mesh that leaves too wide a gap is refined, so many times at most. Each aims a little below
    // the coarseness that should do, and keeps between these shares of the last.
    private const int MostMeshes = 6;
    private const double Safety = 0.8;
    private const double LeastKept = 0.1;
    private const double MostKept = 0.7;

    // For each node of a mesh and each of its links, with the preconditioner.
    private const double BytesPerLink = 400;

    private readonly double p;

    internal DualSobolevNorm(string name, double p)
        : base(name) => this.p = p;

    internal override GridNorm Majorant => Norms.Lp(p);

    internal override double VolumePower => 1 / p;

    /// <summary>
    /// Bounds that hold up to rounding: the lower from a test function, the upper from a flux. For
    /// p = 2 they differ by rounding only.
    /// </summary>
    /// <param name="function">What to measure.</param>
    /// <param name="tolerance">
    /// The relative width to aim for. If rounding or the size of the problem forbids it, the
    /// bracket is wider.
    /// </param>
    public (double Lower, double Upper) Bracket(
        GridFunction function,
        double tolerance = DefaultTolerance
    )
    {
        ArgumentNullException.ThrowIfNull(function);
        Require.Between(tolerance, 1e-12, 0.5);
        double lower = 0;
        double upper = 0;
        foreach (double[] component in function.Components)
        {
            // The component is scaled to at most 1. If it cannot be, its largest value is its norm.
            double largest = component.Select(Math.Abs).Aggregate(0.0, Math.Max);
            bool canScale = largest != 0 && double.IsFinite(largest);
            Bounds bounds = canScale
                ? Bound(new(function, component, largest), tolerance)
                : new(1, 1);
            double scale = largest * Math.Pow(function.Spacing, function.Dimension / p);
            lower = double.Hypot(lower, scale * bounds.Lower);
            upper = double.Hypot(upper, scale * bounds.Upper);
        }

        return (lower, upper);
    }

    internal override void RequireFits(Simulation finest)
    {
        if (finest.Settings.Domain is { } domain)
        {
            throw new InvalidOperationException(
                $"{Name} is for free space: its test functions know nothing of {domain}."
            );
        }
    }

    private protected override double Evaluate(GridFunction function)
    {
        (double lower, double upper) = Bracket(function);

        // The lower bound is finite if the function is, and then the upper one must be.
        bool isNarrow = lower >= (1 - DefaultTolerance) * upper;
        if (double.IsFinite(lower) && !isNarrow)
        {
            string otherRemedy = p == 2 ? "" : ", or p = 2";
            throw new InvalidOperationException(
                $"The {Name} norm lies between {Text.Short(lower, 6)} and {Text.Short(upper, 6)}, "
                    + "which is too wide a bracket for three sure digits. "
                    + $"Use Bracket for the bounds, or a larger spacing{otherRemedy}."
            );
        }

        return (lower + upper) / 2;
    }

    private Bounds Bound(LatticeBox box, double tolerance)
    {
        if (p == 2)
            return LatticeGreen.Norm(box);

        // The part of the gap that the mesh outside the box causes falls as the square of its
        // coarseness.
        Bounds best = Bounds.None;
        double coarseness = MeshAxis.Coarsest;
        double nodesInMemory = Require.MemoryBudget / (BytesPerLink * (box.Sizes.Length + 1));
        double mostNodes = Math.Min(FluxNetwork.MostNodes, Math.Floor(nodesInMemory));
        for (int attempt = 0; attempt < MostMeshes && best.Gap > tolerance; attempt++)
        {
            MeshAxis[] axes =
            [
                .. box.Sizes.Select((_, axis) => new MeshAxis(box, axis, p, coarseness)),
            ];
            double nodes = axes.Aggregate(1.0, (product, axis) => product * axis.Count);
            if (nodes > mostNodes && attempt == 0)
            {
                throw new InvalidOperationException(
                    $"The {Name} norm of a function on a box of {box} points needs a mesh "
                        + $"of {Text.Count(nodes)} nodes, "
                        + $"and the limit is {Text.Count(mostNodes)}. "
                        + "Use a larger spacing, or p = 2."
                );
            }

            if (nodes > mostNodes)
                break;
            (Bounds found, bool isConverged) = new FluxMinimiser(new(box, axes, p)).Run(tolerance);
            best = best.Intersect(found);
            bool isMeshExact = axes[0].Margin == 0;
            if (!isConverged || isMeshExact)
                break;
            double kept = Safety * Math.Sqrt(tolerance / found.Gap);
            coarseness *= Math.Clamp(kept, LeastKept, MostKept);
        }

        return best;
    }
}
