using MathNet.Numerics.LinearAlgebra;
using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// An orthonormal basis V, its products J V, and the small matrix Vᵀ J V whose eigenvalues
/// approximate those of J. It stays at right angles to some modes that are set aside.
/// </summary>
internal sealed class SearchSpace(LinearisedFlow flow, double[][] setAside)
{
    // What is left of a unit vector when its parts along the others are taken out. Below the first
    // share it is only rounding, and below the second they must be taken out again.
    private const double NothingLeft = 1e-9;
    private const double LittleLeft = 0.01;

    private List<double[]> basis = [];
    private List<double[]> products = [];
    private Matrix<double> projected = Matrix<double>.Build.Dense(0, 0);

    public int Count => basis.Count;

    private CancellationToken Token => flow.Cancellation;

    /// <summary>The approximations, with their vectors as coefficients of the basis.</summary>
    public List<Eigenpair> Approximations() =>
        Eigenpair.AllOf(projected, flow.IsSymmetric, flow.HasRealRates, Token);

    /// <summary>An approximation with its whole vector.</summary>
    public Eigenpair Expanded(Eigenpair pair)
    {
        List<double[]> parts = Combinations(pair.Parts, basis, Token);
        return new(pair.Value, parts[0], parts.ElementAtOrDefault(1));
    }

    /// <summary>For each approximation, the parts of J q − λ q.</summary>
    public List<double[][]> Residuals(IReadOnlyList<Eigenpair> pairs)
    {
        List<double[]> all = Combinations(
            [.. pairs.SelectMany(pair => pair.Parts)],
            products,
            Token
        );
        AddTo(all, [.. pairs.SelectMany(pair => pair.TimesValue()).Select(Negated)], basis, Token);
        var waiting = new Queue<double[]>(all);
        return [.. pairs.Select(pair => pair.Parts.Select(_ => waiting.Dequeue()).ToArray())];
    }

    /// <summary>J q, without its parts along the modes that are set aside.</summary>
    public double[] Apply(double[] q, double stretch = 1)
    {
        double[] product = flow.Apply(q, stretch);
        RemoveParts(product, setAside);
        return product;
    }

    /// <summary>Adds what is new in some vectors, and says whether anything was.</summary>
    public bool Extend(IEnumerable<double[]> vectors)
    {
        List<double[]> added = Orthonormal(vectors, [.. setAside, .. basis]);
        List<double[]> addedProducts = [.. added.Select(q => Apply(q))];
        int first = Count;
        basis.AddRange(added);
        products.AddRange(addedProducts);

        double[][] columns = Dots(addedProducts, basis, Token);
        double[][] rows = flow.IsSymmetric ? columns : Dots(added, products, Token);
        projected = projected.Resize(Count, Count);
        for (int k = 0; k < added.Count; k++)
        {
            projected.SetRow(first + k, rows[k]);
            projected.SetColumn(first + k, columns[k]);
        }

        return added.Count > 0;
    }

    /// <summary>
    /// Keeps only the span of some combinations, and gives the new basis as combinations of the
    /// old.
    /// </summary>
    public List<double[]> Shrink(IEnumerable<double[]> combinations)
    {
        double[] Padded(double[] factors) => [.. factors, .. new double[Count - factors.Length]];
        List<double[]> kept = Orthonormal(combinations.Select(Padded), []);
        List<double[]> images = Combinations(kept, projected.ToColumnArrays(), Token);
        projected = Matrix<double>.Build.DenseOfColumnArrays(Dots(images, kept, Token));
        basis = Combinations(kept, basis, Token);
        products = Combinations(kept, products, Token);
        return kept;
    }

    private static double[] Negated(double[] vector) => Product(-1, vector);

    // Gram and Schmidt's process, which is repeated if it has cancelled much.
    private List<double[]> Orthonormal(IEnumerable<double[]> vectors, double[][] earlier)
    {
        List<double[]> fresh = [.. vectors.Where(vector => Norm(vector) > 0).Select(Normalised)];
        AddTo(fresh, [.. Dots(fresh, earlier, Token).Select(Negated)], earlier, Token);
        List<double[]> found = [];
        double least = 1;
        foreach (double[] vector in fresh)
        {
            Token.ThrowIfCancellationRequested();
            RemoveParts(vector, found);
            double left = Norm(vector);
            if (left < NothingLeft)
                continue;
            least = Math.Min(least, left);
            found.Add(Normalised(vector));
        }

        return least < LittleLeft ? Orthonormal(found, earlier) : found;
    }
}
