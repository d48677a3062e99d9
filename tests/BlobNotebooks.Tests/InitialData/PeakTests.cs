namespace BlobNotebooks.Tests;

public class PeakTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(0.3)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void ARadialProfileMayPeakAtAJump(double jump)
    {
        InitialDensity density = Densities.Radial(r => r < jump ? 2 + r : 1, radius: 1);
        Assert.Equal(2 + jump, density.Peak(2), tolerance: 1e-12);
    }
}
