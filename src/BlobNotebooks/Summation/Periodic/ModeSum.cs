using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>
/// The sums of K = Σ c cos(k·x), mode by mode. With C + iS = Σⱼ mⱼ e^(ik·xⱼ), a mode gives
/// c (C cos k·x + S sin k·x) at x.
/// </summary>
internal sealed class ModeSum
{
    // The points are cut into so many parts whatever the threads, so the order of addition is
    // fixed.
    private const int Parts = 8;
    private const int BlockSize = PhaseTable.BlockSize;
    private const double FewestProductsToShare = 100_000;

    // The mode, its places, its factors and its amplitude in each part.
    private const double BytesPerMode = 270;

    private readonly Mode[] modes;
    private readonly (int, int, int)[] places;
    private readonly double[] periods;
    private readonly Team team;
    private readonly int[][] numbers;

    // They are made when a part first has points, as a few points need only one.
    private readonly PhaseTable?[] tables = new PhaseTable?[Parts];

    // For each mode, the factors of the vector sums and then that of the scalar.
    private readonly double[][] factors;

    // C and S of each mode: those of each part, and in the first part's place their sum.
    private readonly (double C, double S)[][] amplitudes;

    public ModeSum(List<Mode> modes, double[] periods, bool isPotential, Team team)
    {
        this.modes = [.. modes];
        this.periods = periods;
        this.team = team;
        int[] axes = [.. Enumerable.Range(0, periods.Length)];
        numbers = Array.ConvertAll(axes, axis =>
            modes.Select(m => m[axis]).Distinct().Order().ToArray()
        );
        int Place(Mode mode, int axis) =>
            axis < axes.Length ? Array.BinarySearch(numbers[axis], mode[axis]) : 0;
        places = [.. modes.Select(mode => (Place(mode, 0), Place(mode, 1), Place(mode, 2)))];

        // ∇ cos(k·x) = −k sin(k·x), and Δ cos(k·x) = −k² cos(k·x).
        double[] FactorsOf(Mode mode) =>
            [
                .. axes.Select(axis =>
                    isPotential ? 0 : -mode.Coefficient * mode.Wavenumber(axis, periods)
                ),
                mode.Coefficient * (isPotential ? 1 : -mode.Squared(periods)),
            ];
        factors = [.. modes.Select(FactorsOf)];
        amplitudes = [.. tables.Select(_ => new (double, double)[modes.Count])];
    }

    private static int Vectors => PhaseTable.Vectors;

    public static double Bytes(FarPart far, int points)
    {
        int tables = Math.Min(Parts, 1 + points / BlockSize);
        double ofTable = far.NumberCount * 2 * BlockSize * sizeof(double);
        return BytesPerMode * far.ModeCount + tables * ofTable;
    }

    /// <summary>Adds the sums at the points from a first on.</summary>
    public void AddTo(double[] sums, SumRequest request, int firstTarget)
    {
        bool isWorthSharing = (double)modes.Length * request.Count > FewestProductsToShare;
        team.Run(part => Gather(part, request), Parts, isWorthSharing);
        foreach ((double C, double S)[] ofPart in amplitudes.AsSpan(1))
        {
            for (int k = 0; k < modes.Length; k++)
            {
                amplitudes[0][k] = (
                    amplitudes[0][k].C + ofPart[k].C,
                    amplitudes[0][k].S + ofPart[k].S
                );
            }
        }

        team.Run(part => Spread(part, request, firstTarget, sums), Parts, isWorthSharing);
    }

    private PhaseTable Loaded(int part, SumRequest request, int first, int length)
    {
        team.Cancellation.ThrowIfCancellationRequested();
        PhaseTable table = tables[part] ??= new(periods, numbers);
        table.Load(request.Positions, request.Count, first, length);
        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int part, SumRequest request)
    {
        (double C, double S)[] ofPart = amplitudes[part];
        Array.Clear(ofPart);
        var masses = new Vector<double>[Vectors];
        for (int first = part * BlockSize; first < request.SourceCount; first += Parts * BlockSize)
        {
            int length = Math.Min(BlockSize, request.SourceCount - first);
            PhaseTable table = Loaded(part, request, first, length);
            Array.Clear(masses);
            request
                .Masses.AsSpan(first, length)
                .CopyTo(MemoryMarshal.Cast<Vector<double>, double>(masses.AsSpan()));
            for (int k = 0; k < modes.Length; k++)
            {
                ReadOnlySpan<Vector<double>> phase = table.Of(places[k]);
                Vector<double> cosines = default;
                Vector<double> sines = default;
                for (int v = 0; v < masses.Length; v++)
                {
                    cosines += masses[v] * phase[v];
                    sines += masses[v] * phase[Vectors + v];
                }

                ofPart[k].C += Vector.Sum(cosines);
                ofPart[k].S += Vector.Sum(sines);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int part, SumRequest request, int firstTarget, double[] sums)
    {
        int d = periods.Length;
        var block = new Vector<double>[(d + 1) * Vectors];
        for (
            int first = firstTarget + part * BlockSize;
            first < request.Count;
            first += Parts * BlockSize
        )
        {
            int length = Math.Min(BlockSize, request.Count - first);
            PhaseTable table = Loaded(part, request, first, length);
            Array.Clear(block);
            for (int k = 0; k < modes.Length; k++)
            {
                ReadOnlySpan<Vector<double>> phase = table.Of(places[k]);
                (double c, double s) = amplitudes[0][k];
                double[] factor = factors[k];
                for (int v = 0; v < Vectors; v++)
                {
                    // Σⱼ mⱼ sin k·(x − xⱼ), and the same with the cosine.
                    Vector<double> odd = c * phase[Vectors + v] - s * phase[v];
                    Vector<double> even = c * phase[v] + s * phase[Vectors + v];
                    for (int axis = 0; axis < d; axis++)
                        block[axis * Vectors + v] += factor[axis] * odd;
                    block[d * Vectors + v] += factor[d] * even;
                }
            }

            ReadOnlySpan<double> values = MemoryMarshal.Cast<Vector<double>, double>(
                block.AsSpan()
            );
            for (int component = 0; component <= d; component++)
            {
                for (int i = 0; i < length; i++)
                {
                    sums[component * request.Count + first + i] += values[
                        component * BlockSize + i
                    ];
                }
            }
        }
    }
}
