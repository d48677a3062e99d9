using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>Successive leaves of rows, to be summed with successive leaves of columns.</summary>
internal readonly record struct LeafBlock(int FirstRow, int EndRow, int FirstColumn, int EndColumn);

/// <summary>
/// Shares out the near pairs. The leaves are cut into chunks, and a task is all the work between
/// two chunks. No two tasks of a round touch the same chunk, so each sum is added up in one order,
/// whatever the number of threads.
/// </summary>
internal sealed class NearSchedule
{
    private const int MostChunks = 64;
    private const int FewestLeavesInChunk = 64;

    private readonly List<LeafBlock> blocks = [];
    private readonly Groups<LeafBlock> tasks = new();
    private readonly List<List<int>> rounds = [];

    // For each round, a bit for each chunk that it uses.
    private readonly List<ulong> busy = [];
    private int chunkLength;
    private int chunkCount;

    public IEnumerable<List<int>> Rounds => rounds.Take(busy.Count);

    public ReadOnlySpan<LeafBlock> BlocksOf(int task) => tasks[task];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Make(TreePlan plan)
    {
        chunkLength = Math.Max(FewestLeavesInChunk, plan.LeafCount / MostChunks + 1);
        chunkCount = plan.LeafCount / chunkLength + 1;
        blocks.Clear();
        Node[] nodes = plan.Tree.Nodes;
        foreach (BoxPair pair in plan.NearPairs)
            AddInPieces(nodes[pair.First], nodes[pair.Second]);

        tasks.Sort(CollectionsMarshal.AsSpan(blocks), chunkCount * chunkCount, TaskOf);

        // Each chunk with itself comes first, as that is most of the work.
        busy.Clear();
        for (int apart = 0; apart < chunkCount; apart++)
        {
            for (int row = 0; row + apart < chunkCount; row++)
                Book(row, row + apart);
        }
    }

    private int TaskOf(LeafBlock block) =>
        block.FirstRow / chunkLength * chunkCount + block.FirstColumn / chunkLength;

    private int EndOfChunk(int leaf) => (leaf / chunkLength + 1) * chunkLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInPieces(in Node rows, in Node columns)
    {
        for (int row = rows.FirstLeaf; row < rows.EndLeaf; row = EndOfChunk(row))
        {
            int endRow = Math.Min(rows.EndLeaf, EndOfChunk(row));

            // A box that is paired with itself needs only the upper triangle.
            int first = Math.Max(row, columns.FirstLeaf);
            for (int column = first; column < columns.EndLeaf; column = EndOfChunk(column))
                blocks.Add(new(row, endRow, column, Math.Min(columns.EndLeaf, EndOfChunk(column))));
        }
    }

    // Puts a task in the first round in which both its chunks are free.
    private void Book(int rowChunk, int columnChunk)
    {
        int task = rowChunk * chunkCount + columnChunk;
        if (tasks[task].IsEmpty)
            return;

        ulong both = (1UL << rowChunk) | (1UL << columnChunk);
        int round = 0;
        while (round < busy.Count && (busy[round] & both) != 0)
            round++;

        if (round == rounds.Count)
            rounds.Add([]);
        if (round == busy.Count)
        {
            busy.Add(0);
            rounds[round].Clear();
        }

        busy[round] |= both;
        rounds[round].Add(task);
    }
}
