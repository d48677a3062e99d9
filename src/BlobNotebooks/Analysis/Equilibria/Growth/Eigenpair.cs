using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>An eigenvalue, and the two parts of its eigenvector, which has the length 1.</summary>
/// <param name="Value">The eigenvalue.</param>
/// <param name="Real">The vector's real part.</param>
/// <param name="Imaginary">Null for a real eigenvalue.</param>
internal sealed record Eigenpair(Complex Value, double[] Real, double[]? Imaginary)
{
    /// <summary>The estimated error of the value.</summary>
    public double Error { get; init; }

    public double[][] Parts => Imaginary is null ? [Real] : [Real, Imaginary];

    /// <summary>Those of a matrix, by MathNet, with the largest real part first.</summary>
    /// <param name="matrix">It is square.</param>
    /// <param name="isSymmetric">Whether it would be symmetric, but for its errors.</param>
    /// <param name="areReal">
    /// Whether its eigenvalues would be real. A complex pair is then a double one, split by errors.
    /// </param>
    /// <param name="cancellation">Cancelling throws.</param>
    public static List<Eigenpair> AllOf(
        Matrix<double> matrix,
        bool isSymmetric,
        bool areReal = false,
        CancellationToken cancellation = default
    )
    {
        (Complex[] values, double[][] columns) = Eigensolver.Solve(
            matrix,
            isSymmetric,
            cancellation
        );

        // A complex pair shares two columns, the real part and then the imaginary part.
        Eigenpair Pair(int k)
        {
            Complex value = values[k];
            if (value.Imaginary == 0 || areReal)
                return new(value.Real, Normalised(columns[k]), null);
            int sign = Math.Sign(value.Imaginary);
            int first = sign > 0 ? k : k - 1;
            double length = double.Hypot(Norm(columns[first]), Norm(columns[first + 1]));
            return new(
                value,
                Product(1 / length, columns[first]),
                Product(sign / length, columns[first + 1])
            );
        }

        return Sorted(Enumerable.Range(0, columns.Length).Select(Pair));
    }

    public static List<Eigenpair> Sorted(IEnumerable<Eigenpair> pairs) =>
        [
            .. pairs
                .OrderByDescending(pair => pair.Value.Real)
                .ThenByDescending(pair => pair.Value.Imaginary),
        ];

    /// <summary>The parts of λ times the vector.</summary>
    public double[][] TimesValue()
    {
        if (Imaginary is null)
            return [Product(Value.Real, Real)];
        return
        [
            Sum(Product(Value.Real, Real), -Value.Imaginary, Imaginary),
            Sum(Product(Value.Real, Imaginary), Value.Imaginary, Real),
        ];
    }

    /// <summary>|J q − λ q|. For a symmetric J, an eigenvalue lies within that of λ.</summary>
    public double Residual(Func<double[], double[]> product)
    {
        double Miss(double[] part, double[] wanted) => Norm(Sum(product(part), -1, wanted));
        return Parts.Zip(TimesValue(), Miss).Aggregate(double.Hypot);
    }
}
