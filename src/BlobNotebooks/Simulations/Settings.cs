namespace BlobNotebooks;

/// <summary>Everything that a <see cref="Simulation"/> has been told.</summary>
internal sealed record Settings(int Dimension)
{
    public const double DefaultDeltaExponent = 0.9, DefaultTolerance = 1e-8, TightestTolerance = 1e-14;

    private static readonly Mollifier DefaultMollifier = Mollifiers.OfOrder(4);

    public InteractionKernel? Kernel { get; init; }

    /// <summary>Null for the particle method.</summary>
    public Mollifier? Mollifier { get; init; } = DefaultMollifier;

    public InitialDensity? Density { get; init; }

    public Particles? Particles { get; init; }

    public double? Spacing { get; init; }

    public double Offset { get; init; }

    public double? FixedDelta { get; init; }

    public double? DeltaExponent { get; init; }

    /// <summary>As [axis * count + i].</summary>
    public double[] Tracers { get; init; } = [];

    public (double Fraction, int Seed) Jitter { get; init; }

    public double? Tolerance { get; init; }

    public Stepper Stepper { get; init; } = Steppers.Auto();

    public SummationMethod Summation { get; init; }

    public double? SummationTolerance { get; init; }

    /// <summary>A mesh's error is noise to the stepper, so a looser mesh loosens the default too.</summary>
    public double StepTolerance => Tolerance ?? Math.Max(DefaultTolerance, SummationTolerance ?? 0);

    /// <summary>The error that a mesh may make in a run: far below the steps', and ten times below at least, or Auto uses none.</summary>
    public double MeshTolerance => SummationTolerance ?? (StepTolerance < 1e-11 ? 1e-13 : Math.Clamp(StepTolerance / 100, MeshCalibration.TightestTolerance, 1e-6));

    public int? Threads { get; init; }

    /// <summary>δ, or null if there is no mollifier or nothing yet to set it.</summary>
    public double? Delta => Mollifier is null ? null
        : FixedDelta ?? (Spacing is { } h && Particles is null ? Math.Pow(h, DeltaExponent ?? DefaultDeltaExponent) : null);

    /// <summary>q if δ = h^q.</summary>
    public double? ExponentInUse => Mollifier is null || FixedDelta is not null || Particles is not null ? null : DeltaExponent ?? DefaultDeltaExponent;

    /// <summary>A few words that tell this method from others in a legend.</summary>
    public string MethodName => Mollifier is null ? "particle method"
        : Mollifier.Expression == Text.Of($"OfOrder({Mollifier.Order})") ? Text.Of($"blob method, m = {Mollifier.Order}")
        : Text.Of($"blob method, {Mollifier.Expression}");

    /// <summary>The expressions that hold a user's C# functions.</summary>
    public IEnumerable<string> CustomFunctions => new[] { Kernel?.Expression, Mollifier?.Expression }
        .Concat(Density?.Parts.Where(part => part is not SampledDensity).Select(part => part.Expression) ?? [])
        .OfType<string>().Where(expression => expression.Contains('"', StringComparison.Ordinal));

    public Team CreateTeam() => new(Threads ?? Environment.ProcessorCount);
}
