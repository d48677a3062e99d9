namespace BlobNotebooks;

public sealed partial class Snapshot
{
    /// <summary>
    /// The eigenvalues of the flow, linearised about these particles, that have the largest real
    /// parts. The largest comes first, each stands as often as its multiplicity, and the zeros that
    /// symmetry gives are included.
    /// </summary>
    /// <remarks>
    /// Tracers and particles with no mass take no part. In the particle method with a singular
    /// kernel, particles at the same place move as one.
    /// </remarks>
    /// <param name="count">How many. There is one for each axis of each particle.</param>
    /// <param name="cancellationToken">Stops the work, with an exception.</param>
    /// <param name="progress">Told of the work as it goes on.</param>
    /// <param name="maxEvaluations">
    /// About the most evaluations of the field to spend on a large cloud. The default is 1,500 for
    /// ten rates of 20,000 particles, and more for fewer particles or more rates.
    /// </param>
    public GrowthSpectrum GrowthRates(
        int count,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null,
        int? maxEvaluations = null
    )
    {
        Require.AtLeast(count, 1);
        if (maxEvaluations is { } most)
            Require.AtLeast(most, 1, nameof(maxEvaluations));
        using var supervision = new Supervision(progress, cancellationToken);
        return GrowthSpectrum.Of(this, count, maxEvaluations, supervision);
    }
}
