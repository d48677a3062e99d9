using System.Text.RegularExpressions;

namespace BlobNotebooks;

/// <summary>One file of a series.</summary>
/// <param name="State">Its points and their time.</param>
/// <param name="Part">0 for the particles, and 1 for the tracers.</param>
/// <param name="File">Its path from the series' own file.</param>
internal sealed record VtkFrame(FlowState State, int Part, string File);

/// <summary>Saves snapshots as a .pvd file and a folder of .vtp files.</summary>
internal static partial class VtkSeries
{
    public static void Save(IReadOnlyList<Snapshot> snapshots, string path)
    {
        string home = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string folder = Path.GetFileNameWithoutExtension(path) + "-vtk";
        VtkFrame[] frames = [.. snapshots.SelectMany((snapshot, k) => Frames(snapshot, k, folder))];
        string[] earlier = FramesIn(Path.Combine(home, folder));

        // A refusal must come before any file of an earlier series is replaced.
        foreach (string file in earlier.Prepend(path))
            AtomicFile.RequireReplaceable(file);
        foreach (VtkFrame frame in frames)
        {
            AtomicFile.Write(Path.Combine(home, frame.File), file =>
                VtkXml.WritePoints(frame.State, file)
            );
        }

        AtomicFile.Write(path, file => VtkXml.WriteCollection(frames, file));

        // ParaView also groups numbered files, and would take the end of a longer series for part
        // of this one.
        IEnumerable<string> written = frames.Select(frame => Path.GetFileName(frame.File));
        foreach (string surplus in earlier.ExceptBy(written, file => Path.GetFileName(file)))
            WriteErrors.WhenReleased(() => File.Delete(surplus));
    }

    private static IEnumerable<VtkFrame> Frames(Snapshot snapshot, int number, string folder)
    {
        yield return new(snapshot, 0, Text.Of($"{folder}/particles-{number:D4}.vtp"));
        if (snapshot.Tracers.Count > 0)
            yield return new(snapshot.Tracers, 1, Text.Of($"{folder}/tracers-{number:D4}.vtp"));
    }

    private static string[] FramesIn(string folder)
    {
        if (!Directory.Exists(folder))
            return [];
        string[] files = Directory.GetFiles(folder);
        return Array.FindAll(files, file => FrameName().IsMatch(Path.GetFileName(file)));
    }

    [GeneratedRegex(@"\A(particles|tracers)-[0-9]{4,}\.vtp\z")]
    private static partial Regex FrameName();
}
