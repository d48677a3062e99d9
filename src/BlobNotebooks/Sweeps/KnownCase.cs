using System.Text;

namespace BlobNotebooks;

/// <summary>A case's run, with all that it is known by.</summary>
/// <param name="run">The run.</param>
/// <param name="label">
/// The swept values, which count only beside a custom function, as it may have captured them.
/// </param>
internal sealed class KnownCase(CaseRun run, string label)
{
    public CaseRun Run => run;

    public string Label => label;

    /// <summary>Null if the run has no custom function.</summary>
    public FunctionSample? Sample { get; } =
        run.Simulation.Settings.CustomFunctions.Any() ? new(run) : null;

    /// <summary>
    /// Changes with any bit of the sample, and so with the processor. Folders of release 0.2.0 and
    /// before name their cases by it.
    /// </summary>
    public string BitwiseId => field ??= run.Id(Sample is null ? "" : label + Sample.Fingerprint);

    // Ties a stored sample to the settings, the output times and the swept values.
    private byte[] Heading => Encoding.ASCII.GetBytes(IdOfVersion(0));

    /// <summary>
    /// The same on every processor. A folder numbers the versions of the functions that it has met.
    /// </summary>
    public string IdOfVersion(int version) => run.Id(Text.Of($"{label}\nversion {version}"));

    public byte[] SampleFile() => [.. Heading, .. Sample!.ToBytes()];

    public bool Matches(ReadOnlySpan<byte> sampleFile) =>
        sampleFile.StartsWith(Heading) && Sample!.Matches(sampleFile[CaseRun.IdLength..]);
}
