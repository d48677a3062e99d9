namespace BlobNotebooks;

/// <summary>
/// Repeats one grid's run with tighter steps and a finer mesh, until neither shows in the errors.
/// </summary>
internal static class Refinement
{
    public const double FirstTolerance = 1e-7;

    // The share of an error that time stepping or rounding may be, for three digits to stand.
    private const double Negligible = 1e-4;
    private const double Tightening = 30;
    private const double FinestMesh = MeshCalibration.TightestTolerance;
    private const double CruderMesh = Settings.TightestForMesh;

    /// <summary>The errors, and which of them rounding limits.</summary>
    /// <param name="measure">
    /// The errors of a run with a step tolerance and, unless it is to be the default, a mesh
    /// tolerance.
    /// </param>
    /// <param name="rounding">The size of rounding in each error.</param>
    /// <param name="units">
    /// The unit of each error, in which it can be compared with a tolerance.
    /// </param>
    /// <param name="tolerance">
    /// Where to start. On return it is the looser of the last two, from which the next, finer grid
    /// starts.
    /// </param>
    /// <remarks>
    /// Two runs that agree could have taken the same steps, so the tolerance must also be small
    /// beside the errors. The first run's mesh is at least ten times cruder than the finest. While
    /// its error is seen to be small, the finest serves steps so tight that a plain run would sum
    /// directly, which would take a large grid hours.
    /// </remarks>
    public static (Errors Errors, bool[] RoundingLimits) Converge(
        Func<double, double?, Errors> measure,
        Errors rounding,
        double[] units,
        ref double tolerance
    )
    {
        tolerance = Math.Max(tolerance, Tightening * Settings.TightestTolerance);
        bool isMeshHarmless = tolerance >= CruderMesh;
        for (
            Errors loose = measure(
                tolerance,
                isMeshHarmless ? Math.Max(tolerance / 100, CruderMesh) : null
            );
            ;

        )
        {
            // An error of exactly zero, such as a vortex's in the density, owes nothing to the
            // steps or to rounding.
            double smallest = loose
                .All.Zip(units, (error, unit) => error / unit)
                .Where(error => error > 0)
                .Min()
                ?? 0;
            double tighter = Math.Max(
                Settings.TightestTolerance,
                Math.Min(tolerance / Tightening, 10 * Negligible * smallest)
            );
            Errors tight = measure(
                tighter,
                isMeshHarmless && tighter is >= CruderMesh / Tightening and < CruderMesh
                    ? FinestMesh
                    : null
            );
            bool[] DifferBy(double share) =>
                [.. tight.All.Zip(loose.All, (a, b) => Math.Abs(a - b ?? 0) > share * a)];

            // Rounding is to blame only if the tightest run differs from one nearly as tight.
            if (
                tighter == Settings.TightestTolerance
                && tolerance > Tightening * tighter
                && DifferBy(Negligible).Contains(true)
            )
            {
                loose = measure(Tightening * tighter, null);
            }

            bool[] differ = DifferBy(Negligible);
            if (!differ.Contains(true) || tighter == Settings.TightestTolerance)
            {
                tolerance = Math.Min(tolerance, Tightening * tighter);
                return (
                    tight,
                    [
                        .. tight.All.Select(
                            (error, k) =>
                                differ[k] || (error > 0 && error * Negligible <= rounding.All[k])
                        ),
                    ]
                );
            }

            isMeshHarmless =
                tighter >= 100 * CruderMesh
                || (isMeshHarmless && !DifferBy(10 * Negligible).Contains(true));
            (loose, tolerance) = (tight, tighter);
        }
    }
}
