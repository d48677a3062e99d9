namespace BlobNotebooks.Tests;

public class NormTests
{
    // The differences of (3, −4) extended by zero are 3, −7 and 4, over h = ½.
    [Theory]
    [InlineData(1, 3.5, 17.5)]
    [InlineData(2, 12.5, 160.5)]
    [InlineData(3, 45.5, 1781.5)]
    public void PowersOfTheNormsAreThoseWorkedByHand(double p, double plain, double withDifferences)
    {
        var u = GridFunction.FromValues([3, -4], 0.5);
        Check.Close(
            [plain, withDifferences],
            [Math.Pow(Norms.Lp(p).Of(u), p), Math.Pow(Norms.Sobolev(p).Of(u), p)],
            1e-14
        );
    }

    [Fact]
    public void HighPowersNeitherOverflowNorUnderflow()
    {
        Check.Close(4e200, Norms.Lp(1000).Of(GridFunction.FromValues([3e200, -4e200], 1)), 1e-14);
        Check.Close(
            7e-200,
            Norms
                .Sobolev(double.PositiveInfinity)
                .Of(GridFunction.FromValues([3e-200, -4e-200], 1)),
            1e-14
        );
    }

    [Fact]
    public void TheBallIsOpen() =>
        Assert.Equal(69, Norms.Lp(1).OnBall(5).Of(GridFunction.Sample(_ => 1, 2, 1, 6)));
}
