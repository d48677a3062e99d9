using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Vector = System.Runtime.Intrinsics.Vector256<double>;

namespace BlobNotebooks;

/// <summary>The density at a point.</summary>
/// <param name="Density">ρ.</param>
/// <param name="Room">
/// How far it can change either way and stay within its neighbours' range; most at a jump.
/// </param>
/// <param name="Error">An estimate of the error of interpolating it.</param>
/// <param name="Supply">The sum of |ρ₀| over the labels that it is interpolated from.</param>
internal readonly record struct DensitySample(
    double Density,
    double Room,
    double Error,
    double Supply
)
{
    /// <summary>
    /// For a new particle, whose cell is so many old ones. It gets no more mass than those labels
    /// have, which it would where they have gathered within its cell.
    /// </summary>
    public DensitySample WithinSupply(double cells)
    {
        double share = Supply / (Math.Abs(Density) * cells);
        return share < 1 ? this with { Density = share * Density, Room = share * Room } : this;
    }
}

/// <summary>
/// Finds the label of a point by Newton's method, and reads the density there. One thread uses it
/// at a time.
/// </summary>
internal sealed class MapInverter(FlowMap map)
{
    private const int Width = Quintic.Points;

    // In cells. Where the iteration starts from must not show in the digits of a result.
    private const double Settled = 1e-9;
    private const int MostIterations = 6;

    private readonly int dimension = map.Dimension;

    // The slots about the present cell, with the first axis fastest.
    private readonly int[] stencil = new int[(int)Geometry.Power(Width, map.Dimension)];
    private readonly double[] values = new double[(int)Geometry.Power(Width, map.Dimension)];

    // Six for each axis. An axis that is not used has the one weight 1.
    private readonly double[] weights =
    [
        .. Enumerable.Range(0, 3 * Width).Select(k => k % Width == 0 ? 1.0 : 0),
    ];
    private readonly double[] slopes = new double[3 * Width];
    private int cell = SparseGrid.None;

    /// <param name="point">In the map's units.</param>
    /// <param name="slot">A particle near it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DensitySample Sample(Vector point, int slot)
    {
        Deformation nearby = map.GradientAt(slot);
        double nearbyVolume = map.VolumeRatio(nearby);
        Vector guess = nearby.InverseTransposed().TransposedTimes(point - map.Positions[slot]);

        Vector offset = guess;
        for (int iteration = 0; iteration < MostIterations && MoveTo(slot, offset); iteration++)
        {
            (Vector position, Deformation gradient) = Interpolate();
            Vector correction = gradient.InverseTransposed().TransposedTimes(point - position);
            offset += correction;
            if (!Vector256.LessThanAll(Vector256.Abs(correction), Vector256.Create(Settled)))
                continue;
            double volume = map.VolumeRatio(gradient);
            if (!FlowMap.AreAlike(volume, nearbyVolume))
                break;
            return MoveTo(slot, offset) ? ReadDensity(volume) : default;
        }

        return MoveTo(slot, guess) ? ReadDensity(nearbyVolume) : default;
    }

    // False if the label is beyond the cloud, or is not a number.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveTo(int slot, Vector offset)
    {
        for (int axis = 0; axis < dimension; axis++)
        {
            if (!(Math.Abs(offset[axis]) < Width))
                return false;
            double whole = Math.Floor(offset[axis]);
            slot = map.Grid.Walk(slot, axis, (int)whole);
            Quintic.Weights(
                offset[axis] - whole,
                weights.AsSpan(axis * Width),
                slopes.AsSpan(axis * Width)
            );
        }

        if (slot != cell)
            cell = Gather(slot) ? slot : SparseGrid.None;
        return cell != SparseGrid.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Gather(int corner)
    {
        for (int axis = 0; axis < dimension; axis++)
            corner = map.Grid.Walk(corner, axis, -Quintic.Before);
        if (corner == SparseGrid.None)
            return false;

        // The first point grows into a row, the row into a square, and that into a cube.
        stencil[0] = corner;
        for (int axis = 0, filled = 1; axis < dimension; axis++, filled *= Width)
        {
            int[] next = map.Grid.Next(axis);
            for (int k = filled; k < filled * Width; k++)
            {
                stencil[k] = next[stencil[k - filled]];
                if (stencil[k] == SparseGrid.None)
                    return false;
            }
        }

        return true;
    }

    // X and ∇X, summed along rows, then over the rows of a sheet, then over the sheets.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vector Position, Deformation Gradient) Interpolate()
    {
        Vector[] positions = map.Positions;
        int rows = dimension > 1 ? Width : 1;
        int sheets = dimension > 2 ? Width : 1;
        (Vector Value, Vector X, Vector Y, Vector Z) total = default;
        for (int c = 0; c < sheets; c++)
        {
            (Vector Value, Vector X, Vector Y) sheet = default;
            for (int b = 0; b < rows; b++)
            {
                ReadOnlySpan<int> slots = stencil.AsSpan((c * Width + b) * Width, Width);
                Vector row = default;
                Vector rowSlope = default;
                for (int a = 0; a < Width; a++)
                {
                    row += weights[a] * positions[slots[a]];
                    rowSlope += slopes[a] * positions[slots[a]];
                }

                sheet.Value += weights[Width + b] * row;
                sheet.X += weights[Width + b] * rowSlope;
                sheet.Y += slopes[Width + b] * row;
            }

            total.Value += weights[2 * Width + c] * sheet.Value;
            total.X += weights[2 * Width + c] * sheet.X;
            total.Y += weights[2 * Width + c] * sheet.Y;
            total.Z += slopes[2 * Width + c] * sheet.Value;
        }

        Vector y = dimension > 1 ? total.Y : Deformation.Identity.Y;
        Vector z = dimension > 2 ? total.Z : Deformation.Identity.Z;
        return (total.Value, new(total.X, y, z));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DensitySample ReadDensity(double volume)
    {
        double supply = 0;
        for (int k = 0; k < stencil.Length; k++)
        {
            values[k] = map.FirstDensities[stencil[k]];
            supply += Math.Abs(values[k]);
        }

        (double low, double high) = RangeOfCell();
        if (low == 0 && high == 0)
            return default;
        double error = Quintic.ErrorPerDifference * DifferencesThroughCell();

        // One axis at a time, each row gives way to its interpolated value.
        for (int axis = 0, rows = values.Length / Width; axis < dimension; axis++, rows /= Width)
        {
            for (int row = 0; row < rows; row++)
            {
                values[row] = Quintic.Limited(
                    values.AsSpan(row * Width, Width),
                    weights.AsSpan(axis * Width, Width),
                    map.IsSigned
                );
            }
        }

        double density = Math.Clamp(values[0], -map.Ceiling, map.Ceiling);
        bool isBetween = density > low && density < high;
        double room = isBetween ? (density - low) * (high - density) / (high - low) : 0;
        return new(density / volume, room / volume, error / volume, supply);
    }

    private static int Stride(int axis) => (int)Geometry.Power(Width, axis);

    // Where the cell's first corner is in the stencil: two steps along every axis.
    private int FirstCorner => Quintic.Before * (stencil.Length - 1) / (Width - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Low, double High) RangeOfCell()
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int corner = 0; corner < 1 << dimension; corner++)
        {
            int k = FirstCorner;
            for (int axis = 0; axis < dimension; axis++)
                k += (corner >> axis) % 2 * Stride(axis);
            low = double.MinNative(low, values[k]);
            high = double.MaxNative(high, values[k]);
        }

        return (low, high);
    }

    // The fifth differences stand in for the sixth, which are smaller where the density is smooth.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DifferencesThroughCell()
    {
        double sum = 0;
        for (int axis = 0; axis < dimension; axis++)
        {
            sum += Quintic.HighestDifference(
                values,
                FirstCorner - Quintic.Before * Stride(axis),
                Stride(axis)
            );
        }
        return sum;
    }
}
