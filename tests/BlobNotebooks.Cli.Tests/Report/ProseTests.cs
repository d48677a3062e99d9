using System.Net;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Cli.Tests;

public class ProseTests
{
    private static string Html(string markdown) =>
        new Prose(link => link.Url, Assert.Fail).ToHtml(markdown);

    [Theory]
    [InlineData("the $n$th of $a_1 * b_2 * c$", "n", "a_1 * b_2 * c")]
    [InlineData("| $|x|$ |\n|---|\n| $a<b$ |", "|x|", "a<b")]
    [InlineData(
        "so\n$$\\begin{aligned}a&=1\\\\\n-b&=2\\end{aligned}$$",
        "\\begin{aligned}a&=1\\\\\n-b&=2\\end{aligned}"
    )]
    [InlineData("\\begin{align*}a&=1\\end{align*}", "\\begin{align*}a&=1\\end{align*}")]
    [InlineData("`$code$`, \\$1, \\$2 and $x$", "x")]
    [InlineData("```\n$\"{a}\" + $\"{b}\"\n\n```\n$y$", "y")]
    [InlineData("costs $1\n\nor $2")]
    public void FindsTheFormulasThatJupyterDoes(string markdown, params string[] formulas) =>
        Assert.Equal(
            formulas,
            Regex
                .Matches(Html(markdown), "aria-label=\"([^\"]*)\"")
                .Select(found => WebUtility.HtmlDecode(found.Groups[1].Value))
        );

    [Fact]
    public void TheMarkOfAFormulaInTheTextIsNotTakenForOne() =>
        Assert.Contains("5", Html("\uE0005\uE001"));

    [Fact]
    public void MarkdownThatIsNestedTooDeeplyIsNamedAndShownAsWritten()
    {
        List<string> faults = [];
        string html = new Prose(link => link.Url, faults.Add).ToHtml(new string('>', 500) + " a");

        Assert.Contains("nested too deeply", Assert.Single(faults));
        Assert.Contains("&gt;&gt; a", html);
    }

    [Fact]
    public void DollarsInAttributesAndIndentedCodeStayText()
    {
        Assert.Contains("alt=\"$a&lt;b$\"", Html("![$a<b$](x.png)"));
        Assert.Contains("<code>echo $A $B", Html("    echo $A $B"));
    }

    [TypesettingFact]
    public void AFractionHasItsNumeratorAboveItsDenominator()
    {
        var height = Regex
            .Matches(Html("$$\\frac{a}{b}$$"), "y=\"([0-9]+)[^>]*>(.)</text>")
            .ToDictionary(
                found => found.Groups[2].Value,
                found =>
                    int.Parse(
                        found.Groups[1].Value,
                        System.Globalization.CultureInfo.InvariantCulture
                    )
            );

        Assert.True(height["a"] + 100 < height["b"]);
    }

    [TypesettingFact]
    public void EveryFaceInAFormulaIsATrueTypeFileOfTheReport()
    {
        var faces = Regex.Matches(
            Html(@"$$\left(\sum_j \mathbb{R} \mathcal{L} \boldsymbol{x} \mathbf{v} \rho\right)$$"),
            "font-family=\"([^,]*)"
        );

        Assert.True(faces.DistinctBy(face => face.Value).Count() >= 6);
        Assert.All(faces, face =>
            Assert.Equal([0, 1, 0, 0], MathFonts.Faces[face.Groups[1].Value][..4])
        );
    }
}
