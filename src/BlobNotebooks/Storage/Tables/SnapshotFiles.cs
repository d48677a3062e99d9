using System.Buffers.Binary;
using System.Text;

namespace BlobNotebooks;

/// <summary>Snapshots as files for other programs, in full precision. What is undefined is left out.</summary>
public static class SnapshotFiles
{
    /// <summary>Writes a row for each point, with the columns of its DataFrame. <see cref="Particles.ReadCsv"/> reads a snapshot's file back.</summary>
    public static void SaveCsv(this FlowState state, string path)
    {
        ArgumentNullException.ThrowIfNull(state);
        CsvText.Save(path, [.. state.NamedColumns()]);
    }

    /// <summary>Writes the points and their data in VTK's legacy binary format, for ParaView. Name the file ….vtk.</summary>
    public static void SaveVtk(this FlowState state, string path)
    {
        ArgumentNullException.ThrowIfNull(state);
        int n = state.Count;
        AtomicFile.Write(path, file =>
        {
            void Line(FormattableString text) => file.Write(Encoding.ASCII.GetBytes(Text.Of(text) + "\n"));
            void Numbers(params IReadOnlyList<IReadOnlyList<double>> components) => BigEndian(file, Enumerable.Range(0, components[0].Count).SelectMany(i => components.Select(c => c[i])));
            void Vectors(IReadOnlyList<IReadOnlyList<double>> axes) => Numbers([.. axes, .. Enumerable.Repeat(new double[n], 3 - axes.Count)]);

            Line($"# vtk DataFile Version 3.0\nBlobNotebooks\nBINARY\nDATASET POLYDATA\nFIELD FieldData 1\nTimeValue 1 1 double");
            BigEndian(file, [state.Time]);
            Line($"POINTS {n} double");
            Vectors(state.Position);

            // One cell for each point, without which ParaView draws nothing.
            Line($"VERTICES {n} {2L * n}");
            Span<byte> cell = [0, 0, 0, 1, 0, 0, 0, 0];
            for (int i = 0; i < n; i++)
            {
                BinaryPrimitives.WriteInt32BigEndian(cell[4..], i);
                file.Write(cell);
            }

            (string Name, IReadOnlyList<double> Values)[] scalars = [.. state.NamedColumns().Where(column => column.Name.Length > 2)];
            Line($"\nPOINT_DATA {n}");
            if (state.Values.Velocity is { } velocity)
            {
                Line($"VECTORS velocity double");
                Vectors(velocity);
            }

            Line($"FIELD FieldData {scalars.Length}");
            foreach ((string name, IReadOnlyList<double> values) in scalars)
            {
                Line($"{name} 1 {n} double");
                Numbers(values);
            }
        });
    }

    private static void BigEndian(Stream file, IEnumerable<double> values)
    {
        Span<byte> bytes = stackalloc byte[8];
        foreach (double value in values)
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
            file.Write(bytes);
        }

        file.WriteByte((byte)'\n');
    }
}
