namespace BlobNotebooks;

/// <summary>
/// Says how much of the particles' verdict holds for an equation with diffusion. One growing mode
/// shows that the equation's state is unstable. Nothing shows that it is stable, because particles
/// lack the modes that carry mass through a thin region.
/// </summary>
internal static class DiffusionVerdict
{
    private const string Unseen =
        "The equation may also have slower or growing modes that particles lack: "
        + "those that carry mass through a thin region, and those finer than δ";

    /// <param name="ofParticles">The verdict on the particles themselves.</param>
    /// <param name="modes">What tells the modes apart; null if none can be the equation's.</param>
    /// <param name="rates">The rates that are known, the largest first.</param>
    /// <param name="growsClearly">Whether a mode of the particles is shown to grow.</param>
    public static StabilityVerdict Of(
        StabilityVerdict ofParticles,
        DensityModes? modes,
        IEnumerable<Eigenpair> rates,
        Func<Eigenpair, bool> growsClearly
    )
    {
        int zeros = ofParticles.Symmetries;
        StabilityVerdict Undecided(string why) =>
            StabilityVerdict.Undecided(why, ofParticles.LeadingRate, zeros);
        string particles =
            $"{ofParticles.Reason}. That finding is the particles', and not the equation's";
        if (modes is null)
            return Undecided($"{particles}, whose steady state may be far off");

        string? inDoubt = null;
        string? slowest = null;
        foreach (Eigenpair mode in rates)
        {
            if (modes.ErrorOfRate(mode) is not { } error)
                continue;
            double rate = mode.Value.Real;
            string within = $"the equation's rate is within {Text.Short(error, 2)} of that";
            if (rate > error && growsClearly(mode))
            {
                string grows =
                    $"a mode that changes the density grows at the rate {Text.Short(rate, 3)}";
                return StabilityVerdict.Unstable($"{grows}, and {within}", rate, zeros);
            }

            if (rate >= -error)
            {
                inDoubt ??=
                    $"a mode that changes the density has the rate {Text.Short(rate, 3)}. That is "
                    + $"the particles' rate, and {within}, so its sign is not known";
            }
            else if (DensityModes.IsTheEquations(mode, error))
            {
                slowest =
                    "Of the modes that are shown to be the equation's, the slowest decays at the "
                    + $"rate {Text.Short(-rate, 3)}";
                break;
            }
        }

        if (inDoubt is not null)
            return Undecided($"{inDoubt}. A smaller δ may decide it");
        if (slowest is null)
            return Undecided($"{particles}. No mode was shown to be the equation's");
        string account = $"{particles}. {slowest}. {Unseen}";
        return ofParticles.IsStable
            ? StabilityVerdict.StableAsParticles(account, ofParticles.LeadingRate, zeros)
            : Undecided(account);
    }
}
