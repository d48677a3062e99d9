namespace BlobNotebooks;

public sealed partial class Simulation
{
    /// <summary>
    /// Descends the energy from the initial data until the particles are at rest. That is far
    /// quicker than following the flow, but the local minimum that it finds need not be where the
    /// flow ends. A symmetric start can also end on a saddle: see
    /// <see cref="Equilibrium.IsStable"/>.
    /// </summary>
    /// <remarks>
    /// Tracers and particles with no mass have no part in the energy. They are brought to rest
    /// afterwards, in the field of the others. Terms that depend on the time are taken at t = 0.
    /// </remarks>
    /// <param name="residual">
    /// The limit for <see cref="Snapshot.Residual"/>, which is a speed. The root mean square that
    /// counts all particles alike is held to it too, so that light ones also come to rest, or a
    /// warning says that they did not.
    /// </param>
    /// <param name="cancellationToken">A cancelled search returns what it has.</param>
    /// <param name="progress">Told of every step.</param>
    /// <param name="maxEvaluations">It takes no further step after so many evaluations.</param>
    /// <exception cref="InvalidOperationException">
    /// The flow descends no energy, or its particles collapse; the message says why.
    /// </exception>
    public Equilibrium FindEquilibrium(
        double residual,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null,
        int maxEvaluations = 20_000
    )
    {
        var goal = new DescentGoal(Require.Positive(residual), Require.AtLeast(maxEvaluations, 1));
        using var supervision = new Supervision(progress, cancellationToken);
        return EquilibriumSearch.Run(this, goal, supervision);
    }
}
