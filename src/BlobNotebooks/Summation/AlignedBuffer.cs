using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>Zeroed doubles that start on a cache line and never move. The address holds while this object is reachable.</summary>
internal sealed unsafe class AlignedBuffer(int length)
{
    private readonly double[] storage = GC.AllocateArray<double>(length + 8, pinned: true);

    public int Length => length;

    public double* Start => (double*)(((nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(storage)) + 63) & ~(nuint)63);

    public Span<double> Span => new(Start, length);

    /// <summary>The buffer if it is long enough, or else a new one.</summary>
    public static AlignedBuffer AtLeast(AlignedBuffer? buffer, int length) => buffer is not null && buffer.Length >= length ? buffer : new(length);
}
