using System.Security.Cryptography;
using System.Text;
using NetMQ;
using NetMQ.Sockets;

namespace BlobNotebooks.KernelHook;

/// <summary>
/// A socket that drops every message that is not signed with the connection file's key.
/// </summary>
/// <remarks>
/// A Jupyter message is a list of frames: the sender's addresses, a delimiter, the signature, the
/// four parts that it signs (header, parent, metadata, content), and perhaps buffers, which the
/// kernel cannot use.
/// </remarks>
/// <param name="sign">Gives the signature of four parts, in hexadecimal.</param>
internal sealed class SignedSocket(Func<byte[][], string> sign) : RouterSocket
{
    private const int SignedParts = 4;

    private readonly Queue<byte[]> accepted = new();
    private bool hasComplained;

    private static ReadOnlySpan<byte> Delimiter => "<IDS|MSG>"u8;

    /// <summary>Gives the next frame of a signed message.</summary>
    public override bool TryReceive(ref Msg msg, TimeSpan timeout)
    {
        while (accepted.Count == 0)
        {
            if (ReceiveMessage(timeout) is not { } frames)
                return false;
            Examine(frames);
        }

        byte[] frame = accepted.Dequeue();
        msg.Close();
        msg.InitGC(frame, frame.Length);
        if (accepted.Count > 0)
            msg.SetFlags(MsgFlags.More);
        return true;
    }

    // ZeroMQ delivers all the frames of a message or none, so only the first can time out.
    private List<byte[]>? ReceiveMessage(TimeSpan timeout)
    {
        List<byte[]> frames = [];
        bool hasMore = true;
        while (hasMore)
        {
            var frame = default(Msg);
            frame.InitEmpty();
            if (!base.TryReceive(ref frame, timeout))
                return null;
            frames.Add(frame.CloneData());
            hasMore = frame.HasMore;
            frame.Close();
        }

        return frames;
    }

    private void Examine(List<byte[]> frames)
    {
        int delimiter = frames.FindIndex(frame => Delimiter.SequenceEqual(frame));
        int signature = delimiter + 1;
        int end = signature + 1 + SignedParts;
        bool isWhole = delimiter > 0 && end <= frames.Count;
        if (isWhole && IsSignatureOf(frames[signature], [.. frames[(signature + 1)..end]]))
            frames[..end].ForEach(accepted.Enqueue);
        else
            ComplainOnce();
    }

    private bool IsSignatureOf(byte[] signature, byte[][] parts) =>
        CryptographicOperations.FixedTimeEquals(signature, Encoding.ASCII.GetBytes(sign(parts)));

    private void ComplainOnce()
    {
        if (!hasComplained)
        {
            Console.Error.WriteLine(
                "The kernel ignored a request that was not signed with its key."
            );
        }

        hasComplained = true;
    }
}
