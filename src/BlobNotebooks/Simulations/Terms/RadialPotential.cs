namespace BlobNotebooks;

/// <summary>
/// A kernel about a point. One that is less smooth there than r² is mollified like the interaction,
/// if there is a mollifier.
/// </summary>
internal sealed class RadialPotential(InteractionKernel kernel, double[] centre)
    : ExternalPotential(kernel.Expression)
{
    // The tables end here. A point beyond gets NaN, which fails its trial step.
    private const double FarthestSquared = 1e140;

    public InteractionKernel Kernel => kernel;

    public double[] Centre => centre;

    /// <summary>The centre, unless it is the origin.</summary>
    public double[]? OffCentre => centre.Any(x => x != 0) ? centre : null;

    internal override string? CustomFunction => kernel.IsCustom ? $"The potential {Name}" : null;

    // v = −(V'/r)(x − c), and −∇·v = ΔV.
    public override void AddTo(VelocitySum velocity, ParticleCloud cloud)
    {
        RadialProfile field = ProfilesIn(cloud.Model).Field;
        ParticleState state = cloud.State;
        ParticleState rate = velocity.Rate;
        Span<double> arm = stackalloc double[centre.Length];
        for (int i = 0; i < state.Count; i++)
        {
            for (int axis = 0; axis < arm.Length; axis++)
                arm[axis] = state[axis, i] - centre[axis];
            double squared = Geometry.SquaredLength(arm);
            (double force, double laplacian) =
                squared < FarthestSquared
                    ? field.Table.Polynomials.Evaluate(squared)
                    : (double.NaN, double.NaN);
            for (int axis = 0; axis < arm.Length; axis++)
                rate[axis, i] -= field.Scale * force * arm[axis];
            rate.Compression[i] += field.Scale * laplacian;
        }
    }

    public override double Energy(ParticleCloud cloud)
    {
        Profiles profiles = ProfilesIn(cloud.Model);
        return cloud.State.SumByMass(i => ValueAt(cloud.Point(i), profiles));
    }

    internal override string? WhyNoDivergence(Model model) =>
        ProfilesIn(model).Singularity is null
            ? null
            : $"with no mollifier, the Laplacian of the potential {kernel} "
                + "is unbounded at its centre";

    internal override string? Refusal(Settings settings)
    {
        if (settings.Mollifier is not null)
            return null;
        bool drawsInAtSpeed =
            kernel.NearOrigin(settings.Dimension) is { Exponent: <= 1, Factor: > 0 };
        if (!drawsInAtSpeed)
            return null;
        return $"The potential {kernel} needs a mollifier: particles reach its centre "
            + "at a non-zero speed, and there the velocity has no value.";
    }

    internal override IEnumerable<(string Name, string Value)> Lines(Settings settings) =>
        [("potential", OffCentre is null ? Name : $"{Name} about {Text.Call("", centre)}")];

    private double ValueAt(double[] point, Profiles profiles)
    {
        // The table gives 0 at a pole, which suits only a particle's pair with itself.
        if (profiles.Singularity is { Exponent: <= 0 } pole && point.SequenceEqual(centre))
            return -pole.Factor * double.PositiveInfinity;
        double distance = Geometry.Distance(point, centre);
        return profiles.Potential.Table.Evaluate(Math.Pow(distance, 2)).Scalar;
    }

    private Profiles ProfilesIn(Model model) =>
        model.Prepared(this, static (term, settings) => term.Prepare(settings));

    private Profiles Prepare(Settings settings)
    {
        int d = settings.Dimension;
        Singularity origin = kernel.NearOrigin(d);
        bool isRough = origin.Exponent < 2;
        if (isRough && settings.Mollifier is { } mollifier)
        {
            MollifiedKernel mollified = kernel.Mollify(mollifier, settings.Delta!.Value, d);
            return new(RadialProfile.Field(mollified), RadialProfile.Potential(mollified), null);
        }

        return new(
            RadialProfile.Field(kernel, d),
            RadialProfile.Potential(kernel, d),
            isRough ? origin : null
        );
    }

    private sealed record Profiles(
        RadialProfile Field,
        RadialProfile Potential,
        Singularity? Singularity
    );
}

public sealed partial class Simulation
{
    /// <summary>
    /// Sets the drift −∇V, for a kernel about a point. One that is less smooth there than r² is
    /// mollified like the interaction.
    /// </summary>
    /// <remarks>
    /// It replaces an earlier potential. For two, give their sum: kernels about one point add with
    /// <c>+</c>, and any others in one function.
    /// </remarks>
    /// <param name="potential">
    /// V as a function of the distance, such as <c>Kernels.Power(2)</c>.
    /// </param>
    /// <param name="centre">One number for each axis; by default, the origin.</param>
    public Simulation WithExternalPotential(InteractionKernel potential, params double[] centre)
    {
        ArgumentNullException.ThrowIfNull(potential);
        potential.RequireIntegrable(Dimension);
        if (potential.HasCosines)
        {
            throw new ArgumentException(
                $"{potential} is no function of the distance. Give a periodic potential as a "
                    + "function of the coordinates.",
                nameof(potential)
            );
        }

        double[] point = Require.AllFinite(centre);
        if (point.Length == 0)
            point = new double[Dimension];
        string expected = Text.Of($"{Dimension}, one for each axis");
        Require.That(point.Length == Dimension, point.Length, expected, "centre.Length");
        return WithTerm(new RadialPotential(potential, point));
    }
}
