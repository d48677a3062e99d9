using MathNet.Numerics.LinearAlgebra;

namespace BlobNotebooks;

/// <summary>The rates of a small cloud, from the whole of its Jacobian.</summary>
internal static class DenseRates
{
    // MathNet takes a second or two for a symmetric matrix of this size. The limit for others is
    // higher, as an iteration is far less sure to find their leading rates.
    private const int LargestSymmetric = 600;
    private const int LargestOther = 1000;

    // An iteration keeps about this many vectors for each rate.
    private const int VectorsPerRate = 10;

    public static bool Suits(LinearisedFlow flow, int count) =>
        flow.Size <= (flow.ClaimsEnergy ? LargestSymmetric : LargestOther)
        || flow.Size <= VectorsPerRate * count;

    /// <summary>The leading rates, apart from those of some orthonormal modes.</summary>
    public static List<Eigenpair> Leading(
        LinearisedFlow flow,
        int count,
        double[][] setAside,
        Action<RunProgress>? report
    )
    {
        Matrix<double> fine = Matrix<double>.Build.Dense(flow.Size, flow.Size);
        Matrix<double> coarse = fine.Clone();
        for (int k = 0; k < flow.Size; k++)
        {
            string column = $"column {Text.Count(k + 1)} of {Text.Count(flow.Size)}";
            report?.Invoke(new((double)k / flow.Size, $"the linearised flow, {column}"));
            var unit = new double[flow.Size];
            unit[k] = 1;
            fine.SetColumn(k, flow.Apply(unit));
            coarse.SetColumn(k, flow.Apply(unit, stretch: 2));
        }

        // Richardson's extrapolation takes out the error of order step².
        Matrix<double> best = (4 * fine - coarse) / 3;
        double farLeft = -2 * Math.Max(best.InfinityNorm(), best.L1Norm());
        best = MovedAside(best, setAside, farLeft);
        coarse = MovedAside(coarse, setAside, farLeft);
        double[] CoarseProduct(double[] q) => (coarse * Vector<double>.Build.Dense(q)).ToArray();

        // Without symmetry an eigenvalue can move far more than its residual shows.
        List<Eigenpair>? others = flow.IsSymmetric ? null : Eigenpair.AllOf(coarse, false);
        double Error(Eigenpair pair) =>
            Math.Max(
                pair.Residual(CoarseProduct),
                others?.Min(other => (other.Value - pair.Value).Magnitude) ?? 0
            );

        List<Eigenpair> all = Eigenpair.AllOf(best, flow.IsSymmetric, flow.HasRealRates);
        return [.. all.Take(count).Select(pair => pair with { Error = Error(pair) })];
    }

    // (1 − P) J (1 − P) + rate · P, where P projects on the modes: it keeps J's other eigenvalues.
    private static Matrix<double> MovedAside(Matrix<double> jacobian, double[][] modes, double rate)
    {
        if (modes.Length == 0)
            return jacobian;
        Matrix<double> columns = Matrix<double>.Build.DenseOfColumnArrays(modes);
        Matrix<double> rows = columns.Transpose();
        Matrix<double> rest = jacobian - columns * (rows * jacobian);
        return rest - rest * columns * rows + rate * columns * rows;
    }
}
