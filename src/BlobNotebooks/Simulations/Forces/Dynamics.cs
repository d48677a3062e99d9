namespace BlobNotebooks;

/// <summary>
/// The paper's Definitions 2.2 and 2.3, with any further forces, as a system of ODEs. The state is
/// [axis * count + i] for the particles and then the tracers, with log(ρ/ρ₀) as one more axis; so
/// the rate is the velocity, and then minus its divergence.
/// </summary>
internal sealed class Dynamics(Model model, double meshTolerance, Team team) : IOdeSystem
{
    private readonly BlobDiffusion? diffusion = model.CreateDiffusion(team);
    private double[] masses = [];
    private double[] united = [];
    private int count;
    private Coincidence? coincidence;

    public int Size => (model.Dimension + 1) * count;

    public int CoupledSize => model.Dimension * count;

    public bool HasRealEigenvalues => model.Settings.Turn.Sine == 0;

    /// <summary>
    /// Where the cloud started and how large it was, if errors are to be held against that.
    /// </summary>
    public CloudScale? Scale { get; init; }

    public int Evaluations { get; private set; }

    /// <summary>What sums the interaction, if there is one.</summary>
    public Summer? Summer { get; } =
        model.Interaction is null
            ? null
            : new(model.Interaction.Field, model.Settings.Summation, meshTolerance, team);

    /// <summary>
    /// Sets the points to move. In the particle method, those that coincide now stay together.
    /// </summary>
    public void Prepare(double[] positions, double[] particleMasses, int pointCount)
    {
        (masses, count) = (particleMasses, pointCount);
        diffusion?.Prepare(masses, count);
        coincidence = model.IsParticleMethod
            ? new(positions, masses, count, model.Dimension)
            : null;
        united =
            coincidence is null || united.Length == CoupledSize ? united : new double[CoupledSize];
    }

    /// <summary>The diffusion's sum of blobs at the points.</summary>
    public double[] DiffusedDensities(double[] positions) => diffusion!.Densities(positions);

    public double Unit(int component, double value) =>
        component < CoupledSize && Scale is { } scale
            ? scale.Unit(component / count, value)
            : 1 + Math.Abs(value);

    public void Rate(double[] state, double[] rate) => Rate(state, rate, isForTracersOnly: false);

    public void Rate(double[] state, double[] rate, bool isForTracersOnly)
    {
        Evaluations++;
        if (coincidence is not null)
        {
            Array.Copy(state, united, CoupledSize);
            coincidence.Unite(state = united);
        }

        // Each force adds its gradient and its Laplacian: the velocity is minus the first, and (log
        // ρ)' is the second.
        Interact(state, rate, isForTracersOnly);
        model.Potential?.AddTo(rate, state, count);
        diffusion?.AddTo(rate, state);
        for (int i = 0; i < CoupledSize; i++)
            rate[i] = 0 - rate[i];
        if (model.WhyNoDivergence is not null)
            rate.AsSpan(CoupledSize).Clear();
        if (!isForTracersOnly)
            coincidence?.Unite(rate);
    }

    private void Interact(double[] state, double[] sums, bool isForTracersOnly)
    {
        if (model.Interaction is not { } interaction)
        {
            Array.Clear(sums);
            return;
        }

        // Particles that only draw closer come to coincide by rounding, so the sums take the limit
        // at distance 0. The pairs that truly coincide are taken out again here.
        Summer!.Evaluate(state, masses, count, sums, isForTracersOnly);
        for (int i = 0; i < count && coincidence is not null; i++)
        {
            sums[CoupledSize + i] -=
                interaction.Field.Table.ScalarAtOrigin * coincidence.GroupMass[i];
        }

        interaction.Turn(sums, count);
    }
}
