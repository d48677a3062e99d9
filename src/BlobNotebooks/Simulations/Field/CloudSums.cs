using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// The sums over particles that terms call, with their work space. One thread uses it at a time.
/// </summary>
internal sealed class CloudSums(Model model, SummationMethod method, double tolerance, Team team)
{
    // A summer goes when the model forgets its profile.
    private readonly ConditionalWeakTable<RadialProfile, Summer> summers = [];
    private BlobDiffusion? diffusion;

    public Model Model => model;

    /// <summary>In the particle method, the points that stand together.</summary>
    public Coincidence? Coincidence { get; set; }

    /// <summary>
    /// The way of summing that the present evaluation took; a fast one, if any of its sums did.
    /// </summary>
    public SummationMethod MethodUsed { get; private set; }

    /// <summary>
    /// Why a sum of the present evaluation could not be done as it was asked for, or null.
    /// </summary>
    public string? Refusal { get; private set; }

    public BlobDiffusion Diffusion =>
        diffusion ??= new(model.Settings.Diffusion!, model.Settings.Delta!.Value, team);

    public void BeginEvaluation()
    {
        MethodUsed = SummationMethod.Direct;
        Refusal = null;
    }

    public void RequireNoRefusal()
    {
        if (Refusal is not null)
            throw new InvalidOperationException($"The field cannot be evaluated: {Refusal}.");
    }

    /// <summary>
    /// Writes the rate of an interaction: strength times −∇K ∗ ρ, turned, and ΔK ∗ ρ.
    /// </summary>
    public void Interact(
        Interaction interaction,
        ParticleState state,
        ParticleState rate,
        double strength,
        bool isForTracersOnly
    )
    {
        if (interaction != model.Interaction)
            interaction.RequireNoEncounter(strength);
        Sum(interaction.Field, state, rate, isForTracersOnly);
        RemoveCoincidentPairs(interaction.Field, state, rate.Compression);
        interaction.Turn(rate);

        // Subtracting from 0 leaves no negative zero.
        foreach (ref double gradient in rate.Coordinates)
            gradient = 0 - strength * gradient;
        if (strength == 1)
            return;
        foreach (ref double laplacian in rate.Compression)
            laplacian *= strength;
    }

    /// <summary>½ Σᵢⱼ mᵢ mⱼ K_δ(xᵢ − xⱼ).</summary>
    public double Energy(Interaction interaction, ParticleState state)
    {
        ParticleState sums = state.Blank();
        Sum(interaction.Potential, state, sums, isForTracersOnly: false);
        RemoveCoincidentPairs(interaction.Potential, state, sums.Compression);
        return state.SumByMass(i => sums.Compression[i] / 2);
    }

    /// <summary>A profile's scalar sum at every point, or at the tracers alone.</summary>
    public Column Scalars(RadialProfile profile, ParticleState state, bool isForTracersOnly = false)
    {
        ParticleState sums = state.Blank();
        Sum(profile, state, sums, isForTracersOnly);
        return sums.CompressionOf(isForTracersOnly ? state.Tracers : ..);
    }

    private void Sum(
        RadialProfile profile,
        ParticleState state,
        ParticleState sums,
        bool isForTracersOnly
    )
    {
        if (!summers.TryGetValue(profile, out Summer? summer))
        {
            summer = new(profile, method, tolerance, team);
            summers.Add(profile, summer);
        }

        summer.Evaluate(state.Values, state.Masses, state.Count, sums.Values, isForTracersOnly);
        Refusal ??= summer.Refusal;
        if (summer.MethodUsed != SummationMethod.Direct)
            MethodUsed = summer.MethodUsed;
    }

    // Particles that only draw closer come to coincide by rounding, so the sums take the limit at
    // distance 0. The pairs that truly coincide are taken out again here.
    private void RemoveCoincidentPairs(
        RadialProfile profile,
        ParticleState state,
        Span<double> scalars
    )
    {
        if (Coincidence is null)
            return;
        double[] groupMass = Coincidence.GroupSums(state.Masses);
        double atOrigin = profile.Table.ScalarAtOrigin;
        for (int i = 0; i < scalars.Length; i++)
            scalars[i] -= atOrigin * groupMass[i];
    }
}
