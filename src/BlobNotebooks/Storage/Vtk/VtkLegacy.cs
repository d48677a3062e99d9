using System.Buffers.Binary;
using System.Text;

namespace BlobNotebooks;

/// <summary>
/// VTK's legacy binary format, .vtk: lines of text between blocks of big-endian numbers.
/// </summary>
internal static class VtkLegacy
{
    public static void WritePoints(FlowState state, Stream file)
    {
        int n = state.Count;
        Line(file, $"# vtk DataFile Version 3.0\nBlobNotebooks\nBINARY\nDATASET POLYDATA");
        Line(file, $"FIELD FieldData 1\n{VtkColumns.TimeField} 1 1 double");
        Numbers(file, [state.Time]);
        Line(file, $"POINTS {n} double");
        Numbers(file, VtkColumns.Interleaved(state.Position));
        Vertices(file, n);

        Line(file, $"POINT_DATA {n}");
        if (state.Values.Velocity is { } velocity)
        {
            Line(file, $"VECTORS velocity double");
            Numbers(file, VtkColumns.Interleaved(velocity));
        }

        var scalars = VtkColumns.Scalars(state);
        Line(file, $"FIELD FieldData {scalars.Length}");
        foreach ((string name, IReadOnlyList<double> values) in scalars)
        {
            Line(file, $"{name} 1 {n} double");
            Numbers(file, values);
        }
    }

    // One cell for each point, without which ParaView draws nothing. A cell is its size, 1, and its
    // point.
    private static void Vertices(Stream file, int count)
    {
        Line(file, $"VERTICES {count} {2L * count}");
        Span<byte> cell = [0, 0, 0, 1, 0, 0, 0, 0];
        for (int i = 0; i < count; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(cell[4..], i);
            file.Write(cell);
        }

        file.WriteByte((byte)'\n');
    }

    private static void Line(Stream file, FormattableString text) =>
        file.Write(Encoding.ASCII.GetBytes(Text.Of(text) + "\n"));

    private static void Numbers(Stream file, IEnumerable<double> values)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        foreach (double value in values)
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
            file.Write(bytes);
        }

        file.WriteByte((byte)'\n');
    }
}
