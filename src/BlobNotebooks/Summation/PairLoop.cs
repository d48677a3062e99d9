using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>A number that is fixed when a loop is compiled.</summary>
internal interface IConstant
{
    static abstract int Value { get; }
}

internal readonly struct Zero : IConstant
{
    public static int Value => 0;
}

internal readonly struct One : IConstant
{
    public static int Value => 1;
}

internal readonly struct Two : IConstant
{
    public static int Value => 2;
}

internal readonly struct Three : IConstant
{
    public static int Value => 3;
}

/// <summary>A way to get F and L for a vector of pairs.</summary>
internal interface IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
{
    /// <summary>False if L is zero.</summary>
    static abstract bool HasScalar { get; }

    /// <summary>F and L at the squared distances of the pairs that start at a place in the block.</summary>
    void Evaluate(TV squared, int place, out TV force, out TV scalar);
}

/// <summary>F = r^(−d) and L = 0.</summary>
internal readonly struct NewtonianPairs<TV, TDimension> : IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    public static bool HasScalar => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(TV squared, int place, out TV force, out TV scalar)
    {
        force = TDimension.Value == 2 ? TV.Reciprocal(squared) : TV.ReciprocalRoot(squared);
        if (TDimension.Value == 3)
            force *= force * force;
        scalar = default;
    }
}

/// <summary>F and L from a <see cref="Window"/> that covers every distance in the block.</summary>
internal readonly unsafe struct WindowPairs<TV>(RadialTable table, Window window) : IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
{
    private readonly double stretch = table.Stretch, shift = table.Shift;
    private readonly double* coefficients = window.Coefficients;
    private readonly int bits = window.Bits, terms = window.Terms;

    public static bool HasScalar => true;

    // Horner's rule in y² on the odd and the even parts, which halves the chains of dependent operations.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(TV squared, int place, out TV force, out TV scalar)
    {
        TV s = TV.MultiplyAdd(squared, TV.Of(stretch), TV.Of(shift));
        TV cell = TV.Selector(s, bits), y = TV.PlaceInCell(s, bits), square = y * y;
        double* c = coefficients;
        TV oddForce = TV.Select(c, cell), oddScalar = TV.Select(c + TV.Count, cell);
        TV evenForce = TV.Select(c + 2 * TV.Count, cell), evenScalar = TV.Select(c + 3 * TV.Count, cell);
        for (int left = terms - 2; left > 0; left -= 2)
        {
            c += 4 * TV.Count;
            oddForce = TV.MultiplyAdd(oddForce, square, TV.Select(c, cell));
            oddScalar = TV.MultiplyAdd(oddScalar, square, TV.Select(c + TV.Count, cell));
            evenForce = TV.MultiplyAdd(evenForce, square, TV.Select(c + 2 * TV.Count, cell));
            evenScalar = TV.MultiplyAdd(evenScalar, square, TV.Select(c + 3 * TV.Count, cell));
        }

        force = TV.MultiplyAdd(oddForce, y, evenForce);
        scalar = TV.MultiplyAdd(oddScalar, y, evenScalar);
    }
}

/// <summary>F and L that were looked up one pair at a time.</summary>
internal readonly unsafe struct StoredPairs<TV>(double* forces, double* scalars) : IPairFunction<TV>
    where TV : unmanaged, ILanes<TV>
{
    public static bool HasScalar => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(TV squared, int place, out TV force, out TV scalar)
    {
        force = TV.Load(forces + place);
        scalar = TV.Load(scalars + place);
    }
}

/// <summary>The one loop over pairs, for every vector width, dimension and kernel. It reads a <see cref="SortedCloud"/>.</summary>
internal static unsafe class PairLoop<TV, TDimension>
    where TV : unmanaged, ILanes<TV>
    where TDimension : struct, IConstant
{
    /// <summary>The doubles that a leaf takes.</summary>
    public static int LeafLength => 2 * (D + 1) * SortedCloud.LeafSize;

    private static int D => TDimension.Value;

    private static int W => TV.Count;

    /// <summary>
    /// Adds the pairs of one leaf of rows and some leaves of columns to the rows' running sums, which have a vector for
    /// each row and component. If TMutual is one, it also adds the reaction to the columns' own sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Add<TPairs, TMutual>(double* rows, TV* rowSums, double* columns, int leaves, TPairs pairs)
        where TPairs : struct, IPairFunction<TV>
        where TMutual : struct, IConstant
    {
        double* end = columns + (long)leaves * LeafLength;
        int place = 0;
        for (int i = 0; i < SortedCloud.LeafSize; i++, rowSums += 4)
        {
            double* row = Row(rows, i);
            TV x = TV.Of(row[0]), y = D > 1 ? TV.Of(row[W]) : default, z = D > 2 ? TV.Of(row[2 * W]) : default;
            TV mass = TV.Of(row[D * W]), negatedMass = TV.Of(-row[D * W]);
            TV sumX = rowSums[0], sumY = rowSums[1], sumZ = rowSums[2], sumScalar = rowSums[3];
            for (double* column = columns; column < end; column += 2 * (D + 1) * W, place += W)
            {
                TV dx = x - TV.Load(column), dy = D > 1 ? y - TV.Load(column + W) : default, dz = D > 2 ? z - TV.Load(column + 2 * W) : default;
                pairs.Evaluate(Squared(dx, dy, dz), place, out TV force, out TV scalar);
                TV columnMass = TV.Load(column + D * W), action = force * columnMass;
                sumX = TV.MultiplyAdd(action, dx, sumX);
                if (D > 1)
                    sumY = TV.MultiplyAdd(action, dy, sumY);
                if (D > 2)
                    sumZ = TV.MultiplyAdd(action, dz, sumZ);
                if (TPairs.HasScalar)
                    sumScalar = TV.MultiplyAdd(scalar, columnMass, sumScalar);
                if (TMutual.Value == 0)
                    continue;

                TV reaction = force * negatedMass;
                Accumulate(column + (D + 1) * W, reaction, dx);
                if (D > 1)
                    Accumulate(column + (D + 2) * W, reaction, dy);
                if (D > 2)
                    Accumulate(column + (D + 3) * W, reaction, dz);
                if (TPairs.HasScalar)
                    Accumulate(column + (2 * D + 1) * W, scalar, mass);
            }

            rowSums[0] = sumX;
            if (D > 1)
                rowSums[1] = sumY;
            if (D > 2)
                rowSums[2] = sumZ;
            if (TPairs.HasScalar)
                rowSums[3] = sumScalar;
        }
    }

    /// <summary>Writes the squared distances of a block in the order in which <see cref="Add"/> visits them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteDistances(double* rows, double* columns, int leaves, double* squared)
    {
        for (int i = 0; i < SortedCloud.LeafSize; i++)
        {
            double* row = Row(rows, i);
            for (double* column = columns; column < columns + leaves * LeafLength; column += 2 * (D + 1) * W, squared += W)
            {
                TV dy = D > 1 ? TV.Of(row[W]) - TV.Load(column + W) : default, dz = D > 2 ? TV.Of(row[2 * W]) - TV.Load(column + 2 * W) : default;
                TV.Store(Squared(TV.Of(row[0]) - TV.Load(column), dy, dz), squared);
            }
        }
    }

    /// <summary>Moves the running sums into the rows' own, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Flush(double* rows, TV* rowSums)
    {
        for (int i = 0; i < SortedCloud.LeafSize; i++, rowSums += 4)
        {
            double* sums = Row(rows, i) + (D + 1) * W;
            for (int component = 0; component <= D; component++)
            {
                TV* running = rowSums + (component < D ? component : 3);
                sums[component * W] += TV.Sum(*running);
                *running = default;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* Row(double* rows, int i) => rows + (i & -W) * 2 * (D + 1) + (i & (W - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV Squared(TV dx, TV dy, TV dz) =>
        D == 1 ? dx * dx : D == 2 ? TV.MultiplyAdd(dy, dy, dx * dx) : TV.MultiplyAdd(dz, dz, TV.MultiplyAdd(dy, dy, dx * dx));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double* sum, TV a, TV b) => TV.Store(TV.MultiplyAdd(a, b, TV.Load(sum)), sum);
}
