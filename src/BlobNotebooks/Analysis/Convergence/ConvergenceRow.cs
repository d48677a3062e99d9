namespace BlobNotebooks;

/// <summary>
/// The errors at one spacing, and the observed orders log(e₁/e₂)/log(h₁/h₂) from the row before.
/// An order is null in the first row, and where either error is zero or undefined.
/// </summary>
public sealed class ConvergenceRow
{
    // A reference whose own error is this share of an error spoils that error's second digit.
    private const double LimitingDoubt = 0.1;

    private readonly string errorName;

    internal ConvergenceRow(
        Simulation simulation,
        Errors errors,
        bool[] roundingLimits,
        ConvergenceRow? previous,
        ErrorNorm norm
    )
    {
        errorName = norm.IsDistance ? $"{norm} distance" : "trajectory error";
        Spacing = simulation.Spacing!.Value;
        Count = simulation.InitialParticles.Count;
        Delta = simulation.Delta;
        Errors = errors;
        RoundingLimits = roundingLimits;

        // log(e₁/e₂) / log(h₁/h₂).
        double? Order(double? before, double? now)
        {
            if (previous is null || before is null || now is null)
                return null;
            double order =
                Math.Log(before.Value / now.Value) / Math.Log(previous.Spacing / Spacing);
            return double.IsFinite(order) ? order : null;
        }

        Orders = new(
            Order(previous?.TrajectoryError, TrajectoryError),
            Order(previous?.VelocityError, VelocityError),
            Order(previous?.DensityError, DensityError)
        );
    }

    /// <summary>The grid spacing h.</summary>
    public double Spacing { get; }

    /// <summary>The number of particles.</summary>
    public int Count { get; }

    /// <summary>The blob size, or null for the particle method.</summary>
    public double? Delta { get; }

    /// <summary>
    /// The norm of the error in the positions; with <see cref="Norms.Wasserstein"/>, that distance.
    /// </summary>
    public double TrajectoryError => Errors.Trajectory!.Value;

    /// <summary>Its observed order.</summary>
    public double? TrajectoryOrder => Orders.Trajectory;

    /// <summary>
    /// The norm of the error in the velocities along trajectories, if the reference has them.
    /// </summary>
    public double? VelocityError => Errors.Velocity;

    /// <summary>Its observed order.</summary>
    public double? VelocityOrder => Orders.Velocity;

    /// <summary>
    /// The norm of the error in the density along trajectories, if the method and the reference
    /// have one.
    /// </summary>
    public double? DensityError => Errors.Density;

    /// <summary>Its observed order.</summary>
    public double? DensityOrder => Orders.Density;

    /// <summary>The least of the three orders; null unless all three are defined.</summary>
    public double? LeastOrder => Orders.All.Contains(null) ? null : Orders.All.Min();

    /// <summary>
    /// Whether an error of this row is so near rounding that its three digits cannot be trusted.
    /// </summary>
    public bool IsRoundingLimited => RoundingLimits.Contains(true);

    /// <summary>
    /// Whether the reference is a finer run whose own error may be a tenth or more of an error of
    /// this row.
    /// </summary>
    public bool IsReferenceLimited => Errors.Indices.Any(IsLimitedByReference);

    /// <summary>
    /// How far a finer run that serves as the reference moves when its grid is made twice as
    /// coarse.
    /// </summary>
    internal Errors? ReferenceDoubt { get; init; }

    internal Errors Errors { get; }

    internal Errors Orders { get; }

    /// <summary>For each of <see cref="Errors.All"/>, whether rounding limits it.</summary>
    internal bool[] RoundingLimits { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"h = {Text.Short(Spacing)}, {Text.Count(Count)} particles, "
        + $"{errorName} {Text.Short(TrajectoryError, 3)}";

    /// <summary>The reference's doubt as a share of one of <see cref="Errors.All"/>.</summary>
    internal double? DoubtShare(int quantity)
    {
        double? doubt = ReferenceDoubt?.All[quantity];
        return doubt > 0 ? doubt / Errors.All[quantity] : null;
    }

    internal bool IsLimitedByReference(int quantity) => DoubtShare(quantity) >= LimitingDoubt;
}
