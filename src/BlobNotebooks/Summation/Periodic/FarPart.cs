namespace BlobNotebooks;

/// <summary>One term c·cos(2π n·x/L) of a Fourier series.</summary>
internal readonly record struct Mode(int X, int Y, int Z, double Coefficient)
{
    public int this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    /// <summary>The component of k along an axis.</summary>
    public double Wavenumber(int axis, double[] periods) =>
        2 * Math.PI * this[axis] / periods[axis];

    /// <summary>|k|².</summary>
    public double Squared(double[] periods)
    {
        double sum = 0;
        for (int axis = 0; axis < periods.Length; axis++)
            sum += Wavenumber(axis, periods) * Wavenumber(axis, periods);
        return sum;
    }
}

/// <summary>
/// The far part of a split kernel, as a Fourier series. An open axis gets a period so long that the
/// cloud does not feel its images.
/// </summary>
internal sealed class FarPart
{
    private readonly EwaldSplit split;
    private readonly PeriodicBox box;
    private readonly double span;
    private readonly double volume;

    /// <param name="kernel">The kernel.</param>
    /// <param name="split">Its splitting.</param>
    /// <param name="openWidth">At least the cloud's diameter along the open axes.</param>
    public FarPart(PeriodicKernel kernel, EwaldSplit split, double openWidth)
    {
        this.split = split;
        box = kernel.Box;
        IsPotential = kernel.IsPotential;
        span = openWidth + split.Smoothing;
        double openPeriod = span + Math.Max(span, split.WideReach);
        Periods = Array.ConvertAll(box.Lengths, length =>
            double.IsFinite(length) ? length : openPeriod
        );
        volume = Periods.Aggregate((a, b) => a * b);
    }

    public double[] Periods { get; }

    public bool IsPotential { get; }

    public double Width => split.Width;

    /// <summary>About how many modes are above rounding, with k and −k counted as one.</summary>
    public double ModeCount
    {
        get
        {
            int d = Periods.Length;
            double inCube = 1;
            foreach (double period in Periods)
                inCube *= 1 + HighestWavenumber * period / Math.PI;
            double ballOverCube = Geometry.SphereArea(d) / (d * Math.Pow(2, d));
            return ballOverCube * inCube / 2;
        }
    }

    /// <summary>About how many values of n those modes have, added over the axes.</summary>
    public double NumberCount => Periods.Sum(period => 1 + HighestWavenumber * period / Math.PI);

    private double HighestWavenumber => 2 * SplitTerm.GaussianReach / Width;

    /// <summary>The coefficient of e^(ik·x).</summary>
    public double Coefficient(Mode mode)
    {
        bool isEvenOverBox = true;
        foreach (int axis in box.PeriodicAxes)
            isEvenOverBox &= mode[axis] == 0;
        var wave = new Wave(mode.Squared(Periods), isEvenOverBox ? box.OpenAxes.Length : 0, span);
        return split.Transform(wave) / volume;
    }

    /// <summary>All modes above rounding. Each stands for k and −k.</summary>
    public List<Mode> Modes(CancellationToken cancellation)
    {
        Mode WithCoefficient(Mode mode)
        {
            cancellation.ThrowIfCancellationRequested();
            return mode with { Coefficient = mode.Coefficient * Coefficient(mode) };
        }

        int Highest(int axis) =>
            axis < Periods.Length ? (int)(HighestWavenumber * Periods[axis] / (2 * Math.PI)) : 0;
        IEnumerable<int> Along(int axis) => Enumerable.Range(-Highest(axis), 2 * Highest(axis) + 1);

        // Of k and −k, the one that comes later in order counts twice.
        IEnumerable<Mode> half =
            from x in Along(0)
            from y in Along(1)
            from z in Along(2)
            where (x, y, z).CompareTo((0, 0, 0)) >= 0
            select new Mode(x, y, z, Coefficient: (x, y, z) == (0, 0, 0) ? 1 : 2);
        return
        [
            .. half.Where(mode => mode.Squared(Periods) <= HighestWavenumber * HighestWavenumber)
                .Select(WithCoefficient),
        ];
    }
}
