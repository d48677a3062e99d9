using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vector = System.Runtime.Intrinsics.Vector256<double>;

namespace BlobNotebooks;

/// <summary>
/// The map X from the grid that the particles started on to where they are now. Its inverse gives
/// the density anywhere: ρ(X(α)) = ρ₀(α) / det ∇X(α).
/// </summary>
/// <remarks>Positions are counted from the centre of mass, in the spacings of that grid.</remarks>
internal sealed class FlowMap
{
    /// <summary>
    /// Below this share, mass has no say in the next grid: one particle's of the heaviest, and a
    /// tail's of the whole.
    /// </summary>
    public const double NegligibleMass = 1e-6;

    // A cell at the cloud's edge needs its whole stencil.
    private const int Margin = Quintic.Before + 1;

    // Below this the compression is rounding: the flow keeps volumes.
    private const double NoCompression = 1e-9;

    private readonly double[] masses;

    public FlowMap(
        LabelGrid labels,
        ParticleState state,
        bool carriesCompression,
        CancellationToken cancellation = default
    )
    {
        Cancellation = cancellation;
        masses = state.Masses;
        Spacing = labels.Spacing;
        Box = labels.Box;
        IsSigned = Points.HasNegative(masses);
        Centre = CentreOf(state with { Masses = Points.Weights(masses) }, labels.Grid);
        Grid = labels.Grid.Padded(Margin, cancellation);
        Slots = Grid.Find(labels.Grid.Indices);
        Positions = new Vector[Grid.Count];
        FirstDensities = new double[Grid.Count];
        var isKnown = new bool[Grid.Count];
        double volume = Geometry.Power(Spacing, state.Dimension);
        for (int i = 0; i < Slots.Length; i++)
        {
            Positions[Slots[i]] = (Deformation.PointOf(state, i) - Centre) / Spacing;
            FirstDensities[Slots[i]] = state.Masses[i] / volume;
            isKnown[Slots[i]] = true;
        }

        if (Box is not null)
            FillFromImages(labels.Grid, isKnown);
        IsTooThin = TouchesMass(GhostPoints.Fill(Grid, Positions, isKnown, cancellation));
        Ceiling = FindCeiling();
        KeepsVolume =
            carriesCompression
            && state.CompressionOf(state.Particles).All(g => Math.Abs(g) < NoCompression);
    }

    /// <summary>Heard by all long work on this map.</summary>
    public CancellationToken Cancellation { get; }

    public int Dimension => Grid.Dimension;

    public double Spacing { get; }

    public Vector Centre { get; }

    public PeriodicBox? Box { get; }

    public bool IsSigned { get; }

    /// <summary>The particles' labels, with a margin of massless ones.</summary>
    public SparseGrid Grid { get; }

    /// <summary>Each particle's place in <see cref="Grid"/>.</summary>
    public int[] Slots { get; }

    public Vector[] Positions { get; }

    /// <summary>ρ₀.</summary>
    public double[] FirstDensities { get; }

    /// <summary>
    /// The most that |ρ₀| can be between the labels. For a plateau that is its height.
    /// </summary>
    public double Ceiling { get; }

    /// <summary>
    /// Whether a part that matters is one particle thick, so that ∇X is not known there.
    /// </summary>
    public bool IsTooThin { get; }

    /// <summary>Whether det ∇X is known to be 1, as for vortices.</summary>
    public bool KeepsVolume { get; }

    /// <summary>∇X at a particle's slot, by central differences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Deformation GradientAt(int slot)
    {
        Deformation gradient = Deformation.Identity;
        for (int axis = 0; axis < Dimension; axis++)
        {
            Vector change = Positions[Grid.Next(axis)[slot]] - Positions[Grid.Previous(axis)[slot]];
            gradient = gradient.With(axis, change / 2);
        }

        return gradient;
    }

    /// <summary>The same by differences of order 6.</summary>
    public Deformation AccurateGradientAt(int slot)
    {
        ReadOnlySpan<double> weights = [3.0 / 4, -3.0 / 20, 1.0 / 60];
        Deformation gradient = Deformation.Identity;
        for (int axis = 0; axis < Dimension; axis++)
        {
            Vector column = default;
            int after = slot;
            int before = slot;
            foreach (double weight in weights)
            {
                after = Grid.Next(axis)[after];
                before = Grid.Previous(axis)[before];
                column += weight * (Positions[after] - Positions[before]);
            }

            gradient = gradient.With(axis, column);
        }

        return gradient;
    }

    /// <summary>
    /// Whether two values of det ∇X are within a factor of two. If one of high order is not, the
    /// map is too rough there, as it can be in a far tail, and the plain one is safer.
    /// </summary>
    public static bool AreAlike(double volume, double other) =>
        volume < 2 * other && other < 2 * volume;

    public double VolumeRatio(in Deformation gradient) => KeepsVolume ? 1 : gradient.Determinant;

    /// <summary>The particles as seen from their centre of mass, in true lengths.</summary>
    public ParticleState Arms()
    {
        var arms = new ParticleState(
            Dimension,
            masses,
            Slots.Length,
            new double[Dimension * Slots.Length]
        );
        foreach ((int i, int slot) in Slots.Index())
        {
            for (int axis = 0; axis < Dimension; axis++)
                arms[axis, i] = Spacing * Positions[slot][axis];
        }

        return arms;
    }

    public bool IsAtEdge(int slot)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (
                FirstDensities[Grid.Next(axis)[slot]] == 0
                || FirstDensities[Grid.Previous(axis)[slot]] == 0
            )
            {
                return true;
            }
        }

        return false;
    }

    // X(α + L) = X(α) + L, so a label beyond the box has a particle within it.
    private void FillFromImages(SparseGrid labels, bool[] isKnown)
    {
        for (int slot = 0; slot < Grid.Count; slot++)
        {
            GridIndex index = Grid.Indices[slot];
            GridIndex inBox = index.WrappedIn(Box!, Spacing);
            int particle = isKnown[slot] ? -1 : Array.BinarySearch(labels.Indices, inBox);
            if (particle < 0)
                continue;
            Vector shift = Vector256.Create(
                (double)index.I - inBox.I,
                index.J - inBox.J,
                index.K - inBox.K,
                0
            );
            Positions[slot] = Positions[Slots[particle]] + shift;
            FirstDensities[slot] = FirstDensities[Slots[particle]];
            isKnown[slot] = true;
        }
    }

    private bool TouchesMass(HashSet<int> ghosts)
    {
        double light = Strain.LightShare * FirstDensities.Max(Math.Abs);
        bool IsHeavy(int slot) =>
            slot != SparseGrid.None && Math.Abs(FirstDensities[slot]) >= light;
        return ghosts.Any(ghost =>
            Enumerable.Range(0, Dimension).Any(axis => IsHeavy(Grid.Next(axis)[ghost]))
        );
    }

    private double FindCeiling()
    {
        // The points of a plateau differ by rounding.
        const double Level = 1 - 1e-12;

        double[] heights = Points.Weights(FirstDensities);
        double peak = heights.Max();
        double CurvatureAt(int slot) =>
            Enumerable
                .Range(0, Dimension)
                .Sum(axis =>
                    2 * peak - heights[Grid.Next(axis)[slot]] - heights[Grid.Previous(axis)[slot]]
                );

        double flattest = Slots.Where(slot => heights[slot] >= Level * peak).Min(CurvatureAt);
        return peak + Quintic.OvershootPerCurvature * flattest;
    }

    // On a periodic axis the plain mean depends on where the box's side cuts the cloud, and the
    // mean on the circle does not. But for a cloud that goes all the way round, and may be nearly
    // uniform, that one can be noise.
    private Vector CentreOf(ParticleState state, SparseGrid labels)
    {
        bool GoesRound(int axis)
        {
            int rows = labels
                .Indices.DistinctBy(index =>
                    axis switch
                    {
                        0 => index.I,
                        1 => index.J,
                        _ => index.K,
                    }
                )
                .Count();
            return rows >= Math.Round(Box!.Lengths[axis] / Spacing);
        }

        Vector centre = CentreOfMass(state);
        foreach (int axis in Box?.PeriodicAxes ?? [])
        {
            if (GoesRound(axis))
                continue;
            if (Box!.CircularMean(axis, state.Axis(axis), state.Masses) is { } mean)
                centre += Box.Shortest(axis, mean - centre[axis]) * Deformation.Unit(axis);
        }

        return centre;
    }

    private static Vector CentreOfMass(ParticleState state)
    {
        // From the first particle, so that a cloud far from the origin keeps its digits.
        Vector first = Deformation.PointOf(state, 0);
        Vector sum = default;
        for (int i = 0; i < state.ParticleCount; i++)
            sum += state.Masses[i] * (Deformation.PointOf(state, i) - first);
        return first + sum / state.Masses.Sum();
    }
}
