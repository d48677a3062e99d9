namespace BlobNotebooks;

/// <summary>The face between two cells, and the distance between their centres.</summary>
internal readonly record struct GridFace(int Axis, int Lower, int Upper, double Distance);

/// <summary>
/// The coarse grid that holds the error of one species. The first axis counts fastest. In a ball,
/// the cells beyond the wall have no faces.
/// </summary>
internal sealed class ErrorGrid
{
    private readonly int[] strides;

    public ErrorGrid(AxisFrame[] frames, Domain? domain, double reach)
    {
        Axes = AxesOf(frames, domain, reach);
        strides = [1, 0, 0];
        for (int axis = 1; axis < Dimension; axis++)
            strides[axis] = strides[axis - 1] * Axes[axis - 1].Cells;
        Count = strides[Dimension - 1] * Axes[^1].Cells;
        Ball = Dimension > 1 ? domain as BallWall : null;

        Centres = new double[Dimension * Count];
        Volumes = new double[Count];
        IsInside = new bool[Count];
        Span<double> centre = stackalloc double[Dimension];
        for (int cell = 0; cell < Count; cell++)
        {
            Volumes[cell] = 1;
            for (int axis = 0; axis < Dimension; axis++)
            {
                int k = IndexAlong(axis, cell);
                Centres[axis * Count + cell] = centre[axis] = Axes[axis].Centres[k];
                Volumes[cell] *= Axes[axis].Width(k);
            }

            IsInside[cell] = Ball is null || Ball.Excess(centre) < 0;
        }

        for (int axis = 0; axis < Dimension; axis++)
            AddFaces(axis);
    }

    public GridAxis[] Axes { get; }

    public int Dimension => Axes.Length;

    public int Count { get; }

    /// <summary>The wall, if it is curved.</summary>
    public BallWall? Ball { get; }

    /// <summary>As [axis * Count + cell].</summary>
    public double[] Centres { get; }

    public double[] Volumes { get; }

    public bool[] IsInside { get; }

    /// <summary>The faces that mass can pass.</summary>
    public List<GridFace> Faces { get; } = [];

    public static GridAxis[] AxesOf(AxisFrame[] frames, Domain? domain, double reach) =>
        [.. frames.Select((frame, axis) => new GridAxis(frame, domain, axis, reach))];

    public int Stride(int axis) => strides[axis];

    public int IndexAlong(int axis, int cell) => cell / strides[axis] % Axes[axis].Cells;

    /// <summary>The particles' masses, shared among the cells.</summary>
    public double[] Deposit(Particles particles)
    {
        var masses = new double[Count];
        ParticleState state = ParticleState.OfPositions(particles, []);
        Span<double> point = stackalloc double[Dimension];
        for (int i = 0; i < particles.Count; i++)
            AddSplines(masses, state.Read(i, point), facesOf: null, particles.Masses[i], 0);
        return masses;
    }

    /// <summary>
    /// Adds a·B + b·∂B for the spline B of each cell at a point; or for that of each lower face
    /// across an axis, with the derivative along that axis.
    /// </summary>
    public void AddSplines(
        double[] sums,
        ReadOnlySpan<double> point,
        int? facesOf,
        double a,
        double b
    )
    {
        const int Width = GridAxis.SplineCells;
        Span<SplineWeight> weights = stackalloc SplineWeight[3 * Width];
        weights.Fill(new(0, 1, 0));
        for (int axis = 0; axis < Dimension; axis++)
            Axes[axis].Splines(point[axis], axis == facesOf, weights[(axis * Width)..]);
        foreach (ref SplineWeight weight in weights.Slice((facesOf ?? 0) * Width, Width))
            weight = weight with { Value = a * weight.Value + b * weight.Slope };

        foreach (SplineWeight z in weights.Slice(2 * Width, Dimension > 2 ? Width : 1))
        {
            foreach (SplineWeight y in weights.Slice(Width, Dimension > 1 ? Width : 1))
            {
                int row = z.Index * strides[2] + y.Index * strides[1];
                foreach (SplineWeight x in weights[..Width])
                    sums[row + x.Index] += x.Value * y.Value * z.Value;
            }
        }
    }

    private void AddFaces(int axis)
    {
        GridAxis along = Axes[axis];
        for (int upper = 0; upper < Count; upper++)
        {
            int k = IndexAlong(axis, upper);
            int lower = upper + (along.Below(k) - k) * strides[axis];
            if ((k > 0 || along.Wraps) && IsInside[lower] && IsInside[upper])
                Faces.Add(new(axis, lower, upper, along.DistanceBelow(k)));
        }
    }
}
