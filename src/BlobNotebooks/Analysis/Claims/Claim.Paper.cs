namespace BlobNotebooks;

// A claim that a paper makes: one statement, counted once, with every check that bears on it.
public sealed partial class Claim
{
    private IReadOnlyList<Claim>? parts;

    /// <summary>
    /// Where the paper makes this claim, such as "Figure 4"; null if the claim is the notebook's
    /// own.
    /// </summary>
    public string? Source { get; private set; }

    /// <summary>
    /// The measurements behind the claim: those given to <see cref="InPaper"/>, or else the claim
    /// itself.
    /// </summary>
    public IReadOnlyList<Claim> Checks => parts ??= [this];

    /// <summary>
    /// This run's verdict on a claim of the paper, which follows from its checks; null for the
    /// notebook's own.
    /// </summary>
    public PaperVerdict? Verdict => Source is null ? null : Checks.Max(VerdictOf);

    /// <summary>Whether the claim holds as the paper means it, but not word for word.</summary>
    internal bool IsLooselyWorded =>
        Checks.Any(check => check is { Holds: false, Failure: FailureKind.LooseWording });

    /// <summary>The verdict in a few words.</summary>
    internal string VerdictWords =>
        Verdict switch
        {
            null => Holds ? "holds" : "does not hold",
            PaperVerdict.Reproduced when IsLooselyWorded => "reproduced, but loosely worded",
            { } verdict => Words(verdict),
        };

    private FailureKind Failure { get; set; }

    /// <summary>
    /// A claim that a paper makes. It is reproduced if all its checks hold. Otherwise the worst of
    /// those that fail decides: see <see cref="Misprinted"/>, <see cref="UnderOtherSettings"/> and
    /// <see cref="KnownToFail"/>.
    /// </summary>
    /// <param name="source">The paper's section or figure.</param>
    /// <param name="statement">What the paper says.</param>
    /// <param name="checks">
    /// Every measurement that bears on it. The first gives <see cref="Measured"/> and
    /// <see cref="Criterion"/>.
    /// </param>
    public static Claim InPaper(string source, string statement, params IEnumerable<Claim> checks)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(source);
        ArgumentNullException.ThrowIfNull(checks);
        Claim[] all = [.. checks];
        if (all.Length == 0 || all.Any(check => check is not { Source: null }))
        {
            throw new ArgumentException(
                "A claim of the paper needs one or more checks from Claim.Near, Below or Above.",
                nameof(checks)
            );
        }

        // An excuse is no verdict by itself: the claim must be seen to hold in its right form.
        bool hasExcuse = all.Any(check => check.Failure != FailureKind.Real);
        if (hasExcuse && all.All(check => check.FailureEvidence is not null))
        {
            throw new ArgumentException(
                $"\"{statement}\" needs a check that is expected to hold, "
                    + "beside the one that is excused.",
                nameof(checks)
            );
        }

        Claim first = all[0];
        string[] evidence =
        [
            .. all.Select(check => check.FailureEvidence).OfType<string>().Distinct(),
        ];
        bool holds = all.Max(VerdictOf) != PaperVerdict.NotReproduced;
        string? joined = evidence.Length == 0 ? null : string.Join(' ', evidence);
        return new(
            statement,
            first.Quantity,
            first.Measured,
            first.Criterion,
            holds,
            first.resolution,
            joined
        )
        {
            Source = source,
            parts = Array.AsReadOnly(all),
        };
    }

    /// <summary>
    /// Records that this check fails because it follows a misprint. Another check must hold with
    /// that corrected.
    /// </summary>
    /// <param name="evidence">What is printed, and what is meant.</param>
    public Claim Misprinted(string evidence) => ExpectedToFail(FailureKind.Misprint, evidence);

    /// <summary>
    /// Records that this check fails because it takes the paper too literally. Another must hold as
    /// the paper is meant.
    /// </summary>
    /// <param name="evidence">What is said, and what is meant.</param>
    public Claim ReadLiterally(string evidence) =>
        ExpectedToFail(FailureKind.LooseWording, evidence);

    /// <summary>
    /// Records that this check fails for one choice of settings that the paper leaves out. Another
    /// must hold for a second choice.
    /// </summary>
    /// <param name="evidence">Which settings, and what they change.</param>
    public Claim UnderOtherSettings(string evidence) =>
        ExpectedToFail(FailureKind.OtherSettings, evidence);

    internal static string Words(PaperVerdict verdict) =>
        verdict switch
        {
            PaperVerdict.Reproduced => "reproduced",
            PaperVerdict.ReproducedAfterMisprint => "reproduced after a misprint",
            PaperVerdict.DependsOnSettings => "depends on settings that the paper leaves out",
            _ => "not reproduced",
        };

    private static PaperVerdict VerdictOf(Claim check) =>
        check switch
        {
            { Holds: true } or { Failure: FailureKind.LooseWording } => PaperVerdict.Reproduced,
            { Failure: FailureKind.Misprint } => PaperVerdict.ReproducedAfterMisprint,
            { Failure: FailureKind.OtherSettings } => PaperVerdict.DependsOnSettings,
            _ => PaperVerdict.NotReproduced,
        };

    private Claim ExpectedToFail(FailureKind kind, string evidence)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(evidence);
        if (Source is not null)
        {
            throw new InvalidOperationException(
                "A claim of the paper takes its verdict from its checks: mark the check that fails."
            );
        }

        return new(Statement, Quantity, Measured, Criterion, Holds, resolution, evidence)
        {
            Failure = kind,
        };
    }
}
