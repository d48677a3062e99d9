using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Tests;

/// <summary>Changes that get past a checksum, and so reach the code behind it.</summary>
internal static class Archives
{
    public static byte[] WithEntryChanged(
        byte[] original,
        Func<string[], string> choose,
        Func<byte[], byte[]> change
    )
    {
        using var source = new ZipArchive(new MemoryStream(original));
        string chosen = choose([.. source.Entries.Select(entry => entry.FullName)]);
        using var result = new MemoryStream();
        using (var copy = new ZipArchive(result, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in source.Entries)
            {
                var bytes = new byte[entry.Length];
                using (Stream from = entry.Open())
                    from.ReadExactly(bytes);
                using Stream to = copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression)
                    .Open();
                to.Write(entry.FullName == chosen ? change(bytes) : bytes);
            }
        }

        return result.ToArray();
    }

    /// <summary>
    /// A sound .npy file of another shape and type, in place of any that is given.
    /// </summary>
    public static byte[] WithOtherShape(byte[] original, Random random)
    {
        if (original is not [0x93, ..])
            return random.Mutated(original, "1048576", "XFD", "<c/>", "\"", "-1", "e");
        int[] shape =
        [
            .. Enumerable.Range(0, random.Next(4)).Select(_ => random.Pick(0, 1, 1, 2, 3, 4, 4, 6)),
        ];
        int count = shape.Aggregate(1, (product, length) => product * length);
        if (count == 0 && random.OneIn(2))
            shape = [.. shape.Select(length => length == 0 ? 0 : random.Pick(length, 100_000_000))];
        string type = random.Pick("|u1", "<i2", ">f4", "<f8", "|S2", "<c8");
        string header =
            $"{{'descr': '{type}', 'fortran_order': {random.OneIn(2)}, 'shape': ({string.Join(", ", shape)}), }}\n";
        var values = new byte[count * (type[^1] - '0')];
        random.NextBytes(values);
        return
        [
            0x93,
            .. "NUMPY"u8,
            1,
            0,
            (byte)header.Length,
            0,
            .. Encoding.ASCII.GetBytes(header),
            .. values,
        ];
    }

    /// <summary>JSON with one of its values replaced.</summary>
    public static byte[] WithOtherValue(byte[] json, Random random)
    {
        string text = Encoding.UTF8.GetString(json);
        Match value = random.Pick(
            Regex.Matches(text, """(?<=": ?)("[^"]*"|[-\w.]+|\[[^\]]*\]|{[^{}]*})""").ToArray()
        );
        string other = random.Pick(
            "0",
            "-1",
            "1",
            "3",
            "0.5",
            "2147483647",
            "1e300",
            "1e999",
            "null",
            "true",
            "[]",
            "[null]",
            "{}",
            "\"\"",
            "\"7\"",
            "\"0/0\"",
            "\"\\ud800\""
        );
        return Encoding.UTF8.GetBytes(
            text[..value.Index] + other + text[(value.Index + value.Length)..]
        );
    }
}
