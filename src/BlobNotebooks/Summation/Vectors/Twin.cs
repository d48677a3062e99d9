using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// Two vectors that go through the same steps side by side, so that one fills the other's waits.
/// </summary>
internal readonly struct Twin<TV>
    where TV : unmanaged, IArithmetic<TV>
{
    public readonly TV First;
    public readonly TV Second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twin(TV first, TV second)
    {
        First = first;
        Second = second;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Twin<TV>(TV both) => new(both, both);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin<TV> operator -(Twin<TV> a, TV b) => new(a.First - b, a.Second - b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twin<TV> operator *(Twin<TV> a, Twin<TV> b) =>
        new(a.First * b.First, a.Second * b.Second);

    /// <summary>this·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Twin<TV> MultiplyAdd(Twin<TV> b, Twin<TV> c) =>
        new(TV.MultiplyAdd(First, b.First, c.First), TV.MultiplyAdd(Second, b.Second, c.Second));
}
