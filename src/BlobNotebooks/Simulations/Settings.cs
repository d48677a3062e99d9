namespace BlobNotebooks;

/// <summary>Everything that a <see cref="Simulation"/> has been told.</summary>
internal sealed record Settings(int Dimension)
{
    public const double DefaultDeltaExponent = 0.9;
    public const double DefaultTolerance = 1e-8;
    public const double TightestTolerance = 1e-14;

    /// <summary>The tightest steps for which a plain run lets Auto take a mesh.</summary>
    public const double TightestForMesh = 1e-11;

    private static readonly Mollifier DefaultMollifier = Mollifiers.OfOrder(4);

    public InteractionKernel? Kernel { get; init; }

    /// <summary>Null for the particle method.</summary>
    public Mollifier? Mollifier { get; init; } = DefaultMollifier;

    public ExternalPotential? Potential { get; init; }

    public Diffusion? Diffusion { get; init; }

    public double Rotation { get; init; }

    /// <summary>The sine and cosine of the rotation, exact at multiples of a right angle.</summary>
    public (double Sine, double Cosine) Turn => double.SinCosPi(Rotation / Math.PI);

    /// <summary>Whether the equation is the paper's, with nothing but a kernel.</summary>
    public bool IsPureAggregation => Potential is null && Diffusion is null && Turn.Cosine == 1;

    public InitialDensity? Density { get; init; }

    public Particles? Particles { get; init; }

    public double? Spacing { get; init; }

    public double Offset { get; init; }

    /// <summary>L, if it was given.</summary>
    public double? LengthScale { get; init; }

    /// <summary>The unit of every length that the library assumes.</summary>
    public double UnitLength => LengthScale ?? 1;

    public double? FixedDelta { get; init; }

    public double? DeltaExponent { get; init; }

    /// <summary>
    /// The factor before the power in the rule for δ. It counts only beside a given exponent.
    /// </summary>
    public double DeltaFactor { get; init; } = 1;

    /// <summary>As [axis * count + i].</summary>
    public double[] Tracers { get; init; } = [];

    public (double Fraction, int Seed) Jitter { get; init; }

    public double? Tolerance { get; init; }

    public Stepper Stepper { get; init; } = Steppers.Auto();

    public SummationMethod Summation { get; init; }

    public double? SummationTolerance { get; init; }

    /// <summary>
    /// A mesh's error is noise to the stepper, so a looser mesh loosens the default too.
    /// </summary>
    public double StepTolerance => Tolerance ?? Math.Max(DefaultTolerance, SummationTolerance ?? 0);

    /// <summary>
    /// The error that a mesh may make in a run: far below the steps', and ten times below at least,
    /// or Auto uses none.
    /// </summary>
    public double MeshTolerance =>
        SummationTolerance
        ?? (
            StepTolerance < TightestForMesh
                ? 1e-13
                : Math.Clamp(StepTolerance / 100, MeshCalibration.TightestTolerance, 1e-6)
        );

    public int? Threads { get; init; }

    /// <summary>δ, or null if there is no mollifier or nothing yet to set it.</summary>
    public double? Delta
    {
        get
        {
            if (Mollifier is null)
                return null;
            if (DeltaRule is { } rule && Spacing is { } spacing)
                return rule.Delta(spacing, UnitLength);
            return FixedDelta;
        }
    }

    /// <summary>How δ follows the grid, or null if it does not.</summary>
    public DeltaRule? DeltaRule
    {
        get
        {
            if (Mollifier is null || FixedDelta is not null || Particles is not null)
                return null;
            if (DeltaExponent is { } q)
                return new(DeltaFactor, q);
            return Diffusion is null
                ? new(1, DefaultDeltaExponent)
                : BlobNotebooks.DeltaRule.ForDiffusion;
        }
    }

    /// <summary>q if δ = L (h/L)^q.</summary>
    public double? ExponentInUse => DeltaRule is { Factor: 1 } rule ? rule.Exponent : null;

    /// <summary>A few words that tell this method from others in a legend.</summary>
    public string MethodName =>
        Mollifier is null ? "particle method"
        : Kernel is null ? "blob method"
        : Mollifier.Expression == Text.Of($"OfOrder({Mollifier.Order})")
            ? Text.Of($"blob method, m = {Mollifier.Order}")
        : Text.Of($"blob method, {Mollifier.Expression}");

    /// <summary>The expressions that hold a user's C# functions.</summary>
    public IEnumerable<string> CustomFunctions =>
        new[] { Kernel?.Expression, Mollifier?.Expression, Potential?.Expression }
            .Concat(
                Density
                    ?.Parts.Where(part => part is not SampledDensity)
                    .Select(part => part.Expression)
                    ?? []
            )
            .OfType<string>()
            .Where(expression => expression.Contains('"', StringComparison.Ordinal));

    /// <summary>
    /// Why the forces are incomplete or make no sense together, or null. The order of the With…
    /// calls does not matter, so this is known only at the end.
    /// </summary>
    public string? Fault =>
        this switch
        {
            { Kernel: null, Potential: null, Diffusion: null } =>
                "The simulation has no kernel: call WithKernel.",
            { Kernel: null, Rotation: not 0 } =>
                "WithRotation turns the interaction's velocity, and there is no kernel: call WithKernel.",
            { Mollifier: null, Diffusion: not null } =>
                "Diffusion needs a mollifier: it moves particles by the sum of their blobs, and the particle method has none.",
            { Mollifier: null, Summation: SummationMethod.Mesh } =>
                "SummationMethod.Mesh needs a mollifier: the particle method's kernel is not smooth enough for a mesh.",
            { Mollifier: null, Potential: RadialPotential well }
                when well.Kernel.NearOrigin(Dimension) is { Exponent: <= 1, Factor: > 0 } =>
                $"The potential {well.Kernel} needs a mollifier: particles reach its centre at a non-zero speed, and there the velocity has no value.",
            { Stepper.Kind: StepperKind.Stabilised, Turn.Sine: not 0 } =>
                "The stabilised stepper needs real eigenvalues, which a rotated velocity does not have: use Steppers.Auto().",
            { Mollifier: not null, Delta: null, Particles: null } =>
                "The blob size delta is not set: call WithSpacing or WithDelta.",
            { Mollifier: not null, Delta: null } =>
                "Particles given directly have no grid to set delta from: call WithDelta, or WithoutMollifier.",
            _ => null,
        };

    public Team CreateTeam() => new(Threads ?? Environment.ProcessorCount);
}
