namespace BlobNotebooks;

/// <summary>
/// Repeats each grid's run with tighter steps and a finer mesh, until neither shows in the errors.
/// It is given the grids from coarse to fine, and each starts at the tolerance that the last
/// needed.
/// </summary>
internal sealed class Refinement(double? usersTolerance)
{
    // The step tolerance of a study's first run, unless the user's is tighter.
    private const double FirstTolerance = 1e-7;

    // Each run's step tolerance is at least this many times tighter than the one before.
    private const double Tightening = 30;

    // The share of an error that time stepping or rounding may be, for three digits to stand.
    private const double Negligible = 1e-4;

    // The share of an error that is about one unit in its third digit.
    private const double ThirdDigit = 10 * Negligible;

    // A mesh is this many times more accurate than the steps, which would take its error for
    // theirs.
    private const double MeshMargin = 100;

    private const double TightestSteps = Settings.TightestTolerance;
    private const double FinestMesh = MeshCalibration.TightestTolerance;

    // Ten times cruder than the finest. A plain run with tighter steps than this sums directly.
    private const double CruderMesh = Settings.TightestForMesh;

    // The step tolerance of the looser of the two runs that are compared.
    private double tolerance = Math.Min(usersTolerance ?? FirstTolerance, FirstTolerance);

    /// <summary>One grid's errors, and which of them rounding limits.</summary>
    public (Errors Errors, bool[] RoundingLimits) Converge(ErrorMeter meter)
    {
        Errors rounding = meter.Rounding();
        double[] units = meter.Units();

        if (meter.Simulation.Settings.Remeshing is not null)
            return ConvergeRemeshed(meter, rounding, units);

        // There must be room for a tighter run, and for a finer mesh.
        tolerance = Math.Max(tolerance, Tightening * TightestSteps);
        bool isMeshHarmless = tolerance >= CruderMesh;
        double? firstMesh = isMeshHarmless ? Math.Max(tolerance / MeshMargin, CruderMesh) : null;
        Errors loose = meter.Measure(tolerance, firstMesh);
        while (true)
        {
            double tighter = NextTolerance(loose, units);
            Errors tight = meter.Measure(tighter, MeshFor(tighter, isMeshHarmless));

            // Rounding is to blame only if the tightest run differs from one nearly as tight.
            bool isTightest = tighter == TightestSteps;
            bool isFarTighter = tolerance > Tightening * tighter;
            if (isTightest && isFarTighter && !Agree(tight, loose, Negligible))
                loose = meter.Measure(Tightening * tighter, null);

            if (isTightest || Agree(tight, loose, Negligible))
            {
                tolerance = Math.Min(tolerance, Tightening * tighter);
                return (tight, RoundingLimits(tight, loose, rounding));
            }

            // The mesh is above suspicion if it had room to be refined with the steps, or if
            // refining it changed little.
            bool hadRoom = tighter >= MeshMargin * CruderMesh;
            bool changedLittle = isMeshHarmless && Agree(tight, loose, ThirdDigit);
            isMeshHarmless = hadRoom || changedLittle;
            loose = tight;
            tolerance = tighter;
        }
    }

    // Other steps remesh at other times, so two runs never agree to four digits. It is enough that
    // the tolerance is negligible beside the errors.
    private (Errors, bool[]) ConvergeRemeshed(ErrorMeter meter, Errors rounding, double[] units)
    {
        while (true)
        {
            Errors errors = meter.Measure(tolerance, MeshFor(tolerance, isMeshHarmless: true));
            double needed = Math.Max(TightestSteps, ThirdDigit * Smallest(errors, units));
            if (tolerance <= needed)
                return (errors, RoundingLimits(errors, errors, rounding));
            tolerance = Math.Max(TightestSteps, needed / Tightening);
        }
    }

    // An error of exactly zero, such as a vortex's in the density, owes nothing to the steps or to
    // rounding.
    private static double Smallest(Errors errors, double[] units)
    {
        IEnumerable<double?> inUnits = errors.All.Zip(units, (error, unit) => error / unit);
        return inUnits.Where(error => error > 0).Min() ?? 0;
    }

    // Two runs that agree could have taken the same steps, so the tolerance must also be small
    // beside the errors.
    private double NextTolerance(Errors errors, double[] units)
    {
        double wanted = Math.Min(tolerance / Tightening, ThirdDigit * Smallest(errors, units));
        return Math.Max(TightestSteps, wanted);
    }

    // While the mesh's error is seen to be small, the finest mesh serves steps so tight that a
    // plain run would sum directly, which would take a large grid hours. Null leaves it to the run.
    private static double? MeshFor(double stepTolerance, bool isMeshHarmless)
    {
        bool wouldSumDirectly = stepTolerance < CruderMesh;
        bool isWithinReach = stepTolerance >= CruderMesh / Tightening;
        return isMeshHarmless && wouldSumDirectly && isWithinReach ? FinestMesh : null;
    }

    private static bool[] RoundingLimits(Errors tight, Errors loose, Errors rounding)
    {
        bool IsLimited(int k)
        {
            double? error = tight.All[k];
            bool isNearRounding = error > 0 && error * Negligible <= rounding.All[k];
            return isNearRounding || Differs(error, loose.All[k], Negligible);
        }

        return [.. Errors.Indices.Select(IsLimited)];
    }

    private static bool Agree(Errors tight, Errors loose, double share) =>
        !Errors.Indices.Any(k => Differs(tight.All[k], loose.All[k], share));

    // An undefined error differs from nothing.
    private static bool Differs(double? tight, double? loose, double share)
    {
        if (tight is null || loose is null)
            return false;
        return Math.Abs(tight.Value - loose.Value) > share * tight.Value;
    }
}
