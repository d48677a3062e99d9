using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>
/// Zeroed doubles that start on a cache line and never move. The address holds while this object is
/// reachable.
/// </summary>
internal sealed unsafe class AlignedBuffer(long length)
{
    private readonly double[] storage = GC.AllocateArray<double>(
        checked((int)(length + 8)),
        pinned: true
    );

    /// <summary>The most that one sum may take. An array holds at most 2³¹ doubles.</summary>
    public static double MostBytes => Math.Min(Require.MemoryBudget, 16e9);

    public int Length => (int)length;

    public double* Start =>
        (double*)(
            ((nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(storage)) + 63)
            & ~(nuint)63
        );

    public Span<double> Span => new(Start, Length);

    /// <summary>
    /// The buffer if it is long enough, or else a new one, with room for a cloud that goes on
    /// growing.
    /// </summary>
    public static AlignedBuffer AtLeast(AlignedBuffer? buffer, long length)
    {
        if (buffer is null)
            return new(length);
        return buffer.Length >= length ? buffer : new(length + length / 8);
    }
}
