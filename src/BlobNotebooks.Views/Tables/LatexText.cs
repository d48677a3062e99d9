namespace BlobNotebooks.Views;

/// <summary>Text that LaTeX prints as it is, with no package beyond the kernel.</summary>
internal static class LatexText
{
    private const string GreekLetters = "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩ";

    private static readonly string[] GreekNames =
        "alpha beta gamma delta varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega".Split(
            ' '
        );

    public static string Escape(string text) =>
        // Two hyphens would join into a dash.
        string.Concat(
            text.Select(
                (letter, k) => letter == '-' && k > 0 && text[k - 1] == '-' ? "{}-" : Escape(letter)
            )
        );

    /// <summary>The library's own sentences, in which exponents are raised.</summary>
    public static string Prose(string text) =>
        Notation.Scripts(
            text,
            Escape,
            up => $@"\textsuperscript{{{up}}}",
            down => $@"\textsubscript{{{down}}}"
        );

    private static string Escape(char letter) =>
        letter switch
        {
            '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{letter}",
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '<' or '>' or '|' => $"${letter}$",
            '"' => "''",
            '−' => "$-$",
            '†' => @"\dag{}",
            '∞' => @"$\infty$",
            '≤' => @"$\le$",
            '≥' => @"$\ge$",
            '≈' => @"$\approx$",
            '≠' => @"$\ne$",
            '√' => @"$\surd$",
            '∇' => @"$\nabla$",
            '∂' => @"$\partial$",
            '∗' => "$*$",
            '′' => "$'$",
            '`' => @"\textasciigrave{}",
            '⁻' => "$^-$",
            '⁰' or (>= '⁴' and <= '⁹') => $"$^{(char)(letter - '⁰' + '0')}$",
            >= '₀' and <= '₉' => $"$_{(char)(letter - '₀' + '0')}$",
            _ when GreekLetters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var k =>
                $@"$\{GreekNames[k]}$",
            _ => char.IsControl(letter) ? " " : $"{letter}",
        };
}
