namespace BlobNotebooks;

/// <summary>
/// The numbers C in T_k((u − v)/2) = Σ C(a, b, k) T_a(u) T_b(v). They vanish unless k − a − b is
/// even and not negative.
/// </summary>
internal static class AdditionTheorem
{
    private const int Size = TermOrder.MostDegree + 1;

    private static readonly double[] Table = Tabulate();
    private static readonly double[][] Halves = [TabulateHalf(v: 1), TabulateHalf(v: -1)];

    /// <summary>C(a, b, k) for every k.</summary>
    public static ReadOnlySpan<double> Of(int a, int b) => Table.AsSpan(Place(a, b, 0), Size);

    /// <summary>
    /// T_k on the lower or the upper half of [−1, 1], as a Chebyshev series on that half.
    /// </summary>
    public static ReadOnlySpan<double> OnHalf(int k, bool isUpper) =>
        Halves[isUpper ? 1 : 0].AsSpan(k * Size, k + 1);

    private static int Place(int a, int b, int k) => (a * Size + b) * Size + k;

    // T_(k+1) = (u − v) T_k − T_(k−1), with u T_a(u) = (T_(a+1) + T_|a−1|)/2. T_1 is half that.
    private static double[] Tabulate()
    {
        var table = new double[Size * Size * Size];
        table[0] = 1;
        for (int k = 0; k + 1 < Size; k++)
        {
            for (int a = 0; a <= k; a++)
            {
                for (int b = 0; a + b <= k; b++)
                {
                    double half = table[Place(a, b, k)] / (k == 0 ? 4 : 2);
                    table[Place(a + 1, b, k + 1)] += half;
                    table[Place(Math.Abs(a - 1), b, k + 1)] += half;
                    table[Place(a, b + 1, k + 1)] -= half;
                    table[Place(a, Math.Abs(b - 1), k + 1)] -= half;
                    if (k > 0)
                        table[Place(a, b, k + 1)] -= table[Place(a, b, k - 1)];
                }
            }
        }

        return table;
    }

    // The theorem at v = ±1, where T_b(v) = v^b.
    private static double[] TabulateHalf(int v)
    {
        var half = new double[Size * Size];
        for (int k = 0; k < Size; k++)
        {
            for (int a = 0; a <= k; a++)
            {
                for (int b = 0; a + b <= k; b++)
                    half[k * Size + a] += Table[Place(a, b, k)] * (b % 2 == 0 ? 1 : v);
            }
        }

        return half;
    }
}
