namespace BlobNotebooks;

/// <summary>
/// A user's function and its gradient. Its Laplacian, if that is not given, comes from differences
/// of the gradient.
/// </summary>
internal sealed class CustomPotential(
    string name,
    Func<double[], double> value,
    Func<double[], double[]> gradient,
    Func<double[], double>? laplacian
) : ExternalPotential($"Custom({Text.Quoted(name)})")
{
    internal override string CustomFunction => $"The potential {QuotedName}";

    public string QuotedName => Text.Quoted(name);

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
    {
        double unit = cloud.Model.UnitLengthAt(cloud.State);
        cloud.Model.CheckOnce(this, () =>
            new GradientCheck(this, CloudBox.Of(cloud.Position), unit).RequireMatchBeside(
                cloud.Position
            )
        );
        for (int i = 0; i < cloud.Count; i++)
        {
            double[] point = cloud.Point(i);
            double[] drift = Array.ConvertAll(Gradient(point), slope => -slope);
            velocity.Add(i, drift, velocity.NeedsDivergence ? -Laplacian(point, unit) : 0);
        }
    }

    public override double Energy(ParticleCloud cloud) =>
        cloud.State.SumByMass(i => value(cloud.Point(i)));

    /// <summary>
    /// Checks the functions against each other where the initial data are, if those are known yet.
    /// </summary>
    public void RequireMatchingGradient(Settings settings)
    {
        if (CloudBox.Of(settings) is { } box)
            new GradientCheck(this, box, box.UnitFor(settings)).RequireMatchInBox();
    }

    public double Value(double[] point) => value(point);

    public double[] Gradient(double[] point)
    {
        double[] slope = gradient([.. point]);
        ArgumentNullException.ThrowIfNull(slope, nameof(gradient));
        if (slope.Length != point.Length)
        {
            Require.That(
                false,
                slope.Length,
                $"the dimension of space, in the potential {QuotedName}",
                "gradient.Length"
            );
        }
        return slope;
    }

    /// <summary>ΔV as the user gives it, or null.</summary>
    public double? GivenLaplacian(double[] point) => laplacian?.Invoke([.. point]);

    private double Laplacian(double[] point, double unit) =>
        GivenLaplacian(point) ?? DifferencedDivergence.Of(Gradient, point, unit);
}

public sealed partial class Simulation
{
    /// <summary>Sets the drift −∇V, for any smooth function of the point's coordinates.</summary>
    /// <remarks>It replaces an earlier potential. For two, give their sum.</remarks>
    /// <param name="value">V.</param>
    /// <param name="gradient">∇V, which is checked against V at a few points of the cloud.</param>
    /// <param name="laplacian">
    /// ΔV, for the density. By default it comes from differences of the gradient.
    /// </param>
    /// <param name="name">What displays and saved runs call it.</param>
    public Simulation WithExternalPotential(
        Func<double[], double> value,
        Func<double[], double[]> gradient,
        Func<double[], double>? laplacian = null,
        string name = "potential"
    )
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(gradient);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var potential = new CustomPotential(name, value, gradient, laplacian);
        try
        {
            potential.RequireMatchingGradient(Settings);
        }
        catch (Exception error) when (FunctionFailure.IsFromUser(error))
        {
            throw FunctionFailure.Of(potential, time: 0, error);
        }

        return WithTerm(potential);
    }
}
