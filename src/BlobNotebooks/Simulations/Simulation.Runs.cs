namespace BlobNotebooks;

// The ways to set a simulation going.
public sealed partial class Simulation
{
    /// <summary>
    /// The velocity field as a function of the particles, for a stepper of your own.
    /// </summary>
    public VelocityField CreateField() => new(Model);

    /// <summary>
    /// Runs to the last of the output times, keeping a snapshot at each and at t = 0.
    /// </summary>
    public Solution Run(params double[] times) => Run(times, CancellationToken.None);

    /// <inheritdoc cref="Run(double[])"/>
    public Solution Run(IEnumerable<double> times, IProgress<RunProgress>? progress) =>
        Run(times, CancellationToken.None, progress);

    /// <summary>
    /// Runs to the last of the output times. If it is cancelled, it returns the snapshots so far.
    /// </summary>
    public Solution Run(
        IEnumerable<double> times,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null
    )
    {
        double[] outputs = Times.Checked(times, 0);
        using var supervision = new Supervision(progress, cancellationToken);
        return Runner.Start(this, outputs, supervision.Report, supervision.Token);
    }

    /// <summary>
    /// Runs until <see cref="Snapshot.Residual"/> is at most a limit, and keeps that state as the
    /// last snapshot. The last output time is the longest that it may take: if it comes first, the
    /// status is <see cref="StopReason.NotSteady"/>.
    /// </summary>
    /// <remarks>
    /// Unless the steps' tolerance is set, it is at most a thousandth of the residual, which their
    /// error would otherwise hide.
    /// </remarks>
    public Solution RunToSteadyState(double residual, params double[] times) =>
        RunToSteadyState(residual, times, CancellationToken.None);

    /// <inheritdoc cref="RunToSteadyState(double, double[])"/>
    public Solution RunToSteadyState(
        double residual,
        IEnumerable<double> times,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null
    ) => RunToSteadyState(residual, relative: false, times, cancellationToken, progress);

    /// <summary>Runs to a steady state, with a residual that may be free of units.</summary>
    /// <param name="residual">The limit for <see cref="Snapshot.Residual"/>.</param>
    /// <param name="relative">
    /// If true, the limit is that share of the residual at t = 0. If false, it is a speed.
    /// </param>
    /// <param name="times">The output times. The last is the longest that the run may take.</param>
    /// <param name="cancellationToken">A cancelled run returns what it has.</param>
    /// <param name="progress">Told of every step.</param>
    public Solution RunToSteadyState(
        double residual,
        bool relative,
        IEnumerable<double> times,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null
    )
    {
        SteadyGoal goal = SteadyGoal.Checked(residual, relative);
        double[] outputs = Times.Checked(times, 0);
        Simulation tight = WithTolerance((Settings with { Steady = goal }).StepTolerance);
        using var supervision = new Supervision(progress, cancellationToken);
        return Runner.Start(tight, outputs, supervision.Report, supervision.Token, goal);
    }
}
