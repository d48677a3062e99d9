namespace BlobNotebooks.Tests;

public class NumericsTests
{
    [Fact]
    public void QuadratureFindsAKinkThatItIsNotToldOf()
    {
        // ∫ |x − a| dx over [0, 1] is (a² + (1 − a)²) / 2.
        const double a = 0.3;
        double integral = Quadrature.Integrate(x => Math.Abs(x - a), [0, 1]);
        Assert.Equal((a * a + (1 - a) * (1 - a)) / 2, integral, 1e-13);
    }

    [Fact]
    public void QuadratureAddsItsPanels() =>
        Assert.Equal(
            Math.Sqrt(Math.PI),
            Quadrature.Integrate(x => Math.Exp(-x * x), [-8, -1, 8]),
            1e-13
        );

    [Fact]
    public void ACompensatedSumKeepsTermsThatAPlainSumLoses()
    {
        // 1 + 2⁻⁶⁰ rounds to 1, but 1024 such terms make 2⁻⁵⁰.
        var sum = new CompensatedSum();
        sum.Add(1);
        for (int k = 0; k < 1024; k++)
            sum.Add(Math.ScaleB(1, -60));
        Assert.Equal(1 + Math.ScaleB(1, -50), sum.Value);
    }

    [Fact]
    public void ExpM1KeepsItsDigitsNearZero()
    {
        const double x = 1e-10;
        Assert.Equal(1 + x / 2, Geometry.ExpM1(x) / x, 1e-15);
    }
}
