using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// Evaluates a profile's sums by the method that was asked for, or by the cheaper. One thread uses
/// it at a time.
/// </summary>
/// <param name="profile">What is summed.</param>
/// <param name="method">How.</param>
/// <param name="tolerance">The error that a mesh may make, relative to the largest value.</param>
/// <param name="team">The threads.</param>
internal sealed class Summer(
    RadialProfile profile,
    SummationMethod method,
    double tolerance,
    Team team
)
{
    // Products of two squared distances stay finite within this.
    private const double FarthestCoordinate = 1e70;

    private DirectSum? direct;
    private MeshSum? mesh;

    public int MeshEvaluations { get; private set; }

    /// <summary>Why a forced mesh did not fit the last cloud, or null.</summary>
    public string? Refusal { get; private set; }

    /// <summary>
    /// The sums at count points stored as [axis * count + i], of which the first have masses. They
    /// are written in the same way, with the scalar sum as one more axis. Points that are not
    /// finite give NaN, which fails a trial step; so does a <see cref="Refusal"/>.
    /// </summary>
    public void Evaluate(
        double[] positions,
        double[] masses,
        int count,
        double[] sums,
        bool isForTargetsOnly = false
    )
    {
        Box box = Box.Around(positions, profile.Dimension, count);
        bool isFinite = Vector256.LessThanAll(
            Vector256.Abs(box.Low) + Vector256.Abs(box.High),
            Vector256.Create(FarthestCoordinate)
        );
        double pairs =
            masses.Length
            * (isForTargetsOnly ? count - masses.Length : count - masses.Length / 2.0);
        Refusal = null;
        if (isFinite && ChooseMesh(positions, masses, box, count, pairs) is { } shape)
        {
            MeshEvaluations++;
            mesh!.Evaluate(positions, masses, count, sums, box, shape);
        }
        else if (isFinite && Refusal is null)
        {
            (direct ??= new(profile, team)).Evaluate(
                positions,
                masses,
                count,
                sums,
                isForTargetsOnly
            );
        }
        else
        {
            Array.Fill(sums, double.NaN);
        }
    }

    /// <summary>Throws if a forced mesh did not fit the last cloud.</summary>
    public void RequireNoRefusal()
    {
        if (Refusal is not null)
            throw new InvalidOperationException($"The field cannot be evaluated: {Refusal}.");
    }

    // The choice depends on the cloud alone, not on threads, timings or earlier clouds, so that
    // runs repeat exactly.
    private MeshShape? ChooseMesh(
        double[] positions,
        double[] masses,
        Box box,
        int count,
        double pairs
    )
    {
        if (method == SummationMethod.Direct || profile.Smoothing is null)
            return null;
        int d = profile.Dimension;
        int taps = MeshCalibration.Taps(tolerance);
        double directCost = CostModel.Direct(profile, box, pairs);
        bool IsWorthIt(MeshShape shape) =>
            method == SummationMethod.Mesh
            || (shape.Fits(d) && CostModel.Mesh(d, shape, taps, count) < directCost);
        if (
            method == SummationMethod.Auto
            && (
                tolerance < MeshCalibration.TightestTolerance
                || directCost < CostModel.LeastForMesh
                || !IsWorthIt(
                    MeshShape.For(
                        profile,
                        box,
                        MeshCalibration.TypicalSpacing(
                            (profile.Narrower ?? profile).Delta,
                            tolerance
                        ),
                        taps,
                        tolerance
                    )
                )
            )
        )
        {
            return null;
        }

        if (
            (
                mesh ??= profile.MeshDesign(Math.Max(tolerance, MeshCalibration.TightestTolerance))
                    is { } design
                    ? new(profile, design, team)
                    : null
            )
            is null
        )
        {
            return Refuse(
                $"no mesh reaches the tolerance {Text.Short(tolerance)} with this kernel and mollifier"
            );
        }

        MeshShape needed = mesh!.ShapeFor(box);
        if (!IsWorthIt(needed) || !needed.Fits(d))
            return method == SummationMethod.Mesh ? Refuse(needed.WhyTooLarge(d)) : null;

        // The transforms' rounding is that of the kernel's largest value on the mesh. A forced mesh
        // promises its tolerance of the field's largest value; Auto must also keep it where the
        // mass is, whatever tracers lie far out.
        double corner = mesh.FarthestDistance(needed);
        double allowed = Math.Max(tolerance, MeshCalibration.TightestTolerance) / 2e-16;
        bool IsClean(double radius) =>
            MeshRounding.Growth(profile, corner, radius + profile.Delta) <= allowed;
        return
            IsClean(0)
            || IsClean(
                method == SummationMethod.Mesh
                    ? Math.Sqrt(box.FarthestSquared(box))
                    : 2.5 * MeshRounding.RadiusOfMass(positions, masses, d, count)
            )
            ? needed
            : Refuse(
                $"the kernel grows so fast that on the mesh its rounding would exceed the tolerance {Text.Short(tolerance)}"
            );
    }

    private MeshShape? Refuse(string reason)
    {
        Refusal =
            method == SummationMethod.Mesh ? $"{reason}; use SummationMethod.Auto or Direct" : null;
        return null;
    }
}
