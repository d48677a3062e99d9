namespace BlobNotebooks;

/// <summary>A potential V that adds −∇V to the velocity and Σ m V to the energy.</summary>
/// <param name="expression">The calls that make it, as in a run file.</param>
internal abstract class ExternalPotential(string expression)
{
    public string Expression => expression;

    /// <summary>The potential with whatever tables its run needs.</summary>
    public abstract IPreparedPotential Prepare(Settings settings);
}

internal interface IPreparedPotential
{
    /// <summary>Why ΔV is undefined, or null.</summary>
    string? WhyNoLaplacian { get; }

    double Value(double[] point);

    /// <summary>Adds ∇V and ΔV to sums laid out as in <see cref="Summer"/>.</summary>
    void AddTo(double[] sums, double[] positions, int count);
}

/// <summary>
/// A kernel about a point. One that is less smooth there than r² is mollified like the interaction,
/// if there is a mollifier.
/// </summary>
internal sealed class RadialPotential(InteractionKernel kernel, double[] centre)
    : ExternalPotential(kernel.Expression)
{
    public InteractionKernel Kernel => kernel;

    public double[] Centre => centre;

    public override IPreparedPotential Prepare(Settings settings)
    {
        int d = settings.Dimension;
        Singularity origin = kernel.NearOrigin(d);
        if (
            origin.Exponent < 2
            && settings.Mollifier is { } mollifier
            && kernel.Mollify(mollifier, settings.Delta!.Value, d) is var mollified
        )
        {
            return new Prepared(
                RadialProfile.Field(mollified),
                RadialProfile.Potential(mollified),
                centre,
                null
            );
        }

        return new Prepared(
            RadialProfile.Field(kernel, d),
            RadialProfile.Potential(kernel, d),
            centre,
            origin.Exponent < 2
                ? $"with no mollifier, the Laplacian of the potential {kernel} is unbounded at its centre"
                : null
        )
        {
            InfinityAtCentre =
                origin.Exponent <= 0 ? -origin.Factor * double.PositiveInfinity : null,
        };
    }

    private sealed class Prepared(
        RadialProfile field,
        RadialProfile potential,
        double[] centre,
        string? whyNoLaplacian
    ) : IPreparedPotential
    {
        public string? WhyNoLaplacian => whyNoLaplacian;

        /// <summary>
        /// The table gives 0 there, which suits only a particle's pair with itself.
        /// </summary>
        public double? InfinityAtCentre { get; init; }

        public double Value(double[] point) =>
            (point.SequenceEqual(centre) ? InfinityAtCentre : null)
            ?? potential.Table.Evaluate(Math.Pow(Geometry.Distance(point, centre), 2)).Scalar;

        public void AddTo(double[] sums, double[] positions, int count)
        {
            for (int i = 0; i < count; i++)
            {
                double squared = 0;
                for (int axis = 0; axis < centre.Length; axis++)
                {
                    squared +=
                        (positions[axis * count + i] - centre[axis])
                        * (positions[axis * count + i] - centre[axis]);
                }

                (double force, double laplacian) =
                    squared < 1e140
                        ? field.Table.Polynomials.Evaluate(squared)
                        : (double.NaN, double.NaN);
                for (int axis = 0; axis < centre.Length; axis++)
                {
                    sums[axis * count + i] +=
                        field.Scale * force * (positions[axis * count + i] - centre[axis]);
                }

                sums[centre.Length * count + i] += field.Scale * laplacian;
            }
        }
    }
}
