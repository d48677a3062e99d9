namespace BlobNotebooks;

/// <summary>
/// A user's velocity u(x, t). Its divergence, if that is not given, comes from differences.
/// </summary>
internal sealed class PrescribedFlow(
    string name,
    Func<double[], double, double[]> flow,
    Func<double[], double, double>? divergence
) : VelocityTerm
{
    public override string Name => name;

    public override bool HasDivergence => true;

    internal override string CustomFunction => $"The function {Text.Quoted(name)} of WithVelocity";

    internal override bool FeelsMass => false;

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
    {
        double time = cloud.Time;
        double unit = cloud.Model.UnitLengthAt(cloud.State);
        Func<double[], double[]> field = point => At(point, time);
        double DivergenceAt(double[] point) =>
            divergence?.Invoke(point, time) ?? DifferencedDivergence.Of(field, point, unit);

        // A flow may start from rest, when any divergence fits it. So each new place and time is a
        // chance to see a wrong one, and one point is cheap.
        if (divergence is not null && velocity.NeedsDivergence)
            RequireMatchingDivergence(field, cloud, unit);
        for (int i = 0; i < cloud.Count; i++)
        {
            double[] point = cloud.Point(i);
            double[] value = field(point);
            velocity.Add(i, value, velocity.NeedsDivergence ? DivergenceAt(point) : 0);
        }
    }

    internal override IEnumerable<(string Name, string Value)> Lines(Settings settings) =>
        [("prescribed flow", name)];

    private double[] At(double[] point, double time)
    {
        double[] velocity = flow([.. point], time);
        ArgumentNullException.ThrowIfNull(velocity);
        if (velocity.Length != point.Length)
        {
            string expected = Text.Of($"{point.Length}, one for each axis");
            Require.That(false, velocity.Length, expected, "velocity.Length");
        }

        return velocity;
    }

    // At a kink of the flow the differences are wrong, so three points must all contradict it.
    private void RequireMatchingDivergence(
        Func<double[], double[]> field,
        ParticleCloud cloud,
        double unit
    )
    {
        int[] sample = [.. new[] { cloud.Count / 7, cloud.Count / 3, cloud.Count - 1 }.Distinct()];
        string? contradiction = null;
        foreach (double[] point in sample.Select(cloud.Point))
        {
            double given = divergence!([.. point], cloud.Time);
            if (DifferencedDivergence.Contradiction(given, field, point, unit) is not { } found)
                return;
            contradiction =
                $"Its divergence at {Text.Call("", point)} is given as {Text.Short(given, 7)}, "
                + $"but its velocity has {Text.Short(found, 7)}.";
        }

        throw new ArgumentException(contradiction);
    }
}

public sealed partial class Simulation
{
    /// <summary>Adds a prescribed flow u(x, t) to the velocity. Each call adds one more.</summary>
    /// <param name="velocity">
    /// u, from the point's coordinates and the time, with one number for each axis.
    /// </param>
    /// <param name="divergence">
    /// ∇·u, for the density. By default it comes from differences of u, which must then be smooth.
    /// </param>
    /// <param name="name">What displays, errors and saved runs call it.</param>
    public Simulation WithVelocity(
        Func<double[], double, double[]> velocity,
        Func<double[], double, double>? divergence = null,
        string name = "velocity"
    )
    {
        ArgumentNullException.ThrowIfNull(velocity);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return WithTerm(new PrescribedFlow(name, velocity, divergence));
    }
}
