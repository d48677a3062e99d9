using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The tree as a way of summing. Its quote is the cost of the plan that it would follow.
/// </summary>
/// <param name="profile">What is summed.</param>
/// <param name="tolerance">
/// The error allowed, relative to the kernel's size at each distance.
/// </param>
/// <param name="team">The threads.</param>
/// <param name="isForced">Whether the user asked for the tree by name.</param>
/// <param name="isWide">Whether to use AVX-512; by default, if it is there.</param>
internal sealed class TreeMethod(
    RadialProfile profile,
    double tolerance,
    Team team,
    bool isForced,
    bool? isWide = null
) : ISumMethod
{
    /// <summary>The same as the mesh's, so that a run's one tolerance serves both.</summary>
    public const double TightestTolerance = MeshCalibration.TightestTolerance;

    // A profile that only estimates another's error is summed less exactly, and so more cheaply.
    private const double LooseningOfEstimate = 100;
    private const double TightestEstimate = 1e-5;
    private const double LoosestEstimate = 1e-3;

    // A sum whose masses cancel is repeated with a tolerance that is smaller by this factor.
    private const double Tightening = 100;

    // So many points show whether a cloud has gathered in a few places.
    private const int SampleSize = 256;

    // In units of δ: K_δ is smooth across a few boxes of this side.
    private const double SmoothSide = 0.25;

    private readonly HashSet<Vector256<double>> occupied = [];
    private TreeCosts? costs;
    private TreePlan? plan;
    private TreeSum? sum;
    private SpotCheck? check;
    private TreeMethod? tighter;

    public SummationMethod Name => SummationMethod.Tree;

    /// <summary>The plan behind the last quote.</summary>
    public TreePlan Plan => plan ??= new(profile, WorkingTolerance, team);

    private double WorkingTolerance =>
        Math.Max(tolerance, profile.Narrower is null ? TightestTolerance : ToleranceOfEstimate);

    private double ToleranceOfEstimate =>
        Math.Clamp(LooseningOfEstimate * tolerance, TightestEstimate, LoosestEstimate);

    public Quote QuoteFor(SumRequest request, double costToBeat)
    {
        if (!isForced && !IsWorthPlanning(request, costToBeat))
            return Quote.TooDear;

        Plan.Make(request);
        double bytes = Plan.SeriesTerms * (double)BoxSeries.BytesPerTerm;
        if (bytes > AlignedBuffer.MostBytes)
        {
            return Quote.Refused(
                $"the cloud needs a tree of about {Text.Bytes(bytes)} at this tolerance, "
                    + $"and the limit is {Text.Bytes(AlignedBuffer.MostBytes)}"
            );
        }

        return new(Plan.Cost);
    }

    public void Evaluate(SumRequest request, double[] sums)
    {
        FollowPlan(request, sums);
        bool mayCancel = profile.Narrower is null && SpotCheck.IsNeeded(request.Masses);
        if (!mayCancel || Plan.FarPairs.Count == 0)
            return;

        check ??= new(profile, team);
        check.Prepare(request);
        TreeMethod last = this;
        while (last.WorkingTolerance > TightestTolerance && check.Error(request, sums) > tolerance)
        {
            last = last.Tighter();
            if (last.QuoteFor(request, double.PositiveInfinity).Refusal is { } refusal)
                throw new InvalidOperationException($"The masses nearly cancel, and {refusal}.");
            last.FollowPlan(request, sums);
        }
    }

    private void FollowPlan(SumRequest request, double[] sums)
    {
        sum ??= TreeSum.For(profile, Plan, team, isWide ?? WideLanes.IsSupported);
        sum.Evaluate(request, sums);
    }

    private TreeMethod Tighter() =>
        tighter ??= new(profile, tolerance / Tightening, team, isForced: true, isWide);

    // A plan sorts the cloud and prepares translations, so first judge by what is typical.
    private bool IsWorthPlanning(SumRequest request, double costToBeat)
    {
        double forPoints = request.Count * TreeCosts.Point;
        if (tolerance < TightestTolerance || costToBeat < forPoints)
            return false;

        // An estimate is summed seldom, and repays a plan only where the run's own sum takes one.
        costs ??= new(profile, tolerance);
        if (forPoints + request.Count * costs.TypicalPoint < costToBeat)
            return true;

        int places = PlacesInSample(request);
        bool hasGathered = places < SampleSize / 2;
        return hasGathered && forPoints + places * costs.TypicalSmoothBox < costToBeat;
    }

    // How many smooth boxes a sample of the points occupies or, with no mollifier, how many points.
    private int PlacesInSample(SumRequest request)
    {
        occupied.Clear();
        for (int k = 0; k < SampleSize; k++)
        {
            int i = (int)((long)k * request.Count / SampleSize);
            Vector256<double> point = LeafStore
                .Point(request.Positions, profile.Dimension, request.Count, i)
                .WithElement(3, 0);
            double side = SmoothSide * profile.Delta;
            occupied.Add(side > 0 ? Vector256.Floor(point / side) : point);
        }

        return occupied.Count;
    }
}
