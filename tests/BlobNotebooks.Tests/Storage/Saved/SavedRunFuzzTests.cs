using System.Text;

namespace BlobNotebooks.Tests;

public class SavedRunFuzzTests : ScratchFolder
{
    private readonly byte[] sample = File.ReadAllBytes(Sample("format-1.npz"));

    [Fact]
    public void ADamagedRunIsTheSameRunOrIsRefused()
    {
        string[] expected = Everything(Solution.Load(Sample("format-1.npz")));
        Fuzz.Run(300, (random, _) =>
        {
            // Half of the changes go to the archive's directory, which has no checksum.
            int directory = random.OneIn(2) ? sample.AsSpan().IndexOf("PK\u0001\u0002"u8) : 0;
            File.WriteAllBytes(
                In("run.npz"),
                [.. sample[..directory], .. random.Mutated(sample[directory..])]
            );
            if (Fuzz.ReadOrRefuse(In("run.npz"), Solution.Load) is { } read)
                Assert.Equal(expected, Everything(read));
        });
    }

    [Fact]
    public void AnyHeaderIsReadOrRefusedByName() => Fuzz.Run(200, (random, show) =>
        {
            File.WriteAllBytes(
                In("run.npz"),
                Archives.WithEntryChanged(
                    sample,
                    _ => "header.json",
                    json =>
                    {
                        byte[] changed = random.OneIn(4)
                            ? random.Mutated(json, "\"", "-", "9", "{", "null")
                            : Archives.WithOtherValue(json, random);
                        string[] before = Encoding.UTF8.GetString(json).Split('\n');
                        show(
                            string.Join(
                                '\n',
                                Encoding.UTF8.GetString(changed).Split('\n').Except(before)
                            )
                        );
                        return changed;
                    }
                )
            );
            if (Fuzz.ReadOrRefuse(In("run.npz"), Solution.Load) is { } read)
                Assert.NotEmpty($"{read} {read.Status} {read.Statistics} {read.Simulation}");
        });

    private static string[] Everything(Solution solution) =>
        [
            $"{solution.Simulation} {solution.Status} {solution.Simulation.InitialParticles.Fingerprint}",
            Points.Fingerprint(
                solution.Bookmark.State.Values,
                solution.Simulation.TracerDensities ?? []
            ),
            .. solution.Snapshots.Select(snapshot =>
                Points.Fingerprint(
                    [snapshot.Time, snapshot.Energy],
                    [.. snapshot.Values.LogCompression ?? []]
                )
            ),
            .. solution.Snapshots.Select(snapshot =>
                Points.Fingerprint([
                    [.. snapshot.Tracers.Values.LogCompression ?? []],
                ])
            ),
            .. solution
                .Snapshots.SelectMany(snapshot =>
                    snapshot.NamedColumns().Concat(snapshot.Tracers.NamedColumns())
                )
                .Select(column => $"{column.Name} {Points.Fingerprint([ [.. column.Values] ])}"),
        ];
}
