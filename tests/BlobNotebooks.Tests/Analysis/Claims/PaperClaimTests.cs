namespace BlobNotebooks.Tests;

public class PaperClaimTests
{
    private static readonly Claim Met = Claim.Below("It is small.", "size", 1, 2);
    private static readonly Claim Missed = Claim.Below("It is tiny.", "size", 1, 0.5);

    [Fact]
    public void TheWorstCheckThatFailsGivesTheVerdict()
    {
        static PaperVerdict? Of(params Claim[] checks) =>
            Claims.Check(Claim.InPaper("Figure 1", "It is.", checks))[0].Verdict;
        Assert.Equal(PaperVerdict.Reproduced, Of(Met, Met));
        Assert.Equal(PaperVerdict.Reproduced, Of(Met, Missed.ReadLiterally("Loose.")));
        Assert.Equal(PaperVerdict.ReproducedAfterMisprint, Of(Missed.Misprinted("A slip."), Met));
        Assert.Equal(
            PaperVerdict.DependsOnSettings,
            Of(Missed.Misprinted("A slip."), Met, Missed.UnderOtherSettings("The grid."))
        );
        Assert.Equal(
            PaperVerdict.NotReproduced,
            Of(Met, Missed.UnderOtherSettings("The grid."), Missed.KnownToFail("It is not."))
        );
        Assert.Null(Met.Verdict);
    }

    [Fact]
    public void AnyCheckWhoseOutcomeChangesFailsTheNotebook()
    {
        var broken = Assert.Throws<VerdictChangedException>(() =>
            Claims.Check(Claim.InPaper("Figure 1", "It is.", Met, Missed))
        );
        Assert.Equal(PaperVerdict.NotReproduced, broken.Claims[0].Verdict);
        Assert.Contains("It is tiny.", broken.Message, StringComparison.Ordinal);
        Assert.Throws<VerdictChangedException>(() =>
            Claims.Check(Claim.InPaper("Figure 1", "It is.", Met, Met.Misprinted("A slip.")))
        );
    }

    [Fact]
    public void AnExcuseAloneIsNoVerdict()
    {
        Check.Refused(
            () => Claim.InPaper("Figure 1", "It is.", Missed.Misprinted("A slip.")),
            "expected to hold"
        );
        Check.Refused(() => Claim.InPaper("Figure 1", "It is."), "one or more checks");
        Check.Refused(
            () => Claim.InPaper("Figure 1", "It is.", Met).KnownToFail("It is not."),
            "mark the check"
        );
    }
}
