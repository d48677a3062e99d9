using System.Collections.Concurrent;

namespace BlobNotebooks;

/// <summary>
/// A profile's translations for one tolerance, each made when it is first needed. Sides are powers
/// of two whatever the cloud, so a translation serves for the whole of a run, and depends on
/// nothing that came before.
/// </summary>
internal sealed class Translations(RadialProfile profile, double tolerance)
{
    // The shares of the allowed error. The series in the difference spends its share twice, on the
    // degrees that it lacks and on the terms that it drops.
    private const double SeriesShare = 0.15;
    private const double MatrixShare = 0.7;
    private const double NearShare = 0.005;

    // The kernel is searched for narrow features at radii this factor apart.
    private const double ProbeRatio = 1.01;

    private readonly ConcurrentDictionary<(double Side, Offset Offset), Translation?> known = new();
    private Translations? ofPower;

    /// <summary>
    /// The profile's table for the near pairs, cut short far below the tolerance.
    /// </summary>
    public PolynomialCache NearTable { get; } = new(profile.Table, NearShare * tolerance);

    /// <summary>
    /// The translation, and a factor for its field. It is null if no series resolves the kernel
    /// between two such boxes: where it is singular, has a kink, or changes on a length far below
    /// the side. Their halves are then tried instead.
    /// </summary>
    public (Translation? Matrix, double Scale) Between(
        double side,
        Offset standard,
        TranslationBuilder builder
    )
    {
        // Beyond its reach a Newtonian field is a pure power, so one matrix serves every side.
        int d = profile.Dimension;
        bool isPower =
            profile.Beyond == FarField.Newtonian
            && standard.Distances(d, side).Nearest > profile.Reach;
        if (!isPower)
            return (Find(side, standard, builder), 1);

        LazyInitializer.EnsureInitialized(ref ofPower, () =>
            new(RadialProfile.PointNewtonian(d, 1), tolerance)
        );
        return (ofPower.Find(1, standard, builder), Math.Pow(side, 1 - d));
    }

    private Translation? Find(double side, Offset standard, TranslationBuilder builder) =>
        known.GetOrAdd((side, standard), key => TryCreate(key.Side, key.Offset, builder));

    // A sum in which the forces partly cancel is smaller than its terms, and their errors need not
    // cancel with them. A series comes near its bound on a line, and in space only between boxes
    // that touch, whose errors are spread evenly.
    private double Margin(Offset offset) =>
        profile.Dimension switch
        {
            1 => 20,
            _ when offset.IsTouching => 10,
            2 => 3,
            _ => 1,
        };

    // On a line and in the plane, this resolves a singular kernel between the nearest boxes that do
    // not touch. In space their matrix would cost more than those of all their children together,
    // so the degree serves only for boxes that are twice as far apart.
    private int HighestDegree
    {
        get
        {
            double digits = -Math.Log10(tolerance);
            double degree = profile.Dimension == 3 ? 6 + 1.5 * digits : 10 + 2.7 * digits;
            return Math.Min(TermOrder.MostDegree, 2 * (int)Math.Ceiling(degree / 2));
        }
    }

    private Translation? TryCreate(double side, Offset offset, TranslationBuilder builder)
    {
        // Without a mollifier, close pairs are always summed exactly, so that they collide rightly.
        if (offset.IsTouching && profile.Delta == 0)
            return null;

        var budget = ErrorBudget.For(profile, tolerance / Margin(offset), side, offset);
        if (!budget.IsAboveNoise || !IsSmoothAlongRadius(side, offset, budget))
            return null;

        ErrorBudget share = budget with { Allowed = SeriesShare * budget.Allowed };
        var series = DifferenceSeries.TryFit(profile, side, offset, HighestDegree, share);
        return series is null
            ? null
            : builder.TryBuild(series, offset, MatrixShare * budget.Allowed);
    }

    // A narrow bump or a slight kink could hide between the samples of a series in several axes.
    // So first a series in r alone must match the kernel at many more radii than it was fitted to.
    private bool IsSmoothAlongRadius(double side, Offset offset, ErrorBudget budget)
    {
        (double nearest, double farthest) = offset.Distances(profile.Dimension, side);
        double middle = (nearest + farthest) / 2;
        double halfWidth = (farthest - nearest) / 2;
        (double Force, double Scalar) At(double r)
        {
            (double force, double scalar) = profile.Table.Evaluate(r * r);
            return (force * r, scalar);
        }

        var values = Array.ConvertAll(Chebyshev.Nodes(HighestDegree), x =>
            At(middle + halfWidth * x)
        );
        double[][] transform = DifferenceSeries.TransformOf(HighestDegree);
        double[] forces = Chebyshev.Interpolate(transform, Array.ConvertAll(values, v => v.Force));
        double[] scalars = Chebyshev.Interpolate(
            transform,
            Array.ConvertAll(values, v => v.Scalar)
        );

        // A mollified kernel has no feature much narrower than δ.
        double innermost = Math.Max(nearest, Math.Min(side, profile.Delta) / 8);
        for (double r = innermost; r < farthest; r *= ProbeRatio)
        {
            (double force, double scalar) = At(r);
            double x = (r - middle) / halfWidth;
            bool matches =
                Math.Abs(Chebyshev.Evaluate(forces, x) - force) < budget.Allowed[0]
                && Math.Abs(Chebyshev.Evaluate(scalars, x) - scalar) < budget.Allowed[3];
            if (!matches)
                return false;
        }

        return true;
    }
}
