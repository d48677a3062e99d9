namespace BlobNotebooks.Tests;

public class StudyScaleTests
{
    // A study promises its errors to this share, and one that is scaled in length alone takes the
    // very same steps.
    private const double Promised = 1e-4;
    private const double SameSteps = 1e-8;

    [Theory]
    [InlineData("L^1", 1, 1)]
    [InlineData("L^1", 2, 1)]
    [InlineData("Sobolev", 1, 0.5)]
    [InlineData("theorem", 2, 0.5)]
    [InlineData("dual", 1, 1)]
    [InlineData("Wasserstein", 1, 0)]
    [InlineData("cubic", 1, 1)]
    [InlineData("finer run", 1, 1)]
    [InlineData("diffusion", 1, 1)]
    public void AStudyGivesTheSameErrorsInAnyUnit(string kind, int d, double volumePower)
    {
        ConvergenceTable expected = Study(kind, new(d, 1));
        Scales[] others =
        [
            new(d, 1e16),
            new(d, 1e-9),
            new(d, 1e-6, 1e15, 1e-21),
            new(d, 1e4, 1e-12, 1e27),
        ];
        foreach (Scales s in kind == "cubic" ? others[..1] : others)
        {
            ConvergenceTable actual = Study(kind, s);
            double volume = Math.Pow(s.Length, d * volumePower);
            double tolerance = s.Time == 1 ? SameSteps : Promised;
            Assert.Equal(
                expected.Hypotheses.Select(h => h.IsMet),
                actual.Hypotheses.Select(h => h.IsMet)
            );
            Assert.Equal(
                expected.Reference.Name.Split('=')[0],
                actual.Reference.Name.Split('=')[0]
            );
            Assert.Equal(
                expected.Rows.Select(row => row.IsRoundingLimited),
                actual.Rows.Select(row => row.IsRoundingLimited)
            );
            foreach ((ConvergenceRow a, ConvergenceRow b) in expected.Rows.Zip(actual.Rows))
            {
                Check.Close(
                    a.TrajectoryError,
                    b.TrajectoryError / (volume * s.Length),
                    tolerance,
                    what: $"{s} trajectory"
                );
                Check.Close(
                    a.VelocityError ?? 0,
                    b.VelocityError * s.Time / (volume * s.Length) ?? 0,
                    tolerance,
                    what: $"{s} velocity"
                );
                Check.Close(
                    a.DensityError ?? 0,
                    b.DensityError / (volume * s.Density) ?? 0,
                    tolerance,
                    what: $"{s} density"
                );
            }
        }
    }

    [Fact]
    public void SoDoesAConsistencyStudy()
    {
        ErrorSplit Split(Scales s) =>
            s.Bump(1)
                .WithLengthScale(s.Length)
                .WithKernel(s.Newtonian())
                .Consistency(0.5 * s.Time, [0.1 * s.Length], Norms.Sobolev(double.PositiveInfinity))
                .Rows[0]
                .Velocity;
        ErrorSplit expected = Split(new(1, 1));
        foreach (Scales s in Scales.Others(1))
        {
            Check.Close(
                expected.Parts,
                Split(s).Parts.Select(part => part * s.Time / s.Length),
                SameSteps
            );
        }
    }

    private static ConvergenceTable Study(string kind, Scales s)
    {
        Simulation bump = s.Bump(1 / 4.0).WithLengthScale(s.Length);
        Simulation simulation = kind switch
        {
            "cubic" => bump.WithKernel(s.Kernel * s.Power(3)),
            "finer run" => bump.WithKernel(s.Kernel * Kernels.Gaussian(s.Length)),
            "diffusion" => bump.WithDiffusion(1.5, 0.1 * s.Potential / Math.Sqrt(s.Density)),
            _ => bump.WithKernel(s.Newtonian()),
        };
        ErrorNorm norm = kind switch
        {
            "Sobolev" => Norms.Sobolev(2),
            "theorem" => Norms.Theorem(2, 2 * s.Length),
            "dual" => Norms.DualSobolev(1),
            "Wasserstein" => Norms.Wasserstein(2),
            _ => Norms.Lp(1),
        };
        return simulation.Convergence(0.5 * s.Time, [0.4 * s.Length, 0.2 * s.Length], norm);
    }
}
