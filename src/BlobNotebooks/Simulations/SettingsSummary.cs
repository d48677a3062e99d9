namespace BlobNotebooks;

/// <summary>A simulation's settings in words, for text and for notebooks.</summary>
internal static class SettingsSummary
{
    public static IEnumerable<(string Name, string Value)> Lines(Settings settings)
    {
        yield return ("dimension", Text.Exact(settings.Dimension));
        if (
            settings.Kernel is not null
            || (settings.Potential is null && settings.Diffusion is null)
        )
        {
            yield return ("kernel", settings.Kernel?.Expression ?? "not set");
        }

        if (settings.Rotation != 0)
            yield return ("rotation", $"{Text.Short(settings.Rotation / Math.PI)} π");
        if (settings.Potential is { } potential)
        {
            yield return (
                "potential",
                potential.Expression
                    + (
                        potential is RadialPotential radial && radial.Centre.Any(x => x != 0)
                            ? $" about {Text.Call("", radial.Centre)}"
                            : ""
                    )
            );
        }

        if (settings.Diffusion is { } diffusion)
        {
            yield return (
                "diffusion",
                $"exponent {Text.Short(diffusion.Exponent)}, coefficient {Text.Short(diffusion.Coefficient)}"
            );
        }

        yield return (
            "initial data",
            settings.Particles?.ToString() ?? settings.Density?.Expression ?? "not set"
        );
        if (settings.LengthScale is { } length)
            yield return ("length scale", $"L = {Text.Short(length)}");
        if (settings is { Spacing: { } spacing, Particles: null })
        {
            string offset = settings.Offset == 0 ? "" : $", offset {Text.Short(settings.Offset)}";
            string jitter =
                settings.Jitter.Fraction == 0
                    ? ""
                    : Text.Of(
                        $", jitter {Text.Short(settings.Jitter.Fraction)} h with seed {settings.Jitter.Seed}"
                    );
            yield return ("grid", $"h = {Text.Short(spacing)}{offset}{jitter}");
        }

        yield return ("method", settings.MethodName + DeltaRule(settings));
        if (settings.Tracers.Length > 0)
            yield return ("tracers", Text.Count(settings.Tracers.Length / settings.Dimension));
        if (settings.Summation != SummationMethod.Auto || settings.SummationTolerance is not null)
        {
            yield return (
                "summation",
                settings.Summation
                    + (
                        settings.SummationTolerance is { } tolerance
                            ? $", tolerance {Text.Short(tolerance)}"
                            : ""
                    )
            );
        }

        yield return (
            "time stepping",
            settings.Stepper.FixedStep is null
                ? $"{settings.Stepper.Kind}, tolerance {Text.Short(settings.StepTolerance)}"
                : settings.Stepper.Expression
        );
    }

    private static string DeltaRule(Settings settings)
    {
        string rule = settings.DeltaRule is { } tie
            ? $" = {tie.Formula(settings.LengthScale is not null)}"
            : "";
        string value = settings.Delta is { } delta ? $" = {Text.Short(delta)}" : "";
        return rule + value == "" ? "" : $", δ{rule}{value}";
    }
}
