namespace BlobNotebooks;

/// <summary>
/// Makes sure that the energy falls. A line search that reads only slopes can step over a ridge
/// into a higher valley, so the energy itself is summed now and then.
/// </summary>
internal sealed class EnergyWatch(FieldAtInstant field, DescentPoint start)
{
    public const int StepsBetweenChecks = 40;

    // Of the size of the energy's terms. It is well above the error of any sum.
    private const double Rounding = 1e-10;

    private double energy = field.Energy(start.Position);

    /// <summary>The last point that passed.</summary>
    public DescentPoint Lowest { get; private set; } = start;

    /// <summary>Whether the energy is no higher than at the last point that passed.</summary>
    /// <param name="point">Where the descent stands.</param>
    /// <param name="sizeOfTerms">About how large the terms are, which may cancel.</param>
    public bool Passes(DescentPoint point, double sizeOfTerms)
    {
        double now = field.Energy(point.Position);
        if (now > energy + Rounding * (Math.Abs(energy) + sizeOfTerms))
            return false;
        energy = now;
        Lowest = point;
        return true;
    }
}
