using MathNet.Numerics.Providers.LinearAlgebra;

namespace BlobNotebooks;

/// <summary>
/// Solves Bᵀ(w c B g) = b on a network with conductances c, by preconditioned conjugate gradients.
/// </summary>
/// <remarks>
/// MathNet's iterative solvers need an assembled matrix, and have no test of the residual in a
/// weighted norm.
/// </remarks>
internal sealed class GraphLaplacian
{
    private const int MostIterations = 200;

    private readonly Link[] links;
    private readonly double[] weights;
    private readonly SampledCholesky preconditioner;
    private readonly CancellationToken cancellation;

    public GraphLaplacian(FluxNetwork network, double[] conductances)
    {
        links = network.Links;
        cancellation = network.Cancellation;
        cancellation.ThrowIfCancellationRequested();
        weights =
        [
            .. links.Select((link, e) => link.Weight * link.Slope * link.Slope * conductances[e]),
        ];
        preconditioner = new(network.Source.Length, links, weights);
    }

    public static double Dot(double[] a, double[] b) =>
        ManagedLinearAlgebraProvider.Instance.DotProduct(a, b);

    /// <summary>
    /// Iterates from a guess, or from 0, until the residual per lattice point is within a tolerance
    /// in ℓ².
    /// </summary>
    public double[] Solve(double[] right, double tolerance, double[]? guess = null)
    {
        int n = right.Length;
        double[] g = guess is null ? new double[n] : [.. guess];
        double[] residual = new double[n];
        double[] direction = new double[n];
        double[] work = new double[n];
        Multiply(g, work);
        for (int i = 0; i < n; i++)
            residual[i] = right[i] - work[i];
        double previous = 1;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isUnsolved = Size(residual) > tolerance;
            if (!isUnsolved)
                break;
            residual.CopyTo(work, 0);
            preconditioner.Solve(work);
            double current = Dot(residual, work);
            double kept = current / previous;
            for (int i = 0; i < n; i++)
                direction[i] = work[i] + kept * direction[i];
            Multiply(direction, work);
            double step = current / Dot(direction, work);
            if (!double.IsFinite(step))
                break;
            for (int i = 0; i < n; i++)
            {
                g[i] += step * direction[i];
                residual[i] -= step * work[i];
            }

            previous = current;
        }

        return g;
    }

    private double Size(double[] residual)
    {
        double sum = 0;
        for (int i = 0; i < residual.Length; i++)
            sum += residual[i] * residual[i] / links[i].Weight;
        return Math.Sqrt(sum);
    }

    private void Multiply(double[] g, double[] product)
    {
        Array.Clear(product);
        for (int e = 0; e < links.Length; e++)
        {
            int from = links[e].From;
            int to = links[e].To;
            double current = weights[e] * (g[from] - (to < g.Length ? g[to] : 0));
            product[from] += current;
            if (to < g.Length)
                product[to] -= current;
        }
    }
}
