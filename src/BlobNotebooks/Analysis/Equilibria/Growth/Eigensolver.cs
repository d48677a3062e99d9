using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BlobNotebooks;

/// <summary>MathNet's eigenvalues, made to converge and to give way to a cancellation.</summary>
internal static class Eigensolver
{
    private const int MostAttempts = 4;

    // MathNet takes well under a second for a matrix with so many rows.
    private const int QuickRows = 200;

    /// <summary>The eigenvalues, and the eigenvectors as MathNet packs them in columns.</summary>
    /// <param name="matrix">It is square, and is not changed.</param>
    /// <param name="isSymmetric">Whether it would be symmetric, but for its errors.</param>
    /// <param name="cancellation">Cancelling throws.</param>
    public static (Complex[] Values, double[][] Columns) Solve(
        Matrix<double> matrix,
        bool isSymmetric,
        CancellationToken cancellation
    )
    {
        double norm = matrix.InfinityNorm();
        if (!double.IsFinite(norm))
            throw NoRates("the derivative of the velocity overflows");

        // MathNet's tests for zero suit entries of about 1.
        double unit = norm > 0 ? Magnitudes.PowerOfTwo(norm) : 1;
        var random = new Random(0);
        double Weight() => isSymmetric ? 1 : 1 + random.NextDouble();
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            Matrix<double> scaled = isSymmetric ? matrix + matrix.Transpose() : matrix.Clone();
            scaled.Divide(isSymmetric ? 2 * unit : unit, scaled);

            // Without symmetry the QR iteration can cycle between the rates λ and −λ of vortices,
            // and it holds each entry against its neighbours on the diagonal, which may be 0. So
            // it is given D J D⁻¹ + σ, for a random diagonal D and a σ beyond all eigenvalues.
            double shift = 3 * (isSymmetric ? attempt : attempt + 1);
            double[] weights = [.. Enumerable.Range(0, scaled.RowCount).Select(_ => Weight())];
            scaled.MapIndexedInplace(
                (i, j, entry) => i == j ? entry + shift : entry * weights[i] / weights[j],
                Zeros.Include
            );
            if (Awaited(scaled, isSymmetric, cancellation) is not var (values, columns))
                continue;
            foreach (double[] column in columns)
            {
                for (int i = 0; i < column.Length; i++)
                    column[i] /= weights[i];
            }

            return ([.. values.Select(value => unit * (value - shift))], columns);
        }

        throw NoRates("the QR iteration does not converge. Move the particles a little");
    }

    private static InvalidOperationException NoRates(string why) =>
        new($"The eigenvalues of the linearised flow cannot be found: {why}.");

    // MathNet cannot be interrupted. So it works on a thread of its own, which after a cancellation
    // is left to finish unheard.
    private static (Complex[], double[][])? Awaited(
        Matrix<double> matrix,
        bool isSymmetric,
        CancellationToken cancellation
    )
    {
        if (matrix.RowCount <= QuickRows || !cancellation.CanBeCanceled)
            return Attempt(matrix, isSymmetric);
        return Task
            .Factory.StartNew(
                () => Attempt(matrix, isSymmetric),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .WaitAsync(cancellation)
            .GetAwaiter()
            .GetResult();
    }

    private static (Complex[], double[][])? Attempt(Matrix<double> matrix, bool isSymmetric)
    {
        try
        {
            var found = matrix.Evd(isSymmetric ? Symmetricity.Symmetric : Symmetricity.Asymmetric);
            return found.EigenVectors.ForAll(double.IsFinite)
                ? ([.. found.EigenValues], found.EigenVectors.ToColumnArrays())
                : null;
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }
}
