namespace BlobNotebooks;

/// <summary>
/// How well the grid gives the initial density its mass. No choice of δ shows that error.
/// </summary>
internal static class GridMass
{
    // A user's density is summed on a grid with this many times the points, and at least so many.
    private const double FinerBy = 3.7;
    private const double FewestPoints = 5000;

    // No round number, so that the finer grid does not meet an edge as the run's does.
    private const double Offset = 0.382;

    /// <summary>
    /// The relative error of the particles' total mass; 0 if there is no grid, or if the flow does
    /// not depend on the mass.
    /// </summary>
    public static double Error(Simulation simulation)
    {
        Settings settings = simulation.Settings;
        bool feelsMass = settings.Terms.Any(term => term.FeelsMass);
        if (!feelsMass || settings.Spacing is not { } spacing)
            return 0;
        if (settings.Density is not { IsAbsent: false } density)
            return 0;

        // The true integral of a user's function needs a scan for its edges, which can take
        // seconds.
        Particles particles = simulation.InitialParticles;
        double better = density.IsCustom
            ? OnFinerGrid(density, spacing, particles)
            : density.Integral(settings.Dimension);
        double mass = particles.Masses.Sum();
        return Math.Abs(mass - better) / Math.Max(mass, better);
    }

    private static double OnFinerGrid(InitialDensity density, double spacing, Particles particles)
    {
        int d = particles.Dimension;
        IEnumerable<SupportBox> support = density.Support(d);
        double points = support.Sum(box =>
            box.Low.Zip(box.High, (low, high) => 1 + (high - low) / spacing)
                .Aggregate((a, b) => a * b)
        );
        double finer = spacing / Math.Pow(Math.Max(FinerBy, FewestPoints / points), 1.0 / d);
        double sum = 0;
        Lattice.Visit(support, finer, Offset, (_, x) => sum += density.At(x));
        return sum * Geometry.Power(finer, d);
    }
}
