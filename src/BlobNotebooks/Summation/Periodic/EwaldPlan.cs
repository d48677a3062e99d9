namespace BlobNotebooks;

/// <summary>
/// How a cloud is summed in a periodic box: where the kernel is split, and whether its far part
/// goes by modes or on a mesh. It follows from the counts and the cloud's width alone.
/// </summary>
/// <param name="Split">The splitting.</param>
/// <param name="Far">Its far part, or null if there is none.</param>
/// <param name="IsOnMesh">Whether that is summed on a mesh.</param>
/// <param name="Cost">In about nanoseconds on one core.</param>
internal sealed record EwaldPlan(EwaldSplit Split, FarPart? Far, bool IsOnMesh, double Cost)
{
    // Nanoseconds for a near pair with those that its tiles bring along, for a point or an image
    // of the near sum, and for a point with one mode.
    private const double NearPair = 2;
    private const double NearPoint = 200;
    private const double PointWithMode = 1;

    // An unpadded mesh has no lines of zeros to leave out.
    private const double FullTransforms = 2;

    private const double MostModes = 1e7;

    // Each σ needs its own tables, so there are two to an octave.
    private const int Widths = 44;

    // Along an open axis σ may also grow beyond the box, to a thousand periods.
    private const int WidthsBeyondBox = 24;

    /// <summary>Null if no way fits in memory.</summary>
    public static EwaldPlan? Cheapest(
        PeriodicKernel kernel,
        CloudCounts cloud,
        SummationMethod method,
        double tolerance
    )
    {
        bool mayTakeModes = method is SummationMethod.Auto or SummationMethod.Direct;
        bool mayTakeMesh =
            !mayTakeModes
            || (method == SummationMethod.Auto && tolerance >= MeshCalibration.TightestTolerance);
        List<EwaldPlan> plans = [];
        foreach (EwaldSplit split in Sigmas(kernel, method).Select(kernel.SplitAt))
            AddPlans(split);

        // A wider σ needs more images and fewer modes. That pays for a long cloud or kernel.
        foreach (EwaldSplit split in SigmasBeyondBox(kernel).Select(kernel.SplitAt))
        {
            double cheapest = plans.MinBy(plan => plan.Cost)?.Cost ?? double.PositiveInfinity;
            if (CostOfNear(split, kernel.Box, cloud) >= cheapest)
                break;
            AddPlans(split);
        }

        return plans.MinBy(plan => plan.Cost);

        void AddPlans(EwaldSplit split)
        {
            double near = CostOfNear(split, kernel.Box, cloud);
            if (double.IsInfinity(near))
                return;
            if (double.IsInfinity(split.Width))
            {
                plans.Add(new(split, Far: null, IsOnMesh: false, near));
                return;
            }

            var far = new FarPart(kernel, split, cloud.OpenWidth);
            if (mayTakeModes && CostOfModes(far, cloud) is { } modes)
                plans.Add(new(split, far, IsOnMesh: false, near + modes));
            if (mayTakeMesh && CostOfMesh(far, cloud, tolerance) is { } mesh)
                plans.Add(new(split, far, IsOnMesh: true, near + mesh));
        }
    }

    // A σ below δ saves few near pairs. A tree is there for the near part, so it always has one.
    private static IEnumerable<double> Sigmas(PeriodicKernel kernel, SummationMethod method)
    {
        IEnumerable<double> ladder = Enumerable
            .Range(0, Widths)
            .Select(k => WidestInBox(kernel) * Math.Pow(2, -k / 2.0))
            .Where(sigma => sigma >= kernel.Delta);
        bool needsNoNearPart =
            kernel.Blob?.Shape is GaussianShape && method != SummationMethod.Tree;
        return needsNoNearPart ? ladder.Prepend(0) : ladder;
    }

    private static IEnumerable<double> SigmasBeyondBox(PeriodicKernel kernel) =>
        Enumerable
            .Range(1, kernel.Box.OpenAxes.Length > 0 ? WidthsBeyondBox : 0)
            .Select(k => WidestInBox(kernel) * Math.Pow(2, k / 2.0));

    private static double WidestInBox(PeriodicKernel kernel) =>
        Math.Max(kernel.Delta, kernel.Box.LongestPeriod / 4);

    // Were the cloud to fill the box evenly. It is infinite if the images do not fit in memory.
    private static double CostOfNear(EwaldSplit split, PeriodicBox box, CloudCounts cloud)
    {
        if (split.Near?.Reach is not { } reach)
            return 0;
        double withImages = cloud.Sources * box.CopiesWithin(reach, box.Lengths.Length);
        if (!ImageSummer.HasRoomFor(withImages, cloud.Sources))
            return double.PositiveInfinity;

        double neighbours = cloud.Sources;
        foreach (int axis in box.PeriodicAxes)
            neighbours *= 2 * reach / box.Lengths[axis];

        neighbours *= Geometry.Power(
            Math.Min(1, 2 * reach / cloud.CrowdWidth),
            box.OpenAxes.Length
        );
        return NearPoint * (withImages + cloud.Targets) + NearPair * cloud.Targets * neighbours / 2;
    }

    private static double? CostOfModes(FarPart far, CloudCounts cloud)
    {
        int points = cloud.Sources + cloud.Targets;
        if (far.ModeCount > MostModes || ModeSum.Bytes(far, points) > Require.MemoryBudget)
            return null;
        return PointWithMode * far.ModeCount * (points + 2 * PhaseTable.BlockSize);
    }

    private static double? CostOfMesh(FarPart far, CloudCounts cloud, double tolerance)
    {
        int d = far.Periods.Length;
        Extent cells = PeriodicMesh.CellsFor(far, tolerance);
        if (PeriodicMesh.Bytes(cells, d) > AlignedBuffer.MostBytes)
            return null;
        double perPoint = MeshMethod.CostOfParticle(MeshCalibration.Taps(tolerance), d);
        return Math.Max(cloud.Sources, cloud.Targets) * perPoint
            + FullTransforms * MeshMethod.CostOfTransforms(cells.Volume, d);
    }
}
