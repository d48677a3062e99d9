namespace BlobNotebooks;

/// <summary>Joins the progress of runs on several threads into that of their sweep.</summary>
internal sealed class SweepProgress(int runs, Action<RunProgress>? report)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, double> running = [];
    private int ended;

    public Action<RunProgress>? For(string id) =>
        report is null ? null : update => Note(id, update.Fraction);

    public void End(string id)
    {
        lock (gate)
        {
            running.Remove(id);
            ended++;
            Tell();
        }
    }

    private void Note(string id, double fraction)
    {
        lock (gate)
        {
            running[id] = fraction;
            Tell();
        }
    }

    private void Tell()
    {
        double fraction = (ended + running.Values.Sum()) / runs;
        string done = $"{Text.Count(ended)} of {Text.Count(runs)} runs ended";
        report?.Invoke(new(fraction, $"{done}, {Text.Count(running.Count)} running"));
    }
}
