namespace BlobNotebooks;

internal sealed class TreeMethod(RadialProfile profile, double tolerance, Team team, bool isForced, bool? isWide = null)
    : ISumMethod
{
    public TreePlan? plan;
    private TreeSum? sum;

    public SummationMethod Name => SummationMethod.Tree;

    public Quote QuoteFor(SumRequest request, double costToBeat)
    {
        if (!isForced) return Quote.TooDear;
        plan ??= new(profile, tolerance, team);
        plan.Make(request);
        return new(plan.PairCost);
    }

    public void Evaluate(SumRequest request, double[] sums)
    {
        sum ??= TreeSum.For(profile, plan!, team, isWide ?? WideLanes.IsSupported);
        sum.Evaluate(request, sums);
    }
}
