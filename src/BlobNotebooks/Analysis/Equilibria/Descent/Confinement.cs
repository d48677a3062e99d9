using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// Tests whether anything holds a slow cloud where it is. One that spreads or drifts off for ever
/// also gets as slow as one likes, but is not pulled back from further on.
/// </summary>
internal sealed class Confinement(
    Settings settings,
    FieldAtInstant field,
    ParticleState start,
    DescentPoint point
)
{
    // A radius or a way below this share of the coordinates is rounding.
    private const double Rounding = 1e-12;

    // Of the residual. A slower drift may be the error of the sums.
    private const double LeastDrift = 1e-4;

    // How much further on, as shares of the cloud's radius or of the way that it has come. One
    // stops short of a pole that is close by. The last looks back: a cloud that is pushed away on
    // both sides stands on a saddle.
    private static readonly double[] Shares = [0.01, 0.1, 1, 1e-5, -0.01];

    private readonly Moments moments = new(
        [.. start.Masses, .. new double[start.TracerCount]],
        start.Dimension,
        settings.Box
    );

    // A velocity or a displacement has an ordinary mean, even in a periodic box.
    private readonly Moments ofVectors = new(
        [.. start.Masses, .. new double[start.TracerCount]],
        start.Dimension
    );

    /// <summary>
    /// Whether an enlarged cloud draws together again, and the speed of that over the enlargement.
    /// </summary>
    public (bool IsHeld, double Speed) AgainstSpreading()
    {
        (bool isHeld, double speed) = PullBack(moments.Arms(point.Position));
        return (isHeld || IsBounded, speed);
    }

    private bool IsBounded =>
        settings.Domain is { } domain && double.IsFinite(domain.LongestSide(start.Dimension));

    /// <summary>
    /// Whether the centre of mass goes on the way that it has come, and is not stopped.
    /// </summary>
    public bool IsDriftingOff()
    {
        // Kernels and diffusion leave the centre of mass where it is.
        bool isPushed =
            settings.InnerTerms.Any(term => term is ExternalPotential) || settings.UsersTerms.Any();
        if (!isPushed || IsBounded)
            return false;
        double[] drift = MeanOf(point.Velocity);
        double speed = moments.RootMeanSquare(drift);
        if (speed <= LeastDrift * moments.RootMeanSquare(point.Velocity))
            return false;
        double way = moments.Dot(drift, Sum(point.Position, -1, start.Values)) / speed;
        double length = Math.Max(way, moments.RootMeanSquare(moments.Arms(point.Position)));
        return way > 0 && !PullBack(Product(length / speed, drift)).IsHeld;
    }

    private double[] MeanOf(double[] vectors) => Sum(vectors, -1, ofVectors.Arms(vectors));

    private (bool IsHeld, double Speed) PullBack(double[] move)
    {
        double length = moments.RootMeanSquare(move);
        if (length <= Rounding * Largest(point.Position))
            return (true, 0);
        double onwardAtRest = moments.Dot(move, point.Velocity) / length;
        foreach (double share in Shares)
        {
            double onward = OnwardSpeed(move, share) / length;
            if (!double.IsFinite(onward))
                return (true, 0);
            if (onward < 0)
                return (true, (onwardAtRest - onward) / Math.Abs(share));
        }

        return (false, 0);
    }

    // Times the length of the move. It is NaN beyond a barrier, where the energy has no value.
    private double OnwardSpeed(double[] move, double share)
    {
        try
        {
            double[] position = Sum(point.Position, share, move);
            double speed = moments.Dot(move, field.Velocity(position));
            return speed < 0 || double.IsFinite(field.Energy(position)) ? speed : double.NaN;
        }
        catch (FunctionFailure)
        {
            return double.NaN;
        }
    }
}
