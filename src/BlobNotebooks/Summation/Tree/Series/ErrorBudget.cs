using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// The error that a series may make for one pair of points, in a range of distances. Like all the
/// tree's vectors of four, these hold the vector sum's three components and then the scalar sum.
/// </summary>
/// <param name="Allowed">The tolerance times the kernel's size in the range.</param>
/// <param name="Noise">The rounding in the kernel's own values, which no series can beat.</param>
internal readonly record struct ErrorBudget(Vector256<double> Allowed, Vector256<double> Noise)
{
    // The kernel is looked at on a ladder of radii with this many rungs to an octave. The rungs
    // avoid round numbers, where kernels like to vanish.
    private const int RungsPerOctave = 4;
    private const double FirstRung = 0.37;
    private const int OctavesLookedBack = 16;

    // Boxes that touch are used only if their points span a quarter of the side.
    public const double LeastSpan = 0.25;

    // A series errs most where the boxes are nearest, and at the far end at least this many times
    // less. So a kernel that falls by no more than this is measured at the near end.
    private const double MostFall = 4;

    // A table's noise shows in its last coefficients, and a value holds a few times as much.
    private const double NoiseInValue = 4;
    private const double Rounding = 4e-16;
    private const double LeastNoise = 1e-280;

    // An error this many times the noise is allowed. But a kernel that grows steeply must not bring
    // the far end's noise to the near end, so the noise counts only up to so many times that there.
    private const double NoiseMargin = 10;
    private const double MostNoiseGrowth = 10;

    /// <summary>False if the kernel's large values would drown its small ones in rounding.</summary>
    public bool IsAboveNoise => Vector256.LessThanAll(Noise, Allowed);

    public static ErrorBudget For(
        RadialProfile profile,
        double tolerance,
        double side,
        Offset offset
    )
    {
        (double nearest, double farthest) = offset.Distances(profile.Dimension, side);
        nearest = Math.Max(nearest, LeastSpan * side);
        double innermost =
            profile.Delta > 0
                ? Math.Min(nearest, profile.Delta / 2)
                : Math.ScaleB(nearest, -OctavesLookedBack);
        double[] radii = Ladder(innermost, farthest);
        int firstInRange = Array.FindLastIndex(radii, r => r <= nearest);
        firstInRange = Math.Max(0, firstInRange);

        var forces = new double[radii.Length];
        var scalars = new double[radii.Length];
        Vector256<double> noise = Vector256.Create(LeastNoise);
        Vector256<double> nearNoise = noise;
        for (int k = 0; k < radii.Length; k++)
        {
            double r = radii[k];
            (double force, double scalar) = profile.Table.Evaluate(r * r);
            forces[k] = Math.Abs(force) * r;
            scalars[k] = Math.Abs(scalar);
            if (k < firstInRange)
                continue;

            double inTable = NoiseInValue * profile.Table.NoiseAt(r * r);
            Vector256<double> rounding = Rounding * Components(forces[k], scalars[k]);
            noise = Vector256.Max(noise, rounding + Components(inTable * r, inTable));
            if (k == firstInRange + 1)
                nearNoise = noise;
        }

        Vector256<double> size = Components(
            SizeInRange(profile, radii, forces, firstInRange),
            SizeInRange(profile, radii, scalars, firstInRange)
        );
        Vector256<double> unavoidable = Vector256.Min(noise, MostNoiseGrowth * nearNoise);
        return new(Vector256.Max(tolerance * size, NoiseMargin * unavoidable), noise);
    }

    private static Vector256<double> Components(double vector, double scalar) =>
        Vector256.Create(vector, vector, vector, scalar);

    // The rungs from just below one radius up to another, and then that one.
    private static double[] Ladder(double from, double to)
    {
        List<double> radii = [];
        double rung = Math.Floor(RungsPerOctave * Math.Log2(from) - FirstRung) + FirstRung;
        for (; rung < RungsPerOctave * Math.Log2(to); rung++)
            radii.Add(Math.Pow(2, rung / RungsPerOctave));
        return [.. radii, to];
    }

    // Where a kernel passes through 0 or dies exponentially, its own value is no measure. So its
    // size is an envelope that falls no faster than r^(−d−1), which still has a finite sum over a
    // cloud. A singular core that is steeper sets no envelope, as no particles need be that close.
    private static double SizeInRange(
        RadialProfile profile,
        double[] radii,
        double[] values,
        int first
    )
    {
        double envelope = values[0];
        double least = first == 0 ? envelope : double.PositiveInfinity;
        double atNearest = least;
        bool isInCore = profile.Delta == 0;
        for (int k = 1; k < radii.Length; k++)
        {
            double fallen = envelope * Math.Pow(radii[k - 1] / radii[k], profile.Dimension + 1);
            isInCore &= values[k] < fallen;
            envelope = isInCore ? values[k] : Math.Max(values[k], fallen);
            if (k >= first)
                least = Math.Min(least, envelope);
            if (k == first + 1)
                atNearest = least;
        }

        return Math.Min(atNearest, MostFall * least);
    }
}
