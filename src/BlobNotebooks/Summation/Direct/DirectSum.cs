namespace BlobNotebooks;

/// <summary>
/// The sum over all pairs, each visited once. Its bits do not depend on the number of threads.
/// </summary>
/// <remarks>
/// The sources are cut into chunks by their count alone. Pairs of chunks are taken in the rounds of
/// a tournament, and each waits until both its chunks have played the round before, so every sum is
/// added up in one fixed order.
/// </remarks>
internal sealed class DirectSum
{
    private const int MostChunks = 255;
    private const double FewestPairsToShare = 100_000;

    private readonly RadialProfile profile;
    private readonly Team team;
    private readonly Action<int> play;
    private readonly ChunkPairs pairs;
    private readonly SortedCloud sources;
    private readonly SortedCloud targets;
    private readonly List<Chunk> sourceChunks = [];
    private readonly List<Chunk> targetChunks = [];
    private readonly int[] roundsPlayed = new int[MostChunks];

    public DirectSum(RadialProfile profile, Team team, bool? isWide = null)
    {
        this.profile = profile;
        this.team = team;
        play = Play;
        pairs = ChunkPairs.For(profile, isWide ?? WideLanes.IsSupported);
        sources = new(profile.Dimension, pairs.Lanes);
        targets = new(profile.Dimension, pairs.Lanes);
    }

    // With an odd number n of places, round k pairs (k + j, k − j) mod n; j = 0 is a chunk with
    // itself.
    private int Rounds => sourceChunks.Count | 1;

    private int Matches => Rounds * (Rounds / 2 + 1);

    /// <summary>
    /// The sums at count points, of which the first have masses; or only at the massless ones.
    /// </summary>
    public void Evaluate(
        double[] positions,
        double[] masses,
        int count,
        double[] sums,
        bool isForTargetsOnly = false
    )
    {
        Load(sources, sourceChunks, positions, count, 0, masses.Length, masses);
        Load(targets, targetChunks, positions, count, masses.Length, count - masses.Length, masses);
        Array.Clear(roundsPlayed);
        int tasks = targetChunks.Count + (isForTargetsOnly ? 0 : Matches);
        bool isWorthSharing = (double)masses.Length * count > FewestPairsToShare;
        team.Run(play, tasks, isWorthSharing);
        sources.Unload(sums, count, profile.Scale, profile.Scale * pairs.ScalarFactor);
        targets.Unload(sums, count, profile.Scale, profile.Scale * pairs.ScalarFactor);
    }

    private static void Load(
        SortedCloud cloud,
        List<Chunk> chunks,
        double[] positions,
        int stride,
        int first,
        int count,
        double[] masses
    )
    {
        cloud.Load(positions, stride, first, count, masses);

        // Eight tiles stay in the first-level cache; small clouds take fewer, to leave each thread
        // some chunks.
        int preferred = Math.Clamp(cloud.TileCount / 10, 1, 8);
        int fewest = (cloud.TileCount + MostChunks - 1) / MostChunks;
        int tiles = Math.Max(preferred, fewest);
        chunks.Clear();
        for (int start = 0; start < cloud.TileCount; start += tiles)
        {
            int end = Math.Min(start + tiles, cloud.TileCount);
            chunks.Add(new(cloud, start, end, Box.Around(cloud.Tiles, start, end)));
        }
    }

    private bool IsReady(int chunk, int round) => Volatile.Read(ref roundsPlayed[chunk]) >= round;

    private void Play(int task)
    {
        if (task < targetChunks.Count)
        {
            foreach (Chunk chunk in sourceChunks)
                pairs.Add(targetChunks[task], chunk);
            return;
        }

        (int round, int offset) = Math.DivRem(task - targetChunks.Count, Rounds / 2 + 1);
        int home = (round + offset) % Rounds;
        int away = (round + Rounds - offset) % Rounds;
        SpinWait spin = default;
        while (!IsReady(home, round) || !IsReady(away, round))
        {
            if (team.HasFailed)
                return;
            spin.SpinOnce(sleep1Threshold: -1);
        }

        if (Math.Max(home, away) < sourceChunks.Count)
            pairs.Add(sourceChunks[home], sourceChunks[away]);
        Volatile.Write(ref roundsPlayed[home], round + 1);
        if (away != home)
            Volatile.Write(ref roundsPlayed[away], round + 1);
    }
}
