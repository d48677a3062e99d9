namespace BlobNotebooks;

/// <summary>
/// The paper's Definitions 2.2 and 2.3 as a system of ODEs. The state is [axis * count + i] for the particles and then
/// the tracers, with log(ρ/ρ₀) as one more axis; so the rate is the velocity, and then minus its divergence.
/// </summary>
internal sealed class Dynamics(Model model, Summer summer) : IOdeSystem
{
    private double[] masses = [], united = [];
    private int count;
    private Coincidence? coincidence;

    public int Size => (model.Dimension + 1) * count;

    public int CoupledSize => model.Dimension * count;

    public Summer Summer => summer;

    /// <summary>Sets the points to move. In the particle method, those that coincide now stay together.</summary>
    public void Prepare(double[] positions, double[] particleMasses, int pointCount)
    {
        (masses, count) = (particleMasses, pointCount);
        coincidence = model.IsParticleMethod ? new(positions, masses, count, model.Dimension) : null;
        united = coincidence is null || united.Length == CoupledSize ? united : new double[CoupledSize];
    }

    public void Rate(double[] state, double[] rate) => Rate(state, rate, isForTracersOnly: false);

    public void Rate(double[] state, double[] rate, bool isForTracersOnly)
    {
        if (coincidence is not null)
        {
            Array.Copy(state, united, CoupledSize);
            coincidence.Unite(state = united);
        }

        // v = −Σ m ∇K_δ, and (log ρ)' = −∇·v = Σ m ΔK_δ.
        summer.Evaluate(state, masses, count, rate, isForTracersOnly);
        for (int i = 0; i < CoupledSize; i++)
            rate[i] = 0 - rate[i];
        if (coincidence is null)
            return;

        double atOrigin = model.Field.Table.ScalarAtOrigin;
        for (int i = 0; i < count; i++)
            rate[CoupledSize + i] = model.WhyNoDivergence is null ? rate[CoupledSize + i] - atOrigin * coincidence.GroupMass[i] : 0;
        if (!isForTracersOnly)
            coincidence.Unite(rate);
    }
}
