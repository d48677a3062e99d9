namespace BlobNotebooks.Views;

/// <summary>Text that LaTeX prints as it is, with no package beyond the kernel.</summary>
internal static class LatexText
{
    private const string GreekLetters = "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩ";

    private const string NamesOfGreekLetters =
        "alpha beta gamma delta varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau "
        + "phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega";

    private static readonly Dictionary<char, string> GreekNames = GreekLetters
        .Zip(NamesOfGreekLetters.Split(' '))
        .ToDictionary();

    public static string Escape(string text)
    {
        // Two hyphens would join into a dash.
        bool IsSecondHyphen(int k) => k > 0 && text[k - 1] == '-' && text[k] == '-';
        return string.Concat(
            text.Select((letter, k) => IsSecondHyphen(k) ? "{}-" : Escape(letter))
        );
    }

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
            _ when GreekNames.TryGetValue(letter, out string? name) => $@"$\{name}$",
            _ => char.IsControl(letter) ? " " : $"{letter}",
        };
}
