using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// L-BFGS: the inverse of the energy's Hessian, as far as the last steps and the falls in the force
/// along them show it.
/// </summary>
/// <remarks>
/// MathNet's minimiser needs the energy with every gradient, which doubles the sums: it took over
/// 2,000 for 1,000 particles. Its line search also compares energies, which differ only by the
/// square of the residual.
/// </remarks>
internal sealed class CurvatureMemory
{
    // A long memory saves about a fifth of the steps. A large cloud gets a shorter one, of about so
    // many numbers, or the work on it would outweigh the field's.
    private const int FewestPairs = 20;
    private const int MostPairs = 150;
    private const int MostNumbers = 1_000_000;

    // The latest step shows the stiffest directions, and gradient steps of up to twice their time
    // scale are stable. That serves the soft directions better.
    private const double Boldness = 2;

    // A pair whose vectors are nearer than this to a right angle tells only of rounding.
    private const double LeastCosine = 1e-10;

    private readonly List<(double[] Step, double[] Fall, double Product)> pairs = [];

    /// <summary>
    /// What stands for the inverse Hessian in new directions; null before the first step.
    /// </summary>
    public double? TimeScale { get; private set; }

    /// <summary>Where the energy is not convex along the step, it learns nothing.</summary>
    public void Learn(double[] step, double[] fallOfForce)
    {
        double product = Dot(step, fallOfForce);
        if (!(product > LeastCosine * Norm(step) * Norm(fallOfForce)))
            return;
        if (pairs.Count == Math.Clamp(MostNumbers / step.Length, FewestPairs, MostPairs))
            pairs.RemoveAt(0);
        pairs.Add((step, fallOfForce, product));
        TimeScale = Boldness * product / Dot(fallOfForce, fallOfForce);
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
