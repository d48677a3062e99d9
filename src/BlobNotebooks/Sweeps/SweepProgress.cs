namespace BlobNotebooks;

/// <summary>Joins the progress of runs on several threads into that of their sweep.</summary>
internal sealed class SweepProgress(int runs, Action<RunProgress>? report)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, double> running = [];
    private int ended;

    public Action<RunProgress>? For(string id) =>
        report is null
            ? null
            : update =>
            {
                lock (gate)
                {
                    running[id] = update.Fraction;
                    Tell();
                }
            };

    public void End(string id)
    {
        lock (gate)
        {
            running.Remove(id);
            ended++;
            Tell();
        }
    }

    private void Tell() =>
        report?.Invoke(
            new(
                (ended + running.Values.Sum()) / runs,
                $"{Text.Count(ended)} of {Text.Count(runs)} runs ended, {Text.Count(running.Count)} running"
            )
        );
}
