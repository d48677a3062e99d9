namespace BlobNotebooks.Tests;

/// <summary>Does what each warning first says to do, and sees the true error fall.</summary>
public class FirstRemedyTests
{
    // The error must fall to this share at least.
    private const double Fall = 0.8;

    // The words of each remedy, and what a reader would make of them.
    private static readonly (
        string Words,
        Func<KnownRun, Simulation, Simulation> Follow
    )[] Remedies =
    [
        ("Call WithRemeshing()", (_, s) => s.WithRemeshing()),
        ("old δ fixed (WithDelta) and take a quarter", (_, s) => HoldingDelta(s, 4)),
        ("old δ fixed (WithDelta) and take a smaller", (_, s) => HoldingDelta(s, 2)),
        ("Take a smaller spacing and call", (_, s) =>
            s.WithSpacing(s.Spacing!.Value / 2).WithRemeshing()
        ),
        ("Take a smaller spacing", (_, s) => s.WithSpacing(s.Spacing!.Value / 2)),
        ("Halve δ (WithDelta) and take an eighth", (_, s) =>
            HoldingDelta(s, 8).WithDelta(s.Delta!.Value / 2)
        ),
        ("Start from a density", (run, s) => s.WithInitialDensity(run.Gibbs!)),
    ];

    [Theory]
    [InlineData("escape, ν = 0.04, h = 0.04, t = 200")]
    [InlineData("escape, ν = 0.1, h = 0.04, t = 100")]
    [InlineData("escape until steady")]
    [InlineData("escape to an empty well, by descent")]
    [InlineData("tilted wells, by descent")]
    [InlineData("ripening")]
    [InlineData("mode 3, m = 2, ν = 1.59, 64 particles")]
    [InlineData("a checkerboard, m = 2")]
    [InlineData("a dye from σ = 0.2")]
    [InlineData("a dye until steady")]
    [InlineData("a dye by descent")]
    [InlineData("sedimentation, h = 0.04")]
    [InlineData("sedimentation by descent")]
    [InlineData("a sediment at rest, h = 0.1")]
    [InlineData("a shear, remeshed")]
    [InlineData("a thin axis, k = 2 at the angle 0")]
    [InlineData("a thin axis, k = 30 at the angle 0.6")]
    [InlineData("an oscillating strain")]
    [InlineData("heat to t = 0.3")]
    [InlineData("heat with blobs that never overlap")]
    [InlineData("a well from σ = 0.2, by descent")]
    [InlineData("a porous medium in 1-D, m = 2, h = 0.1, t = 0.2")]
    [InlineData("a light collapse of the width 0.1")]
    [InlineData("r²/2 on a coarse patch")]
    [InlineData("a shielded vortex, h = 0.1, t = 5")]
    public void TheFirstRemedyOfEachWarningLowersTheTrueError(string name)
    {
        KnownRun run = KnownRun.Named(name);
        Outcome failed = run.Solve(run.Simulation);
        Assert.True(failed.WarnsOfPositions);
        foreach (int first in failed.Warnings.Select(FirstRemedy).Distinct())
        {
            Outcome remedied = run.Solve(Remedies[first].Follow(run, run.Simulation));
            Assert.InRange(run.TrueError(remedied.State), 0, Fall * run.TrueError(failed.State));
        }
    }

    private static Simulation HoldingDelta(Simulation simulation, int finer) =>
        simulation
            .WithDelta(simulation.Delta!.Value)
            .WithSpacing(simulation.Spacing!.Value / finer);

    private static int FirstRemedy(RunWarning warning)
    {
        int PlaceOf(int k) => warning.Message.IndexOf(Remedies[k].Words, StringComparison.Ordinal);
        int[] offered = [.. Enumerable.Range(0, Remedies.Length).Where(k => PlaceOf(k) >= 0)];
        Assert.True(offered.Length > 0, warning.Message);
        return offered.MinBy(PlaceOf);
    }
}
