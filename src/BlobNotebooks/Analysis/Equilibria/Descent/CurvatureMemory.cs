using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// L-BFGS: the inverse of the energy's Hessian, as far as the last steps and the falls in the force
/// along them show it.
/// </summary>
/// <remarks>
/// MathNet's minimiser needs the energy with every gradient, which doubles the sums: it took over
/// 2,000 for 1,000 particles. Its line search also compares energies, which rounding makes equal
/// below a residual of about 1e-8.
/// </remarks>
internal sealed class CurvatureMemory
{
    private const int MostPairs = 40;

    // A pair whose vectors are nearer than this to a right angle tells only of rounding.
    private const double LeastCosine = 1e-10;

    private readonly List<(double[] Step, double[] Fall, double Product)> pairs = [];

    /// <summary>
    /// One over the curvature along the latest step, which is a time; null before the first.
    /// </summary>
    public double? TimeScale { get; private set; }

    public void Clear() => pairs.Clear();

    /// <summary>Where the energy is not convex along the step, it learns nothing.</summary>
    public void Learn(double[] step, double[] fallOfForce)
    {
        double product = Dot(step, fallOfForce);
        if (!(product > LeastCosine * Norm(step) * Norm(fallOfForce)))
            return;
        if (pairs.Count == MostPairs)
            pairs.RemoveAt(0);
        pairs.Add((step, fallOfForce, product));
        TimeScale = product / Dot(fallOfForce, fallOfForce);
    }

    /// <summary>The quasi-Newton step, by the two-loop recursion.</summary>
    public double[] StepFor(double[] force, double timeScale)
    {
        double[] rest = [.. force];
        var shares = new double[pairs.Count];
        for (int k = pairs.Count - 1; k >= 0; k--)
        {
            shares[k] = Dot(pairs[k].Step, rest) / pairs[k].Product;
            AddTo(rest, -shares[k], pairs[k].Fall);
        }

        double[] step = Product(timeScale, rest);
        for (int k = 0; k < pairs.Count; k++)
        {
            double excess = Dot(pairs[k].Fall, step) / pairs[k].Product;
            AddTo(step, shares[k] - excess, pairs[k].Step);
        }

        return step;
    }
}
