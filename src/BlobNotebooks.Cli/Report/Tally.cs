namespace BlobNotebooks.Cli;

/// <summary>
/// Counts claims: the paper's by their verdicts, and the notebooks' own apart from them.
/// </summary>
internal sealed class Tally
{
    // With more than this share of its claims not reproduced, a paper reproduces only in part.
    private const double MostExceptions = 0.1;

    public Tally(IEnumerable<Claim> claims)
    {
        Claim[] all = [.. claims];
        Own = [.. all.Where(claim => claim.Source is null)];

        // A claim that two notebooks test is counted once, with the worse verdict.
        var sameClaims = all.Where(claim => claim.Source is not null)
            .GroupBy(claim => (claim.Source, claim.Statement));
        Papers = [.. sameClaims.Select(same => same.MaxBy(claim => claim.Verdict)!)];
    }

    public IReadOnlyList<Claim> Papers { get; }

    public IReadOnlyList<Claim> Own { get; }

    /// <summary>One sentence on whether the paper reproduces.</summary>
    public string Answer =>
        With(PaperVerdict.NotReproduced) switch
        {
            0 => "The paper reproduces.",
            var failed when failed > MostExceptions * Papers.Count =>
                "The paper reproduces only in part.",
            1 => "The paper reproduces, with one exception.",
            var failed => $"The paper reproduces, with {Text.Count(failed)} exceptions.",
        };

    /// <summary>Such as "5 checks of our own: 4 hold, 1 does not".</summary>
    public string OfOwn
    {
        get
        {
            int held = Own.Count(claim => claim.Holds);
            int failed = Own.Count - held;
            string text = $"{Count(Own.Count, "check")} of our own: ";
            text += $"{Text.Count(held)} {(held == 1 ? "holds" : "hold")}";
            if (failed > 0)
                text += $", {Text.Count(failed)} {(failed == 1 ? "does" : "do")} not";
            return text;
        }
    }

    /// <summary>Such as "3 claims of the paper: 2 reproduced, 1 not reproduced".</summary>
    public string OfPaper =>
        $"{Count(Papers.Count, "claim")} of the paper: "
        + string.Join(
            ", ",
            Enum.GetValues<PaperVerdict>()
                .Where(verdict => With(verdict) > 0)
                .Select(verdict => $"{Text.Count(With(verdict))} {Claim.Words(verdict)}")
        );

    public static string Count(int count, string noun) =>
        $"{Text.Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public int With(PaperVerdict verdict) => Papers.Count(claim => claim.Verdict == verdict);

    public override string ToString()
    {
        List<string> parts = [];
        if (Papers.Count > 0)
            parts.Add(OfPaper);
        if (Own.Count > 0)
            parts.Add(OfOwn);
        return string.Join("; ", parts);
    }
}
