namespace BlobNotebooks;

/// <summary>
/// Sums a kernel over all images of a periodic box: its near part over near images, its far part by
/// modes or on a mesh, and its cosines by modes. One thread uses it at a time.
/// </summary>
internal sealed class PeriodicSummer(
    PeriodicKernel kernel,
    SummationMethod method,
    double tolerance,
    Team team
) : ISummer
{
    // The stages of a step can fall on both sides of a change of size, and species differ in
    // theirs.
    private const int MostPlansKept = 6;

    private readonly ModeSum? cosines = kernel.Cosines() is [_, ..] modes
        ? new(modes, kernel.Box.Lengths, kernel.IsPotential, team)
        : null;

    private readonly OrderedDictionary<CloudCounts, Parts?> prepared = [];
    private double[] nearSums = [];

    public SummationMethod MethodUsed { get; private set; }

    public string? Refusal { get; private set; }

    public void Evaluate(
        double[] positions,
        double[] masses,
        int count,
        double[] sums,
        bool isForTargetsOnly = false
    )
    {
        MethodUsed = SummationMethod.Direct;
        var request = new SumRequest(
            positions,
            masses,
            count,
            Box.Around(positions, kernel.Dimension, count),
            isForTargetsOnly
        );
        if (!Summer.IsFinite(request.Box) || PartsFor(request) is not { } parts)
        {
            Array.Fill(sums, double.NaN);
            return;
        }

        int firstTarget = isForTargetsOnly ? masses.Length : 0;
        if (parts.Mesh is null)
        {
            Array.Clear(sums);
        }
        else
        {
            parts.Mesh.Evaluate(request, sums);
            MethodUsed = SummationMethod.Mesh;
        }

        parts.Modes?.AddTo(sums, request, firstTarget);
        cosines?.AddTo(sums, request, firstTarget);
        if (parts.Near is { } near)
            AddNear(near, request, sums);
    }

    private void AddNear(ImageSummer near, SumRequest request, double[] sums)
    {
        if (nearSums.Length != sums.Length)
            nearSums = new double[sums.Length];
        near.Evaluate(
            request.Positions,
            request.Masses,
            request.Count,
            nearSums,
            request.IsForTargetsOnly
        );
        for (int k = 0; k < sums.Length; k++)
            sums[k] += nearSums[k];
        Refusal = near.Refusal;
        if (near.MethodUsed != SummationMethod.Direct)
            MethodUsed = near.MethodUsed;
    }

    private Parts? PartsFor(SumRequest request)
    {
        CloudCounts cloud = CloudCounts.Of(request, kernel.Box);
        if (!prepared.TryGetValue(cloud, out Parts? parts))
        {
            if (prepared.Count == MostPlansKept)
                prepared.RemoveAt(0);
            EwaldPlan? plan = EwaldPlan.Cheapest(kernel, cloud, method, tolerance);
            parts = plan is null ? null : Prepare(plan);
            prepared.Add(cloud, parts);
        }

        Refusal = parts is null
            ? $"the cloud and the kernel reach over too many periods of {kernel.Box} for their sum "
                + "to fit in memory"
            : null;
        return parts;
    }

    private Parts Prepare(EwaldPlan plan)
    {
        // The mesh is for the far part. The near part goes as is cheapest.
        SummationMethod forNear = method == SummationMethod.Mesh ? SummationMethod.Auto : method;
        double reachable = Math.Max(tolerance, MeshCalibration.TightestTolerance);
        return new(
            plan.Split.Near is { } near ? new(near, kernel.Box, forNear, tolerance, team) : null,
            plan is { Far: { } onMesh, IsOnMesh: true } ? new(onMesh, reachable, team) : null,
            plan is { Far: { } far, IsOnMesh: false }
                ? new(far.Modes(team.Cancellation), far.Periods, far.IsPotential, team)
                : null
        );
    }

    private sealed record Parts(ImageSummer? Near, PeriodicMesh? Mesh, ModeSum? Modes);
}
