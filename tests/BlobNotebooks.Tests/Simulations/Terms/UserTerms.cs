namespace BlobNotebooks.Tests;

/// <summary>
/// An interaction whose strength varies in time, written with public members alone.
/// </summary>
internal sealed class Varying(InteractionKernel kernel, Func<double, double> strength)
    : VelocityTerm
{
    public override bool HasDivergence => true;

    public override bool HasEnergy => true;

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud) =>
        velocity.AddInteraction(kernel, strength(cloud.Time));

    public override double Energy(ParticleCloud cloud) =>
        strength(cloud.Time) * cloud.EnergyOf(kernel);
}

/// <summary>Any term, with no divergence and no energy.</summary>
internal sealed class Plain(string name, Action<VelocitySum, ParticleCloud> add) : VelocityTerm
{
    public override string Name => name;

    public override void AddTo(VelocitySum velocity, ParticleCloud cloud) => add(velocity, cloud);
}
