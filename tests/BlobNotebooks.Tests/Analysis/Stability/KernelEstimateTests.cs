namespace BlobNotebooks.Tests;

public class KernelEstimateTests
{
    private static readonly double Peak = 1 / Math.Sqrt(Math.PI);

    // On a line K_δ'' = ψ_δ, and the L¹ norm of a derivative is a total variation.
    [Theory]
    [InlineData(1e-1)]
    [InlineData(1e-8)]
    public void TheNewtonianKernelOnALineHasTheNormsOfAGaussian(double delta)
    {
        double steepest = Peak * Math.Sqrt(2 / Math.E);
        double[] expected = [1 - delta * Peak, 1, 2 * Peak / delta, 4 * steepest / (delta * delta)];

        var norms = OnALine(delta).DerivativeNorms(radius: 1);

        Assert.Equal(expected.Length, norms.Count);
        for (int n = 0; n < expected.Length; n++)
            Check.Close(expected[n], norms[n], 0.01, what: $"order {n}");
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.01)]
    [InlineData(0.3)]
    public void AShiftWidensThePeakByTwiceItself(double shift)
    {
        const double Delta = 0.01;
        double norm = OnALine(Delta).DerivativeNorms(radius: 1, shift)[1];
        Check.Close(1 + 2 * shift * Peak / Delta, norm, 0.01);
    }

    // For r⁶/6, which an order-6 mollifier keeps, ∂₁K = x r⁴. Its derivatives are r⁴ + 4x²r²,
    // 12xr² + 8x³ and 12r² + 48x². Here they are integrated by hand over the unit ball.
    [Theory]
    [InlineData(2, 4.0 / 7, Math.PI, 208.0 / 15, 18 * Math.PI)]
    [InlineData(3, Math.PI / 4, 4 * Math.PI / 3, 16 * Math.PI / 3, 112 * Math.PI / 5)]
    public void APolynomialHasItsExactNorms(int dimension, params double[] expected)
    {
        var norms = Kernels
            .Power(6)
            .Mollify(Mollifiers.OfOrder(6), 0.01, dimension)
            .DerivativeNorms(1);
        for (int n = 0; n < expected.Length; n++)
            Check.Close(expected[n], norms[n], 0.01, what: $"order {n}");
    }

    [Fact]
    public void BadLengthsAreRefused()
    {
        Check.Refused(() => OnALine(0.1).DerivativeNorms(radius: 0), "radius");
        Check.Refused(() => OnALine(0.1).DerivativeNorms(1, shift: -1), "shift");
    }

    private static MollifiedKernel OnALine(double delta) =>
        Kernels.Newtonian().Mollify(Mollifiers.Gaussian(), delta, dimension: 1);
}
