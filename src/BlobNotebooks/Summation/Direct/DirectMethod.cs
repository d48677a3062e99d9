namespace BlobNotebooks;

/// <summary>The direct sum as a way of summing. It takes any cloud.</summary>
internal sealed class DirectMethod(RadialProfile profile, Team team) : ISumMethod
{
    // Nanoseconds for a pair within the profile's reach, and for a Newtonian pair beyond it.
    private const double NearPair = 0.8;
    private const double NearPairInSpace = 1.1;
    private const double ClosedFormPair = 0.45;
    private const double FarPair = 0.3;
    private const double FarPairInSpace = 0.55;

    // Sorting a point, and the short loops about it.
    private const double Point = 150;

    private DirectSum? sum;

    public SummationMethod Name => SummationMethod.Direct;

    public Quote QuoteFor(SumRequest request, double costToBeat)
    {
        double nearShare = NearShare(request.Box);
        double fromTable = profile.Dimension == 3 ? NearPairInSpace : NearPair;
        double near = profile.ClosedForm == ClosedForm.None ? fromTable : ClosedFormPair;
        double newtonian = profile.Dimension == 3 ? FarPairInSpace : FarPair;
        double far = profile.Beyond == FarField.Zero ? 0 : newtonian;
        double perPair = near * nearShare + far * (1 - nearShare);
        return new(request.Count * Point + request.Pairs * perPair);
    }

    public void Evaluate(SumRequest request, double[] sums)
    {
        sum ??= new(profile, team);
        sum.Evaluate(
            request.Positions,
            request.Masses,
            request.Count,
            sums,
            request.IsForTargetsOnly
        );
    }

    // The share of pairs within the profile's reach, were the cloud to fill its box evenly.
    private double NearShare(Box box)
    {
        if (profile.Reach == 0)
            return 0;

        double share = 1;
        for (int axis = 0; axis < profile.Dimension; axis++)
            share *= Math.Min(1, 3 * profile.Reach / (box.Size[axis] + profile.Delta));
        return share;
    }
}
