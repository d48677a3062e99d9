namespace BlobNotebooks;

/// <summary>
/// Finds the length that a user's kernel has of its own, such as l in e^(−r/l). Near the origin K'
/// is a power of r, and the length is where it bends away from that power, or sets in after being
/// zero.
/// </summary>
internal static class KernelLength
{
    // The walk is over the radii 2^k, which hold every δ and length scale that is allowed.
    private const int FirstOctave = -210;
    private const int LastOctave = 180;

    // K' follows a power while its exponent changes by less than this from one octave to the next,
    // for so many octaves.
    private const double SteadyExponent = 0.05;
    private const int LeastSteadyOctaves = 8;

    // The exponent starts to change about this factor before the length itself.
    private const double LengthOverBend = 8;

    // No power grows by this factor in one octave.
    private const double SuddenRise = 1e30;

    // Outside these sizes, K' stops being a power only because it is about to underflow or
    // overflow.
    private const double Tiny = 1e-200;
    private const double Huge = 1e200;

    // A kernel with a length in this range is in its natural unit.
    private const double LeastNearOne = 1.0 / 256;
    private const double GreatestNearOne = 128;

    /// <summary>
    /// The length, as a power of two. It is 1 if the kernel has one near 1, and null if it has
    /// none, like a power.
    /// </summary>
    public static double? Of(Func<double, double> derivative)
    {
        double Slope(double r) => OrNaN(derivative, r);
        double? first = null;
        int steadyOctaves = 0;
        for (int octave = FirstOctave; octave <= LastOctave; octave++)
        {
            double r = Math.ScaleB(1, octave);
            double length = LengthOverBend * r;
            if (first is not null && length > GreatestNearOne)
                break;

            double near = Slope(r);
            double middle = Slope(2 * r);
            double far = Slope(4 * r);
            double exponentChange = Math.Log2(far / middle) - Math.Log2(middle / near);
            bool isSteady = Math.Abs(exponentChange) <= SteadyExponent;
            bool isInRange = Math.Abs(middle) is > Tiny and < Huge && !double.IsNaN(far);
            bool bends = !isSteady && steadyOctaves >= LeastSteadyOctaves && isInRange;
            bool setsIn = Math.Abs(far) > Math.Max(Tiny, SuddenRise * Math.Abs(middle));
            steadyOctaves = isSteady ? steadyOctaves + 1 : 0;
            if (!bends && !setsIn)
                continue;

            // Noise is looked for well before the change, and well after it.
            bool isRounding = IsNoisy(Slope, r / 48) || IsNoisy(Slope, 16 * r);
            if (isRounding)
                continue;
            if (length is >= LeastNearOne and <= GreatestNearOne)
                return 1;
            first ??= length;
        }

        return first;
    }

    // Terms that cancel leave a staircase of rounding, whose start or end looks like a bend.
    // A true kink spoils one or two of some intervals in a row, and rounding spoils most.
    private static bool IsNoisy(Func<double, double> slope, double from)
    {
        const int Intervals = 6;
        const double Ratio = 1.2;
        const double Smooth = 1e-8;
        int rough = 0;
        for (int k = 0; k < Intervals; k++)
        {
            (double tail, double size) = Chebyshev.Roughness(slope, from, Ratio * from);
            if (size > Tiny && tail > Smooth * size)
                rough++;
            from *= Ratio;
        }

        return 2 * rough > Intervals;
    }

    private static double OrNaN(Func<double, double> derivative, double r)
    {
        try
        {
            return derivative(r);
        }
        catch (Exception)
        {
            // A user's kernel need not be defined at distances that no run meets.
            return double.NaN;
        }
    }
}
