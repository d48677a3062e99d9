using System.Net;
using static BlobNotebooks.Views.Tests.Samples;

namespace BlobNotebooks.Views.Tests;

public class DisplayTests
{
    private static object[] Named(string name)
    {
        InteractionKernel kernel = Kernels.Custom(name, r => r * r, r => 2 * r);
        InitialDensity density = Densities.Radial(_ => 1, 1, name);
        return
        [
            kernel,
            density,
            Line.WithKernel(kernel).WithInitialDensity(density),
            Mollifiers.Custom(1, r => Math.Exp(-r * r), name: name),
            Blobs.Named(name),
            ConvergenceTable.SideBySide(Blobs.Named(name), Bare),
            Claim.Below(name, name, 1.5, -0.5).KnownToFail(name),
        ];
    }

    [Fact]
    public void NamesStayText() => Assert.All(Named(Hostile).Select(Displays.ToHtml), html =>
        {
            Assert.DoesNotContain("</script>", html, StringComparison.Ordinal);
            Assert.Contains(WebUtility.HtmlEncode(Hostile), html, StringComparison.Ordinal);
        });

    [Fact]
    public void DisplaysIgnoreTheCulture()
    {
        object[] values =
        [
            .. Named("a"),
            Disc,
            Disc.Final,
            Stopped,
            Mollifiers.OfOrder(6),
            Kernels.PowerLaw(1.5, -0.5),
            Line.Hypotheses(0.5),
        ];
        AssertSameInEveryCulture(() => string.Concat(values.Select(Displays.ToHtml)));
    }

    [Fact]
    public void ALongRunHasAShortDisplay() =>
        Assert.InRange(
            Displays.ToHtml(Contracting(2, 0.1).Run(Times.UpTo(1, 200))).Length,
            1,
            3000
        );

    [Fact]
    public void AStoppedRunAndAnUndefinedDensityAreSaidToBeSo()
    {
        string html = Displays.ToHtml(Stopped);
        Assert.Contains("Stopped by a collision", html, StringComparison.Ordinal);
        Assert.Contains("undefined", html, StringComparison.Ordinal);
    }

    [Fact]
    public void AKernelShowsItsSignsAndFactors() =>
        Assert.Equal(
            "2 e<sup>−<i>r</i></sup> − 3 e<sup>−<i>r</i>/4</sup>",
            Notation.Kernel(Kernels.Morse(2, 1, 3, 4), null)
        );

    [Fact]
    public void AMollifierShowsItsGaussians() =>
        Assert.Contains(
            "((4/3) e<sup>−<i>r</i>²</sup> − (1/6) e<sup>−<i>r</i>²/4</sup>) / √π",
            Displays.ToHtml(Mollifiers.OfOrder(4)),
            StringComparison.Ordinal
        );
}
