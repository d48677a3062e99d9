namespace BlobNotebooks;

/// <summary>
/// W_p between the particles and the same masses at the places where the reference takes their
/// starting points.
/// </summary>
internal sealed class WassersteinNorm(int p) : ErrorNorm(Text.Of($"W_{p}"))
{
    internal override ErrorNorm Majorant => new AlongTrajectories(p);

    internal override bool IsDistance => true;

    internal override void RequireFits(Simulation finest) =>
        Distances.RequireFits(
            finest.Dimension,
            finest.InitialParticles.Count,
            finest.InitialParticles.Count
        );

    internal override Errors Measure(Comparison comparison)
    {
        Particles Cloud(Quantities state) =>
            new(Points.Flatten(state.Position), comparison.Simulation.InitialParticles.Masses);
        return new(
            Distances.Between(
                p,
                Cloud(comparison.Computed),
                Cloud(comparison.Exact),
                comparison.CancellationToken
            ),
            null,
            null
        );
    }

    private sealed class AlongTrajectories(int p) : ErrorNorm(Text.Of($"L^{p}(ρ₀)"))
    {
        internal override Errors Measure(Comparison comparison) =>
            new(
                Distances.Paired(
                    p,
                    comparison.Simulation.InitialParticles.Masses,
                    comparison.Computed,
                    comparison.Exact
                ),
                null,
                null
            );
    }
}
