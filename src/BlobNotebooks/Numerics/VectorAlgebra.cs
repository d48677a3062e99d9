using System.Numerics;
using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>
/// Sums of long vectors. MathNet's managed ones use no vector instructions, and would take longer
/// than the field does.
/// </summary>
internal static class VectorAlgebra
{
    // This many components of a hundred vectors stay in the processor's cache together.
    private const int Stretch = 512;

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        var wideB = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> sums = Vector<double>.Zero;
        for (int k = 0; k < wideA.Length; k++)
            sums += wideA[k] * wideB[k];
        double sum = Vector.Sum(sums);
        for (int k = wideA.Length * Vector<double>.Count; k < a.Length; k++)
            sum += a[k] * b[k];
        return sum;
    }

    public static double Norm(double[] a) => Math.Sqrt(Dot(a, a));

    /// <summary>target += factor · a.</summary>
    public static void AddTo(Span<double> target, double factor, ReadOnlySpan<double> a)
    {
        var wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target);
        var wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        for (int k = 0; k < wideTarget.Length; k++)
            wideTarget[k] += factor * wideA[k];
        for (int k = wideTarget.Length * Vector<double>.Count; k < target.Length; k++)
            target[k] += factor * a[k];
    }

    /// <summary>a + factor · b.</summary>
    public static double[] Sum(double[] a, double factor, double[] b)
    {
        double[] sum = [.. a];
        AddTo(sum, factor, b);
        return sum;
    }

    public static double[] Product(double factor, double[] a)
    {
        var product = new double[a.Length];
        AddTo(product, factor, a);
        return product;
    }

    /// <summary>The product, component by component.</summary>
    public static double[] Product(double[] factors, double[] a)
    {
        var product = new double[a.Length];
        for (int k = 0; k < a.Length; k++)
            product[k] = factors[k] * a[k];
        return product;
    }

    public static double[] Normalised(double[] a) => Product(1 / Norm(a), a);

    /// <summary>The largest component, without its sign.</summary>
    public static double Largest(double[] a)
    {
        double largest = 0;
        foreach (double value in a)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    /// <summary>A unit vector in a random direction.</summary>
    public static double[] RandomDirection(int size, Random random)
    {
        var direction = new double[size];
        for (int k = 0; k < size; k++)
            direction[k] = 2 * random.NextDouble() - 1;
        return Normalised(direction);
    }

    /// <summary>Takes from a vector its parts along some orthonormal ones.</summary>
    public static void RemoveParts(double[] target, IEnumerable<double[]> orthonormal)
    {
        foreach (double[] unit in orthonormal)
            AddTo(target, -Dot(unit, target), unit);
    }

    /// <summary>The products vectors[j] · basis[i], as [j][i].</summary>
    public static double[][] Dots(
        IReadOnlyList<double[]> vectors,
        IReadOnlyList<double[]> basis,
        CancellationToken cancellation = default
    )
    {
        double[][] dots = [.. vectors.Select(_ => new double[basis.Count])];
        foreach (Range part in Stretches(vectors))
        {
            for (int i = 0; i < basis.Count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int j = 0; j < vectors.Count; j++)
                    dots[j][i] += Dot(vectors[j].AsSpan(part), basis[i].AsSpan(part));
            }
        }

        return dots;
    }

    /// <summary>targets[j] += Σᵢ factors[j][i] · basis[i].</summary>
    public static void AddTo(
        IReadOnlyList<double[]> targets,
        IReadOnlyList<double[]> factors,
        IReadOnlyList<double[]> basis,
        CancellationToken cancellation = default
    )
    {
        foreach (Range part in Stretches(targets))
        {
            for (int j = 0; j < targets.Count; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int i = 0; i < basis.Count; i++)
                    AddTo(targets[j].AsSpan(part), factors[j][i], basis[i].AsSpan(part));
            }
        }
    }

    /// <summary>The vectors Σᵢ factors[j][i] · basis[i].</summary>
    public static List<double[]> Combinations(
        IReadOnlyList<double[]> factors,
        IReadOnlyList<double[]> basis,
        CancellationToken cancellation = default
    )
    {
        List<double[]> sums = [.. factors.Select(_ => new double[basis[0].Length])];
        AddTo(sums, factors, basis, cancellation);
        return sums;
    }

    private static IEnumerable<Range> Stretches(IReadOnlyList<double[]> vectors)
    {
        int size = vectors.Count == 0 ? 0 : vectors[0].Length;
        for (int start = 0; start < size; start += Stretch)
            yield return start..Math.Min(start + Stretch, size);
    }
}
