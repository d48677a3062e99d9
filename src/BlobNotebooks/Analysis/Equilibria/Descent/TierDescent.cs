using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>The coordinates of all points, and their velocities.</summary>
internal sealed record DescentPoint(double[] Position, double[] Velocity);

/// <summary>Quasi-Newton steps down the energy, which move the points of one tier.</summary>
/// <param name="field">The velocity.</param>
/// <param name="tier">What moves.</param>
/// <param name="start">The points at the start of the whole search.</param>
/// <param name="size">The size of the cloud then.</param>
/// <param name="order">What keeps points from crossing, if anything must.</param>
/// <param name="watch">What keeps the energy from rising.</param>
internal sealed class TierDescent(
    FieldAtInstant field,
    MassTier tier,
    ParticleState start,
    double size,
    OrderOnLine? order,
    EnergyWatch watch
)
{
    // The first trial moves no point by more than this share of the cloud's size.
    private const double FirstMove = 1e-3;

    // No step moves a coordinate by more than this share of the cloud's size or, if that is more,
    // of the way that the tier has come.
    private const double LongestMove = 0.3;

    private const double Rounding = 1e-15;

    private CurvatureMemory memory = new();

    /// <summary>The time scale of the softest step so far; null before the first.</summary>
    public double? LongestTimeScale { get; private set; }

    /// <summary>The root mean square of the distance that the tier has come.</summary>
    public double Travel(DescentPoint point) =>
        Norm(tier.Scaled(Sum(point.Position, -1, start.Values)));

    /// <summary>Forgets what it has learnt.</summary>
    public void Restart() => memory = new();

    /// <summary>
    /// The next point, or null if none was found. It then forgets what it has learnt.
    /// </summary>
    public DescentPoint? Step(DescentPoint from)
    {
        double[] force = tier.Scaled(from.Velocity);
        double length = Math.Max(size, Travel(from));
        double timeScale = memory.TimeScale
            ?? FirstMove * length / Largest(Product(tier.InverseScales, force));
        double[] move = Product(tier.InverseScales, memory.StepFor(force, timeScale));

        // Each is cut by itself, so that one light or crowded particle does not hold up the rest.
        double reach = LongestMove * length;
        foreach (ref double component in move.AsSpan())
            component = Math.Clamp(component, -reach, reach);

        WallHold? hold = WallHold.At(from, field, start);
        bool endsAtWall = hold?.Confine(move) == true;
        double longest = endsAtWall ? 1 : reach / Largest(move);
        longest = Math.Min(longest, order?.Longest(from.Position, move) ?? longest);
        DescentPoint? to = Along(move, from, longest, hold);
        if (to is null || IsLostInRounding(from, to))
        {
            Restart();
            return null;
        }

        // The jump in the force where a point meets a wall is no curvature.
        double[] step = tier.Scaled(Sum(to.Position, -1, from.Position));
        double[] fall = Sum(force, -1, tier.Scaled(to.Velocity));
        hold = WallHold.At(to, field, start);
        hold?.MakeTangent(step);
        hold?.MakeTangent(fall);
        memory.Learn(step, fall);
        if (memory.TimeScale is { } latest)
            LongestTimeScale = Math.Max(latest, LongestTimeScale ?? 0);
        return to;
    }

    private static bool IsLostInRounding(DescentPoint from, DescentPoint to) =>
        Largest(Sum(to.Position, -1, from.Position)) <= Rounding * Largest(from.Position);

    private DescentPoint? Along(double[] move, DescentPoint from, double longest, WallHold? hold)
    {
        // The energy falls along the move at the rate Σ mᵢ vᵢ·moveᵢ.
        double[] weightedMove = tier.Scaled(tier.Scaled(move));
        double firstFall = Dot(weightedMove, from.Velocity);
        DescentPoint trial = from;
        double FallAt(double length)
        {
            double[] position = Sum(from.Position, length, move);
            position = hold?.Inside(position) ?? position;
            if ((hold is not null && field.HasNewPole(position)) || !watch.Allows(position))
                return double.NaN;
            trial = new(position, field.Velocity(position));
            return Dot(weightedMove, trial.Velocity) / firstFall;
        }

        return firstFall > 0 && LineSearch.Find(FallAt, longest) ? trial : null;
    }
}
