using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>
/// A folder's index.json, and a hidden copy that stands in if that is emptied or deleted.
/// </summary>
internal sealed class SweepIndexFile(string folder)
{
    private readonly string path = Path.Combine(folder, "index.json");
    private readonly string spare = Path.Combine(folder, ".index.json");

    /// <exception cref="InvalidDataException">
    /// The folder holds no sweep, or one from a newer release.
    /// </exception>
    public SweepIndex Load()
    {
        if (TryLoad(path) is { } index)
            return index;
        RequireNotNewer();
        if (TryLoad(spare) is { } copy)
            return copy;

        string fault = File.Exists(path)
            ? $"{path} is empty or damaged, or is no index of a sweep's results."
            : $"{folder} has no index.json.";
        throw new InvalidDataException(
            $"{fault} If the folder is a sweep's, running that again rebuilds its index, "
                + "and so does blob sweep --status. The finished cases are kept."
        );
    }

    /// <summary>Null if neither the index nor its copy can be loaded.</summary>
    public SweepIndex? TryLoad() => TryLoad(path) ?? TryLoad(spare);

    public void Save(SweepIndex index)
    {
        string json = index.ToJson();
        AtomicFile.Write(path, json);
        AtomicFile.Write(spare, json);
    }

    public void Mend()
    {
        if (TryLoad(path) is not null)
            return;
        RequireReplaceable(isSweepsFolder: () => File.Exists(spare));
        Save(Load());
    }

    public bool ListsOtherCasesThan(SweepIndex index)
    {
        SweepIndex? listed = TryLoad();
        return listed is not null && !Cases(listed).SequenceEqual(Cases(index));
    }

    /// <summary>
    /// Refuses a newer index and a stranger's file. Tells whether there is a sound index.
    /// </summary>
    /// <param name="isSweepsFolder">Whether other files show that a sweep has been here.</param>
    public bool RequireReplaceable(Func<bool> isSweepsFolder)
    {
        if (!File.Exists(path))
            return false;
        if (TryLoad(path) is not null)
            return true;
        RequireNotNewer();

        bool isGarbledIndex = Json() is null && isSweepsFolder();
        if (isGarbledIndex || SweepIndex.IsRemnant(SharedFile.ReadText(path)))
            return false;
        throw new InvalidDataException(
            $"{path} is not from a sweep, and would be overwritten: choose another folder."
        );
    }

    private static IEnumerable<(string Values, string? Id)> Cases(SweepIndex index) =>
        from entry in index.Entries
        select (SweptValues.ToJson(index.Names, entry.Values).ToJsonString(), entry.Id);

    private static SweepIndex? TryLoad(string file)
    {
        try
        {
            return SweepIndex.Load(file);
        }
        catch (Exception error) when (IsMissingOrFaulty(error))
        {
            return null;
        }
    }

    private static bool IsMissingOrFaulty(Exception error) =>
        error is InvalidDataException or FileNotFoundException or DirectoryNotFoundException;

    // Loading a newer index throws the error that says so.
    private void RequireNotNewer()
    {
        if (File.Exists(path) && SweepIndex.IsNewer(Json()))
            SweepIndex.Load(path);
    }

    // Null if the file is not JSON.
    private JsonNode? Json()
    {
        try
        {
            return RunFile.Reading(path, json => json);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
