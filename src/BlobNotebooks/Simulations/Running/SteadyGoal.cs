namespace BlobNotebooks;

/// <summary>
/// The residual at which a run counts as steady: a speed, or a share of the residual at t = 0.
/// </summary>
internal sealed record SteadyGoal(double Residual, bool IsRelative)
{
    // The steps' error would hide a residual that is not far above it.
    private const double ResidualsPerTolerance = 1000;

    public static SettingKey[] Keys { get; } =
    [
        new("steadyResidual", s => s.Steady?.Residual, (s, value) => s.UntilSteady(value.Number())),
        new("steadyRelative", s => s.Steady is { IsRelative: true } ? true : null, ApplyRelative),
    ];

    public static SteadyGoal Checked(double residual, bool relative)
    {
        Require.Positive(residual);
        Require.That(residual < 1 || !relative, residual, "below 1, as it is relative");
        return new(residual, relative);
    }

    /// <summary>The steps' tolerance if none is given.</summary>
    public double StepTolerance(double usual, double unitLength)
    {
        double withoutUnit = IsRelative ? Residual : Residual / unitLength;
        return Math.Clamp(withoutUnit / ResidualsPerTolerance, Settings.TightestTolerance, usual);
    }

    public override string ToString() =>
        $"residual {Text.Short(Residual)}{(IsRelative ? " of the first" : "")}";

    private static Simulation ApplyRelative(Simulation simulation, ISettingValue value)
    {
        if (simulation.Settings.Steady is not { } goal)
            throw new FormatException("it needs the key \"steadyResidual\"");
        return simulation.UntilSteady(goal.Residual, value.Flag());
    }
}
