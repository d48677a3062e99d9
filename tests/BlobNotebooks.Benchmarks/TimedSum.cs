namespace BlobNotebooks.Benchmarks;

/// <summary>One method's sum over one cloud. The sums go to one array, as in a run.</summary>
internal sealed class TimedSum(
    Cloud cloud,
    RadialProfile profile,
    SummationMethod method,
    double tolerance,
    int threads = 1
)
{
    private const int Checked = 500;

    private readonly double[] sums = new double[(profile.Dimension + 1) * cloud.Particles.Count];

    public Summer Summer { get; } = new(profile, method, tolerance, new(threads));

    public static RadialProfile Profile(Cloud cloud, string kernel, bool isMollified = true)
    {
        InteractionKernel parsed = Expressions.Kernel(kernel);
        int d = cloud.Particles.Dimension;
        return isMollified
            ? RadialProfile.Field(parsed.Mollify(Mollifiers.OfOrder(4), cloud.Delta, d))
            : RadialProfile.Field(parsed, d);
    }

    public void Evaluate() =>
        Summer.Evaluate(
            cloud.Particles.Coordinates,
            cloud.Particles.Masses,
            cloud.Particles.Count,
            sums
        );

    public double Time() => Table.Once(Evaluate);

    public bool HasSameBits(TimedSum other) => sums.AsSpan().SequenceEqual(other.sums);

    /// <summary>
    /// The last sum against the direct one, at some particles other than the first.
    /// </summary>
    public double Error()
    {
        Particles particles = cloud.Particles;
        int count = particles.Count;
        int[] sample = [.. Enumerable.Range(0, Checked).Select(k => k * (count / Checked - 1) + 1)];
        double[] tracers = [.. particles.Position.SelectMany(axis => sample.Select(i => axis[i]))];
        double[] positions = Points.Join(particles.Coordinates, tracers, profile.Dimension);
        int all = count + Checked;
        var exact = new double[(profile.Dimension + 1) * all];
        new DirectSum(profile, new(1)).Evaluate(
            positions,
            particles.Masses,
            all,
            exact,
            isForTargetsOnly: true
        );

        // The particle method's Newtonian divergence is 0, and has no relative error.
        double[] Expected(int component) =>
            exact[(component * all + count)..((component + 1) * all)];
        double[] Actual(int component) => [.. sample.Select(i => sums[component * count + i])];
        int[] components =
        [
            .. Enumerable.Range(0, profile.Dimension + 1).Where(k => Expected(k).Any(v => v != 0)),
        ];
        return Cloud.Error(components.Select(Expected), components.Select(Actual));
    }
}
