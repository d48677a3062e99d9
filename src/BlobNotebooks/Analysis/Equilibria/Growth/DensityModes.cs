using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// With diffusion, tells the equation's modes from the particles' own. A mode is the equation's if
/// it changes the density smoothly, and wider blobs give it nearly the same rate.
/// </summary>
internal sealed class DensityModes
{
    /// <summary>A rate is the equation's if its error is at most this share of it.</summary>
    public const double MostError = 0.05;

    // Diffusion is off by O(δ²), so its change with wider blobs is this many times its error.
    private const double ChangePerError = BlobWidths.Widening * BlobWidths.Widening - 1;

    // The error that is stated is this many times the estimate.
    private const double Safety = 2;

    private readonly LinearisedFlow flow;
    private readonly double positionError;
    private readonly Moments moments;
    private readonly DensityChange change;
    private readonly FieldAtInstant wider;
    private readonly FieldAtInstant diffusion;
    private readonly FieldAtInstant widerDiffusion;
    private readonly double[] widerVelocity;

    private DensityModes(Snapshot state, LinearisedFlow flow)
    {
        this.flow = flow;
        Model model = state.Simulation.Model;
        positionError = state.Resolution.Position ?? 0;
        moments = new(state.Masses, state.Dimension, state.Box);
        change = new(model, flow.Particles, flow.Field.Team);

        ParticleState layout = ParticleState.OfPositions(flow.Particles, []);
        FieldAtInstant FieldOf(Model terms) =>
            new(terms, layout, state.Time, flow.Field.Team) { KeepsContacts = true };
        Settings alone = model.Settings with
        {
            Terms = [.. model.Terms.Where(Diffusion.Matches)],
            Rotation = 0,
        };
        Model ofDiffusion = new Model(alone).For(model.Species);
        double widerDelta = BlobWidths.First(state.Delta!.Value);
        wider = FieldOf(model.Widened(widerDelta));
        diffusion = FieldOf(ofDiffusion);
        widerDiffusion = FieldOf(ofDiffusion.Widened(widerDelta));
        widerVelocity = wider.FiniteVelocity(flow.Particles.Coordinates);
    }

    public int Evaluations =>
        wider.Evaluations + diffusion.Evaluations + widerDiffusion.Evaluations;

    /// <summary>Null if no mode can be shown to be the equation's.</summary>
    public static DensityModes? Of(Snapshot state, LinearisedFlow flow)
    {
        if (!flow.IsSteady || state.Resolution.ArePositionsLost)
            return null;
        try
        {
            return new(state, flow);
        }
        catch (InvalidOperationException)
        {
            // Wider blobs may be refused, as in a narrow domain. The particles' rates still stand.
            return null;
        }
    }

    public static bool IsTheEquations(Eigenpair mode, double? error) =>
        error <= MostError * mode.Value.Magnitude;

    /// <summary>
    /// How far a mode's rate may be from the equation's. It is null if the mode changes the density
    /// only over distances of about δ, or not at all.
    /// </summary>
    public double? ErrorOfRate(Eigenpair mode)
    {
        double[][] moves = [.. mode.Parts.Select(flow.Moving.ToParticles)];
        if (!change.IsSmooth(moves))
            return null;
        double ofBlobs = (ChangeOfRate(mode, moves) + ChangeWithState(mode)) / ChangePerError;
        double error = Safety * ofBlobs + positionError * mode.Value.Magnitude + mode.Error;
        return double.IsFinite(error) ? error : null;
    }

    // With wider blobs J q misses λ q by r. In a gradient flow the rate then moves by q·r, and at
    // second order by about r²/λ for the rest of r. In other flows it can move by all of r.
    // Diffusion's part counts by itself: it has another order in δ than the kernel's, so the two
    // changes can cancel where the errors do not.
    private double ChangeOfRate(Eigenpair mode, double[][] moves)
    {
        double[] Miss(double[] q, FieldAtInstant field, double[] wanted) =>
            flow.Moving.ToParticles(Sum(flow.Apply(q, field: field), -1, wanted));
        double[][] whole =
        [
            .. mode.Parts.Zip(mode.TimesValue(), (q, wanted) => Miss(q, wider, wanted)),
        ];
        double[][] ofDiffusion =
        [
            .. mode.Parts.Select(q => Miss(q, widerDiffusion, flow.Apply(q, field: diffusion))),
        ];
        double[][] ofOthers = [.. whole.Zip(ofDiffusion, (all, part) => Sum(all, -1, part))];

        double size = moves.Zip(moves, moments.Dot).Sum();
        double Along(double[][] miss) => Math.Abs(moves.Zip(miss, moments.Dot).Sum()) / size;
        double Length(double[][] miss) => Math.Sqrt(miss.Zip(miss, moments.Dot).Sum() / size);
        if (!flow.ClaimsEnergy)
            return Length(ofDiffusion) + Length(ofOthers);
        double across = Math.Sqrt(
            Math.Max(0, Math.Pow(Length(whole), 2) - Math.Pow(Along(whole), 2))
        );
        double secondOrder = across * Math.Min(1, across / mode.Value.Magnitude);
        return Along(ofDiffusion) + Along(ofOthers) + secondOrder;
    }

    // Wider blobs also come to rest elsewhere. Their velocity dilates the cloud at some rate, and
    // moves it by v/λ along the mode itself, which near a fork or a fold is far.
    private double ChangeWithState(Eigenpair mode)
    {
        double[] arms = flow.Arms;
        double dilation = Math.Abs(moments.Dot(arms, widerVelocity)) / (flow.Length * flow.Length);
        if (mode.Imaginary is not null)
            return dilation;
        double speed = Dot(mode.Real, flow.Moving.FromParticles(widerVelocity));
        return dilation + Math.Abs(flow.Bend(mode.Real) * speed / mode.Value.Real);
    }
}
