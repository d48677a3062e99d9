using System.Numerics;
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

    // So many copies of the matrix are held at once, with MathNet's.
    private const double Copies = 12;

    public static bool Suits(LinearisedFlow flow, int count)
    {
        bool isSmall = flow.Size <= (flow.ClaimsEnergy ? LargestSymmetric : LargestOther);
        bool isWorthIt = isSmall || flow.Size <= VectorsPerRate * (long)count;
        double entries = (double)flow.Size * flow.Size;
        bool fits = Copies * sizeof(double) * entries <= Require.MemoryBudget;
        return isWorthIt && fits && entries <= Array.MaxLength;
    }

    /// <summary>The leading rates, apart from those of some orthonormal modes.</summary>
    public static List<Eigenpair> Leading(
        LinearisedFlow flow,
        int count,
        double[][] setAside,
        Action<RunProgress>? report
    )
    {
        Matrix<double> best = Matrix<double>.Build.Dense(flow.Size, flow.Size);
        Matrix<double> coarse = best.Clone();
        for (int k = 0; k < flow.Size; k++)
        {
            string column = $"column {Text.Count(k + 1)} of {Text.Count(flow.Size)}";
            report?.Invoke(new((double)k / flow.Size, $"the linearised flow, {column}"));
            var unit = new double[flow.Size];
            unit[k] = 1;
            double[] fine = flow.Apply(unit);
            double[] stretched = flow.Apply(unit, stretch: 2);
            coarse.SetColumn(k, stretched);

            // Richardson's extrapolation takes out the error of order step².
            best.SetColumn(k, [.. fine.Zip(stretched, (a, b) => (4 * a - b) / 3)]);
        }

        double farLeft = -2 * Math.Max(best.InfinityNorm(), best.L1Norm());
        best = MovedAside(best, setAside, farLeft);
        coarse = MovedAside(coarse, setAside, farLeft);
        double[] CoarseProduct(double[] q) => (coarse * CreateVector.Dense(q)).ToArray();

        // Without symmetry an eigenvalue can move far more than its residual shows.
        Complex[]? others = flow.IsSymmetric
            ? null
            : Eigensolver.Solve(coarse, isSymmetric: false, flow.Cancellation).Values;
        double Error(Eigenpair pair)
        {
            flow.Cancellation.ThrowIfCancellationRequested();
            double moved = others?.Min(other => (other - pair.Value).Magnitude) ?? 0;
            return Math.Max(pair.Residual(CoarseProduct), moved);
        }

        List<Eigenpair> all = Eigenpair.AllOf(
            best,
            flow.IsSymmetric,
            flow.HasRealRates,
            flow.Cancellation
        );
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
