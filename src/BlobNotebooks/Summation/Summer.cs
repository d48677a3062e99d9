using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>Evaluates a profile's sums by the method that was asked for. One thread uses it at a time.</summary>
internal sealed class Summer(RadialProfile profile, Team team)
{
    // Squared distances stay finite within this.
    private const double FarthestCoordinate = 1e100;

    private readonly DirectSum direct = new(profile, team);

    public int DirectEvaluations { get; private set; }

    /// <summary>
    /// The sums at count points stored as [axis * count + i], of which the first have masses. They are written in the
    /// same way, with the scalar sum as one more axis. Points that are not finite give NaN, which fails a trial step.
    /// </summary>
    public void Evaluate(double[] positions, double[] masses, int count, double[] sums, bool isForTargetsOnly = false)
    {
        Box box = Box.Around(positions, profile.Dimension, count);
        if (!Vector256.LessThanAll(Vector256.Abs(box.Low) + Vector256.Abs(box.High), Vector256.Create(FarthestCoordinate)))
        {
            Array.Fill(sums, double.NaN);
            return;
        }

        DirectEvaluations++;
        direct.Evaluate(positions, masses, count, sums, isForTargetsOnly);
    }
}
