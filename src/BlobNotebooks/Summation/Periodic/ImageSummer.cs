namespace BlobNotebooks;

/// <summary>
/// Sums a profile of short reach over the particles and their near images: periodic ones, or those
/// in a wall.
/// </summary>
internal sealed class ImageSummer(
    RadialProfile profile,
    Domain domain,
    SummationMethod method,
    double tolerance,
    Team team
) : ISummer
{
    // Its place and its sums, in the lists here and in the sorted copy.
    private const double BytesPerImage = 250;

    private readonly double copies = domain.CopiesWithin(profile.Reach, profile.Dimension);
    private readonly Summer summer = new(profile, method, tolerance, team);
    private readonly Images images = new(profile.Dimension);
    private double[] allPositions = [];
    private double[] allMasses = [];
    private double[] allSums = [];

    public SummationMethod MethodUsed => summer.MethodUsed;

    public string? Refusal => summer.Refusal;

    private int D => profile.Dimension;

    /// <summary>With no domain, a plain <see cref="Summer"/>.</summary>
    public static ISummer For(
        RadialProfile profile,
        Domain? domain,
        SummationMethod method,
        double tolerance,
        Team team
    ) =>
        domain is null
            ? new Summer(profile, method, tolerance, team)
            : new ImageSummer(profile, domain, method, tolerance, team);

    public static bool HasRoomFor(double withImages, int particles) =>
        BytesPerImage * (withImages - particles) <= AlignedBuffer.MostBytes;

    public void Evaluate(
        double[] positions,
        double[] masses,
        int count,
        double[] sums,
        bool isForTargetsOnly = false
    )
    {
        if (domain is PeriodicBox)
            positions = domain.Placed(positions.AsSpan(0, D * count), D);
        FindImages(positions, masses.Length, count);

        // Sums at the images are of no use. If they are many, the particles are repeated as
        // targets.
        int particles = masses.Length;
        bool repeatsParticles = !isForTargetsOnly && images.Count > particles / 2;
        int firstTarget = repeatsParticles ? 0 : particles;
        int sources = particles + images.Count;
        int total = sources + count - firstTarget;
        Resize(ref allMasses, sources);
        Resize(ref allPositions, D * total);
        Resize(ref allSums, (D + 1) * total);

        masses.CopyTo(allMasses, 0);
        for (int k = 0; k < images.Count; k++)
            allMasses[particles + k] = images.Origins[k].Weight * masses[images.Origins[k].Source];
        for (int axis = 0; axis < D; axis++)
        {
            ReadOnlySpan<double> from = positions.AsSpan(axis * count, count);
            Span<double> to = allPositions.AsSpan(axis * total, total);
            from[..particles].CopyTo(to);
            images.Position[axis].CopyTo(to[particles..]);
            from[firstTarget..].CopyTo(to[sources..]);
        }

        summer.Evaluate(
            allPositions,
            allMasses,
            total,
            allSums,
            isForTargetsOnly || repeatsParticles
        );
        for (int component = 0; component <= D; component++)
        {
            ReadOnlySpan<double> from = allSums.AsSpan(component * total, total);
            Span<double> to = sums.AsSpan(component * count, count);
            from[..firstTarget].CopyTo(to);
            from[sources..].CopyTo(to[firstTarget..]);
        }
    }

    private static void Resize(ref double[] array, int length)
    {
        if (array.Length != length)
            array = new double[length];
    }

    private void FindImages(double[] positions, int particles, int count)
    {
        if (!HasRoomFor(copies * particles, particles))
        {
            throw new InvalidOperationException(
                $"The blobs reach as far as r = {Text.Short(profile.Reach, 2)}, over about "
                    + $"{Text.Count(copies * particles)} images of the particles in {domain}. "
                    + "Those do not fit in memory: take a smaller δ, or fewer particles."
            );
        }

        images.Clear();
        Span<double> point = stackalloc double[D];
        for (int i = 0; i < particles; i++)
        {
            for (int axis = 0; axis < D; axis++)
                point[axis] = positions[axis * count + i];
            team.Cancellation.ThrowIfCancellationRequested();
            images.Source = i;
            domain.AddImages(point, profile.Reach, images);
        }
    }
}
