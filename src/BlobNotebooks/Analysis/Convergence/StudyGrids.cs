namespace BlobNotebooks;

/// <summary>The grids on which a study measures its errors.</summary>
internal static class StudyGrids
{
    /// <summary>The simulation at each spacing, from the coarsest to the finest.</summary>
    public static Simulation[] Of(Simulation simulation, IEnumerable<double> spacings)
    {
        Settings settings = simulation.Settings.Unwatched();
        double[] sorted =
        [
            .. Require
                .Each(spacings, h => double.IsFinite(h) && h > 0, "a positive, finite number")
                .OrderDescending(),
        ];
        Require.That(sorted.Length > 0, sorted.Length, "1 or more", "spacings.Length");
        if (sorted.Distinct().Count() < sorted.Length)
        {
            throw new ArgumentException(
                $"spacings is {Text.Call("", sorted)}, but must hold each spacing once.",
                nameof(spacings)
            );
        }

        if (settings.Density is null)
        {
            throw new InvalidOperationException(
                settings.Particles is null
                    ? "A convergence study needs an initial density: call WithInitialDensity."
                    : "Particles given directly have no grid to refine, so they have no convergence study: use WithInitialDensity."
            );
        }

        Simulation[] grids =
        [
            .. sorted.Select(h => new Simulation(
                settings with
                {
                    Spacing = h,
                    Stepper = Steppers.DormandPrince(),
                    SummationTolerance = null,
                }
            )),
        ];
        _ = grids[0].Model;
        return grids;
    }

    /// <summary>
    /// The grid's run with tracers at the massless points of a ball, and the starting points of
    /// both kinds.
    /// </summary>
    public static (Simulation Run, GridIndex[] Indices, double[] Labels) WithBall(
        Simulation grid,
        double radius
    )
    {
        (int d, double h, double offset) = (
            grid.Dimension,
            grid.Spacing!.Value,
            grid.Settings.Offset
        );
        Particles particles = grid.InitialParticles;
        var massless = new List<GridIndex>();
        if (radius > 0)
        {
            HashSet<GridIndex> taken = [.. particles.Indices!];
            SupportBox[] cube = [SupportBox.Cube(radius, d)];
            Lattice.RequireFits(cube, h, d);

            // The ball is open, and rounding must not decide on the points of its sphere.
            double inside = radius * (1 - Densities.EdgeTolerance);
            Lattice.Visit(cube, h, offset, (index, x) =>
            {
                if (Geometry.Length(x) < inside && !taken.Contains(index))
                    massless.Add(index);
            });
        }

        double[] tracers = Lattice.Positions(massless, d, h, offset);
        return (
            grid.WithTracerPoints(tracers),
            [.. particles.Indices!, .. massless],
            Points.Join(particles.Coordinates, tracers, d)
        );
    }
}
