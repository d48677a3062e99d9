namespace BlobNotebooks;

/// <summary>The velocity of every term but diffusion, before any wall holds it back.</summary>
internal sealed class Drift
{
    private readonly Dynamics dynamics;
    private readonly int dimension;

    // The tolerance is the run's: simulations that differ only in that share one model.
    public Drift(Model model, double meshTolerance, Team team, SummationMethod? method = null)
    {
        dimension = model.Dimension;
        Model withoutDiffusion = model.WithoutDiffusion();
        FeelsMass = withoutDiffusion.Terms.Any(term => term.FeelsMass);
        dynamics = new(withoutDiffusion, meshTolerance, team, method);
    }

    /// <summary>Whether the masses can change it.</summary>
    public bool FeelsMass { get; }

    /// <summary>At points with masses of either sign, as [axis * count + i].</summary>
    public double[] At(double time, double[] positions, double[] masses)
    {
        var state = new ParticleState(dimension, masses, masses.Length, positions);
        ParticleState rate = state.Blank();
        dynamics.Prepare(state);
        dynamics.Contacts = null;
        dynamics.Rate(time, positions, rate.Values);
        return rate.Coordinates.ToArray();
    }
}
