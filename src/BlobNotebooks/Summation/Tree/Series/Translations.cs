using System.Collections.Concurrent;

namespace BlobNotebooks;

/// <summary>
/// A profile's translations for one tolerance, each made when it is first needed. Sides are powers
/// of two whatever the cloud, so a translation serves for the whole of a run, and depends on nothing
/// that came before.
/// </summary>
internal sealed class Translations(RadialProfile profile, double tolerance)
{
    // The shares of the allowed error. The series in the difference spends its share twice, on the
    // degrees that it lacks and on the terms that it drops.
    private const double SeriesShare = 0.15;
    private const double MatrixShare = 0.7;

    // The kernel is searched for narrow features at radii this factor apart.
    private const double ProbeRatio = 1.01;

    private readonly ConcurrentDictionary<(double Side, Offset Offset), Translation?> known = new();

    /// <summary>
    /// Null if no series resolves the kernel between two such boxes: where it is singular, has a
    /// kink, or changes on a length far below the side. Their halves are then tried instead.
    /// </summary>
    public Translation? Between(double side, Offset standard) =>
        known.GetOrAdd((side, standard), key => TryCreate(key.Side, key.Offset));

    // On a line and in the plane, this resolves a singular kernel between the nearest boxes that do
    // not touch. In space their matrix would cost more than those of all their children together,
    // so the degree serves only for boxes that are twice as far apart.
    private int HighestDegree
    {
        get
        {
            double perDigit = profile.Dimension == 3 ? TreeCosts.K("PD3", 1.5) : 2.7;
            double degree = (profile.Dimension == 3 ? TreeCosts.K("B3", 6) : 9) - perDigit * Math.Log10(tolerance);
            return Math.Min(TermOrder.MostDegree, 2 * (int)Math.Ceiling(degree / 2));
        }
    }

    private Translation? TryCreate(double side, Offset offset)
    {
        // Without a mollifier, close pairs are always summed exactly, so that they collide rightly.
        if (offset.IsTouching && profile.Delta == 0)
            return null;

        Clock.Lap("plan");
        var budget = ErrorBudget.For(profile, tolerance, side, offset);
        if (!IsSmoothAlongRadius(side, offset, budget))
            return null;

        Clock.Lap("radial");
        ErrorBudget share = budget with { Allowed = SeriesShare * budget.Allowed };
        var series = DifferenceSeries.TryFit(profile, side, offset, HighestDegree, share);
        Clock.Lap("fit");
        if (series is null)
            return null;

        TermOrder order = TermOrder.In(profile.Dimension);
        return Translation.TryCreate(series, order, offset, MatrixShare * budget.Allowed);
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

        var values = Array.ConvertAll(Chebyshev.Nodes(HighestDegree), x => At(middle + halfWidth * x));
        double[][] transform = DifferenceSeries.TransformOf(HighestDegree);
        double[] forces = Chebyshev.Interpolate(transform, Array.ConvertAll(values, v => v.Force));
        double[] scalars = Chebyshev.Interpolate(transform, Array.ConvertAll(values, v => v.Scalar));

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
