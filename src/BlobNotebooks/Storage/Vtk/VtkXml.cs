using System.Runtime.InteropServices;
using System.Text;
using System.Xml;

namespace BlobNotebooks;

/// <summary>
/// VTK's XML formats: .vtp for points, and .pvd for a list of such files with their times.
/// </summary>
internal sealed class VtkXml : IDisposable
{
    private const int NumbersInBlock = 4096;

    private readonly XmlWriter xml;

    private VtkXml(Stream file, string type)
    {
        var settings = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            Encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        };
        xml = XmlWriter.Create(file, settings);
        string order = BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian";
        Open(
            "VTKFile",
            ("type", type),
            ("version", "1.0"),
            ("byte_order", order),
            ("header_type", "UInt64")
        );
        Open(type);
    }

    public static void WritePoints(FlowState state, Stream file)
    {
        using var writer = new VtkXml(file, "PolyData");
        writer.Write(state);
    }

    public static void WriteCollection(IEnumerable<VtkFrame> frames, Stream file)
    {
        using var writer = new VtkXml(file, "Collection");
        foreach (VtkFrame frame in frames)
        {
            string time = Text.Exact(frame.State.Time);
            writer.Open("DataSet", ("timestep", time), ("part", frame.Part), ("file", frame.File));
            writer.Close();
        }
    }

    /// <summary>Closes the elements that are still open.</summary>
    public void Dispose() => xml.Dispose();

    private void Write(FlowState state)
    {
        int n = state.Count;
        Open("FieldData");
        Array(VtkColumns.TimeField, [state.Time], tuples: 1);
        Close();

        Open("Piece", ("NumberOfPoints", n), ("NumberOfVerts", n));
        Open("Points");
        Array("position", VtkColumns.Interleaved(state.Position), n, VtkColumns.Components);
        Close();

        // One cell for each point, without which ParaView draws nothing. An offset is where a cell
        // ends.
        Open("Verts");
        Array("connectivity", Enumerable.Range(0, n), n);
        Array("offsets", Enumerable.Range(1, n), n);
        Close();

        Open("PointData");
        if (state.Values.Velocity is { } velocity)
            Array("velocity", VtkColumns.Interleaved(velocity), n, VtkColumns.Components);
        foreach ((string name, IReadOnlyList<double> values) in VtkColumns.Scalars(state))
            Array(name, values, n);
    }

    // In base 64: the count of bytes, and then the bytes. T is double or int.
    private void Array<T>(string name, IEnumerable<T> values, int tuples, int components = 1)
        where T : unmanaged
    {
        (string type, int size) =
            typeof(T) == typeof(double) ? ("Float64", sizeof(double)) : ("Int32", sizeof(int));
        Open(
            "DataArray",
            ("type", type),
            ("Name", name),
            ("NumberOfTuples", tuples),
            ("NumberOfComponents", components),
            ("format", "binary")
        );
        Base64(BitConverter.GetBytes((long)size * tuples * components));
        foreach (T[] block in values.Chunk(NumbersInBlock))
            Base64(MemoryMarshal.AsBytes<T>(block).ToArray());
        Close();
    }

    private void Base64(byte[] bytes) => xml.WriteBase64(bytes, 0, bytes.Length);

    private void Open(string element, params (string Name, object Value)[] attributes)
    {
        xml.WriteStartElement(element);
        foreach ((string name, object value) in attributes)
            xml.WriteAttributeString(name, Text.Of($"{value}"));
    }

    private void Close() => xml.WriteEndElement();
}
