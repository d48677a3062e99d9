using MathNet.Numerics.LinearAlgebra;

namespace BlobNotebooks;

/// <summary>
/// A few steps of GMRES, for an operator that is only a function. MathNet's iterative solvers need
/// a matrix, so it does only the least squares.
/// </summary>
internal static class Gmres
{
    // An estimate needs few digits.
    private const double Tolerance = 1e-2;
    private const int MostSteps = 12;

    /// <summary>An approximation to the x with apply(x) = target.</summary>
    public static double[] Solve(Func<double[], double[]> apply, double[] target)
    {
        double size = VectorAlgebra.Norm(target);
        if (size == 0)
            return target;

        List<double[]> basis = [VectorAlgebra.Normalised(target)];
        Matrix<double> hessenberg = Matrix<double>.Build.Dense(MostSteps + 1, MostSteps);
        while (true)
        {
            int steps = basis.Count;
            double[] next = apply(basis[^1]);
            for (int i = 0; i < steps; i++)
            {
                hessenberg[i, steps - 1] = VectorAlgebra.Dot(basis[i], next);
                VectorAlgebra.AddTo(next, -hessenberg[i, steps - 1], basis[i]);
            }

            hessenberg[steps, steps - 1] = VectorAlgebra.Norm(next);
            Matrix<double> small = hessenberg.SubMatrix(0, steps + 1, 0, steps);
            Vector<double> wanted = Vector<double>.Build.Dense(steps + 1, i => i == 0 ? size : 0);
            Vector<double> factors = small.QR().Solve(wanted);
            bool isFar = (small * factors - wanted).L2Norm() > Tolerance * size;
            if (!isFar || steps == MostSteps)
                return VectorAlgebra.Combinations([factors.ToArray()], basis)[0];
            basis.Add(VectorAlgebra.Normalised(next));
        }
    }
}
