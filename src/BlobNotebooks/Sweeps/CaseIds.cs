namespace BlobNotebooks;

/// <summary>Gives each case of a sweep its id in a folder.</summary>
/// <remarks>
/// No digest of a custom function's values is the same on every processor, since even rounded
/// values can fall on two sides of a boundary. So the folder keeps the values, and they are
/// compared with a tolerance.
/// </remarks>
internal sealed class CaseIds(SweepFolder folder)
{
    // The ids that this sweep has given out, each with its case's bitwise id.
    private readonly Dictionary<string, string> given = [];

    // The ids of the folder's latest sweep, by their swept values.
    private readonly Lazy<ILookup<string, string>> listed = new(folder.ListedIds);

    /// <summary>The id under which the folder has the case, or else a free one.</summary>
    public string Of(KnownCase known)
    {
        if (known.Sample is null)
        {
            string? former = IsInUse(known.BitwiseId) ? null : known.Run.FormerId();
            return former is not null && IsInUse(former) ? former : known.BitwiseId;
        }

        List<string> versions = [];
        while (IsInUse(known.IdOfVersion(versions.Count)))
            versions.Add(known.IdOfVersion(versions.Count));
        string[] candidates = [known.BitwiseId, .. versions, .. listed.Value[known.Label]];
        string id = candidates.FirstOrDefault(candidate => Holds(candidate, known))
            ?? known.IdOfVersion(versions.Count);
        given[id] = known.BitwiseId;
        return id;
    }

    /// <summary>Whether the folder has yet to keep the values of a case's functions.</summary>
    public bool LacksSample(string id, KnownCase known) =>
        known.Sample is not null && !File.Exists(folder.SamplePath(id));

    /// <summary>If this fails, the case can still be recognised by its saved velocities.</summary>
    public void KeepSample(string id, KnownCase known)
    {
        if (LacksSample(id, known))
            WriteErrors.Attempt(() => AtomicFile.Write(folder.SamplePath(id), known.SampleFile()));
    }

    // The outputs so far are the first of those wanted, and the run has not passed the next.
    private static bool HasTimes(Solution saved, double[] times)
    {
        double[] wanted = [.. times.Where(t => t > 0)];
        IEnumerable<double> outputs = saved.Snapshots.Skip(1).Select(snapshot => snapshot.Time);
        double[] reached = [.. outputs.SkipLast(saved.EndedEarlyAsAsked ? 1 : 0)];
        if (saved.Status.Reason == StopReason.Completed)
            return wanted.SequenceEqual(reached);
        return wanted.AsSpan().StartsWith(reached)
            && wanted.Length > reached.Length
            && wanted[reached.Length] >= saved.Status.Time;
    }

    private bool IsInUse(string id) =>
        given.ContainsKey(id)
        || File.Exists(folder.SamplePath(id))
        || File.Exists(folder.SolutionPath(id));

    private bool Holds(string id, KnownCase known)
    {
        if (given.TryGetValue(id, out string? owner))
            return owner == known.BitwiseId;
        if (File.Exists(folder.SamplePath(id)))
            return known.Matches(SharedFile.ReadBytes(folder.SamplePath(id)));
        if (!File.Exists(folder.SolutionPath(id)))
            return false;
        return id == known.BitwiseId || HasSavedVelocities(folder.SolutionPath(id), known);
    }

    // With no sample, as in an older folder, this is all that can be compared.
    private bool HasSavedVelocities(string path, KnownCase known)
    {
        try
        {
            Solution saved = Solution.Load(path);
            if (!HasTimes(saved, known.Run.Times))
                return false;
            Solution.Adopt(saved, known.Run.Simulation, path, mustEndAlike: true);
        }
        catch (Exception error) when (error is InvalidDataException or FunctionFailure)
        {
            return false;
        }

        folder.Policy.Warn(
            $"{path} is taken for the case {known.Label}, as it has the same settings and "
                + "starts with the same velocities. The folder kept no more of its custom "
                + "functions: if you have edited one since, use a new folder."
        );
        return true;
    }
}
