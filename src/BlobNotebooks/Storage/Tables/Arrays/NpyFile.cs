namespace BlobNotebooks;

/// <summary>NumPy's .npy format: a line of header, and then the raw values.</summary>
/// <remarks>
/// The libraries that read it bring a whole array runtime, for what takes these few files.
/// </remarks>
internal static class NpyFile
{
    /// <summary>The file's array, or one for each field if it is structured.</summary>
    public static NumberArray[] Read(Stream stream, long length, string name)
    {
        NpyHeader header = NpyHeader.Read(stream, length, NumberArray.TitleOf(name));
        return Arrays(header, name, () =>
        {
            var bytes = new byte[length - header.Length];
            stream.ReadExactly(bytes);
            return bytes;
        });
    }

    /// <param name="header">The file's header.</param>
    /// <param name="name">The name of a plain array.</param>
    /// <param name="readData">Gives the bytes after the header. It is called once at most.</param>
    public static NumberArray[] Arrays(NpyHeader header, string name, Func<byte[]> readData)
    {
        var data = new Lazy<byte[]>(readData);
        bool isStructured = header.Fields is not [{ Name: "" }];

        var arrays = new List<NumberArray>();
        foreach (NpyField field in header.Fields)
        {
            bool isPadding = isStructured && field.Name == "";
            if (isPadding)
                continue;
            string title = isStructured ? field.Name : name;
            int[] shape = [.. header.Shape, .. field.Shape];
            var array = new NumberArray(title, shape, () => Values(header, field, title, data))
            {
                IsText = field.Type.IsText,
                Owner = isStructured ? name : null,
            };
            arrays.Add(array);
        }

        return [.. arrays];
    }

    private static double[] Values(NpyHeader header, NpyField field, string name, Lazy<byte[]> data)
    {
        if (field.Type.Complaint is { } complaint)
            throw new FormatException($"{NumberArray.TitleOf(name)} {complaint}");
        if (header.IsPickled)
        {
            throw new FormatException(
                "its records hold Python objects, which are never unpickled. Leave those fields out"
            );
        }

        byte[] bytes = data.Value;
        int records = header.Count;
        int parts = field.Count;
        var values = new double[records * parts];
        for (int part = 0; part < parts && records > 0; part++)
        {
            int offset = field.Offset + part * field.Type.Size;
            var stored = new double[records];
            for (int record = 0; record < records; record++)
            {
                int place = offset + record * header.RecordSize;
                stored[record] = field.Type.Value(bytes.AsSpan(place));
            }

            if (header.IsColumnMajor)
                stored = NumberArray.FromColumnMajor(stored, header.Shape);
            for (int record = 0; record < records; record++)
                values[record * parts + part] = stored[record];
        }

        return values;
    }
}
