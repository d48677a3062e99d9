using System.Collections.Concurrent;

namespace BlobNotebooks;

/// <summary>
/// Work space that tasks borrow and give back, so that there is one buffer for each busy thread.
/// </summary>
internal sealed class Scratch
{
    private readonly ConcurrentQueue<AlignedBuffer> free = new();

    public Loan Borrow(long length)
    {
        AlignedBuffer? spare = free.TryDequeue(out AlignedBuffer? buffer) ? buffer : null;
        return new(free, AlignedBuffer.AtLeast(spare, length));
    }

    public readonly unsafe ref struct Loan(
        ConcurrentQueue<AlignedBuffer> owner,
        AlignedBuffer buffer
    )
    {
        public double* Start => buffer.Start;

        public void Dispose() => owner.Enqueue(buffer);
    }
}
