using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>A way to get F and L for two vectors of pairs.</summary>
internal interface IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>False if L is zero.</summary>
    static abstract bool HasScalar { get; }

    /// <summary>
    /// F and L at the squared distances of the pairs that start at a place in the block.
    /// </summary>
    void Evaluate(Twin<TV> squared, nint place, out Twin<TV> force, out Twin<TV> scalar);
}

/// <summary>
/// F = r^(−d) and L = 0. If TShared is one, two vectors in the plane share a division.
/// </summary>
internal readonly struct NewtonianPairs<TV, TDimension, TShared> : IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
    where TShared : struct, IConstant
{
    public static bool HasScalar => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(Twin<TV> squared, nint place, out Twin<TV> force, out Twin<TV> scalar)
    {
        if (TDimension.Value == 2 && TShared.Value == 0)
        {
            force = new(TV.Of(1) / squared.First, TV.Of(1) / squared.Second);
        }
        else if (TDimension.Value == 2)
        {
            // 1/a = b/ab and 1/b = a/ab: one division serves both.
            TV inverse = TV.Of(1) / (squared.First * squared.Second);
            force = new(inverse * squared.Second, inverse * squared.First);
        }
        else
        {
            force = new(TV.ReciprocalRoot(squared.First), TV.ReciprocalRoot(squared.Second));
        }

        if (TDimension.Value == 3)
            force *= force * force;
        scalar = default;
    }
}

/// <summary>F and L that were looked up beforehand.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct StoredPairs<TV>(double* forces, double* scalars) : IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
{
    public static bool HasScalar => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(Twin<TV> squared, nint place, out Twin<TV> force, out Twin<TV> scalar)
    {
        force = *(Twin<TV>*)(forces + place);
        scalar = *(Twin<TV>*)(scalars + place);
    }
}

/// <summary>
/// <see cref="ClosedForm.PlaneBlobs"/>, from (1 − E)/r² and E. L lacks its factor 4/δ², which
/// spares each pair a multiplication.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct PlaneBlobPairs<TV>(double* quotients, double* exponentials)
    : IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
{
    public static bool HasScalar => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(Twin<TV> squared, nint place, out Twin<TV> force, out Twin<TV> scalar)
    {
        Twin<TV> e = *(Twin<TV>*)(exponentials + place);
        Twin<TV> quotient = *(Twin<TV>*)(quotients + place);
        force = new Twin<TV>(e.First + e.First, e.Second + e.Second).MultiplyAdd(
            quotient,
            quotient
        );
        scalar = e * (e - TV.Of(0.25));
    }
}
