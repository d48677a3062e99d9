using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace BlobNotebooks.Views;

/// <summary>Formulas as plain HTML, which every notebook viewer shows without scripts.</summary>
internal static partial class Notation
{
    private const string R = "<i>r</i>";

    /// <summary>
    /// Raises what follows ^ in the library's own names, as in L^2 and W^(1,∞), and lowers a ball's
    /// radius.
    /// </summary>
    public static string Scripts(
        string text,
        Func<string, string> escape,
        Func<string, string> raise,
        Func<string, string> lower
    )
    {
        var result = new StringBuilder();
        int done = 0;
        foreach (Match script in Script().Matches(text))
        {
            result
                .Append(escape(text[done..script.Index]))
                .Append(
                    (script.Value[0] == '^' ? raise : lower)(
                        escape(script.Groups[1].Value.Replace('-', '−'))
                    )
                );
            done = script.Index + script.Length;
        }

        return result.Append(escape(text[done..])).ToString();
    }

    /// <summary>The same for HTML, or for Plotly's subset of it.</summary>
    public static string Scripts(string text, Func<string, string> escape) =>
        Scripts(text, escape, up => $"<sup>{up}</sup>", down => $"<sub>{down}</sub>");

    public static string Kernel(InteractionKernel kernel, int? dimension) =>
        Sum(
            kernel.Terms.Select(t =>
                (
                    t.Factor,
                    t.Term switch
                    {
                        NewtonianTerm => dimension switch
                        {
                            1 => $"{R}/2",
                            2 => $"(log {R})/2π",
                            3 => $"(−1/4π{R})",
                            _ => $"<i>N</i>({R})",
                        },
                        PowerTerm { Exponent: 0 } => $"log {R}",
                        PowerTerm { Exponent: var a } =>
                            $"{R}<sup>{Number(a)}</sup>/{(a < 0 ? $"({Number(a)})" : Number(a))}",
                        ExponentialTerm { Length: var l } => $"e<sup>−{R}{Over(l)}</sup>",
                        GaussianTerm { Length: var l } => $"e<sup>−{R}²{Over(l * l)}</sup>",
                        _ => $"{WebUtility.HtmlEncode(t.Term.UserName)}({R})",
                    }
                )
            )
        );

    /// <summary>ψ in one dimension if it is a short sum of Gaussians; otherwise null.</summary>
    public static string? Gaussians(Blob blob)
    {
        string peak = blob.Dimension switch
        {
            1 => "√π",
            2 => "π",
            _ => "π<sup>3/2</sup>",
        };
        var terms = blob.Terms.Select(t =>
            (
                t.Weight / Geometry.Power(t.Width, blob.Dimension),
                $"e<sup>−{R}²{Over(t.Width * t.Width)}</sup>"
            )
        );
        return blob is { Shape: GaussianShape, Terms.Count: <= 5 }
            ? $"({Sum(terms, Fraction)}) / {peak}"
            : null;
    }

    public static string Number(double value, int digits = 6) =>
        Text.Short(value, digits).Split('e') switch
        {
            [var mantissa, var exponent] =>
                $"{mantissa}×10<sup>{Text.Exact(int.Parse(exponent, System.Globalization.CultureInfo.InvariantCulture))}</sup>".Replace(
                    '-',
                    '−'
                ),
            var plain => plain[0]
                .Replace('-', '−')
                .Replace("Infinity", "∞", StringComparison.Ordinal),
        };

    private static string Over(double divisor) =>
        Math.Abs(divisor - 1) < 1e-12 ? "" : $"/{Number(divisor)}";

    private static string Fraction(double value) =>
        Enumerable
            .Range(1, 400)
            .FirstOrDefault(n => Math.Abs(value * n - Math.Round(value * n)) < 1e-11 * value * n)
            is > 1
                and var d
            ? Text.Of($"({Math.Round(value * d)}/{d})")
            : Number(value);

    private static string Sum(
        IEnumerable<(double Factor, string Term)> terms,
        Func<double, string>? number = null
    ) =>
        string.Concat(
            terms
                .Select(
                    (t, k) =>
                        (
                            t.Factor < 0 ? (k == 0 ? "−" : " − ")
                            : k == 0 ? ""
                            : " + "
                        )
                        + (
                            Math.Abs(Math.Abs(t.Factor) - 1) < 1e-12
                                ? ""
                                : (number?.Invoke(Math.Abs(t.Factor)) ?? Number(Math.Abs(t.Factor)))
                                    + " "
                        )
                        + t.Term
                )
                .DefaultIfEmpty("0")
        );

    [GeneratedRegex(
        @"(?<=\b[LWChr]|\))\^(?:\((?<1>[^()]*)\)|(?<1>-?\d+(?:\.\d+)?|∞|q))|(?<=\b[BW])_(?<1>\d+(?:\.\d+)?)"
    )]
    private static partial Regex Script();
}
