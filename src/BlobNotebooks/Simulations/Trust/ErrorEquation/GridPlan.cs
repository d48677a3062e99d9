namespace BlobNotebooks;

/// <summary>How far the grid of an error reaches, and how many cells it may have.</summary>
/// <param name="Reach">In spreads of the cloud, to each side.</param>
/// <param name="FewestCells">Along an axis.</param>
/// <param name="MostCells">Along an axis. More would cost too much beside the run.</param>
internal sealed record GridPlan(double Reach, int FewestCells, int MostCells)
{
    // Cells that are finer than this, or than δ, would show the single particles.
    private const double GapsPerCell = 2;

    /// <summary>
    /// A barrier 16 spreads away is about 30 ν high or more, and no run lasts until it is crossed.
    /// </summary>
    public static GridPlan ForRun(int dimension) =>
        dimension switch
        {
            1 => new(16, 16, 192),
            2 => new(16, 16, 40),
            _ => new(8, 9, 14),
        };

    /// <summary>
    /// For a state of rest every barrier is crossed, so the grid reaches further.
    /// </summary>
    public static GridPlan ForRest(int dimension) =>
        dimension switch
        {
            1 => new(300, 32, 384),
            2 => new(60, 20, 48),
            _ => new(16, 11, 16),
        };

    public AxisFrame FirstFrame(Snapshot species, CloudShape shape, int axis)
    {
        var frame = new AxisFrame(shape.Centre[axis], shape.Spread(axis), FewestCells);
        double gap = Gaps.FromNeighbours(species);
        if (species.Count == 1 || gap == 0)
            return frame with { Cells = GridAxis.SplineCells };
        var coarsest = new GridAxis(frame, species.Simulation.Settings.Domain, axis, Reach);

        // A whole number of gaps to a cell lets the splines sum a lattice of particles exactly.
        double gaps = coarsest.CellsFor(gap);
        double leastPerCell = Math.Max(GapsPerCell, Math.Round(species.Delta!.Value / gap));
        if (coarsest.IsEven && gaps < GapsPerCell * FewestCells)
            leastPerCell = 1;
        double cells = Math.Round(gaps / Math.Max(leastPerCell, Math.Ceiling(gaps / MostCells)));
        int fewest = coarsest.IsEven ? GridAxis.SplineCells : FewestCells;
        return frame with { Cells = Math.Max((int)cells, fewest) };
    }
}
