namespace BlobNotebooks;

/// <summary>What happens when two particles of the particle method draw together.</summary>
internal enum Encounter
{
    /// <summary>They never meet.</summary>
    None,

    /// <summary>They meet at a non-zero speed, which ends the run.</summary>
    Collision,

    /// <summary>They meet as their relative speed falls to zero, and go on as one.</summary>
    Merger,
}

/// <summary>
/// The kernel's part of a <see cref="Model"/>: its profiles and, in the particle method, what its
/// singularity does.
/// </summary>
internal sealed class Interaction
{
    public Interaction(InteractionKernel kernel, Settings settings, Interaction? narrower = null)
    {
        int d = settings.Dimension;
        (Sine, Cosine) = settings.Turn;
        if (settings.Mollifier is { } mollifier)
        {
            MollifiedKernel mollified = kernel.Mollify(mollifier, settings.Delta!.Value, d);
            (Field, Potential) = (
                RadialProfile.Field(mollified, narrower?.Field),
                RadialProfile.Potential(mollified)
            );
            return;
        }

        (Field, Potential, Origin) = (
            RadialProfile.Field(kernel, d),
            RadialProfile.Potential(kernel, d),
            kernel.NearOrigin(d)
        );
        Encounter =
            Cosine * Origin.Factor <= 0 || Origin.Exponent >= 2 ? Encounter.None
            : Origin.Exponent <= 1 ? Encounter.Collision
            : Encounter.Merger;
        double diameter = Math.Sqrt(d) * (CloudBox.Of(settings)?.Width ?? 0);
        WhyNoDivergence =
            Origin.Exponent <= 2 - d && Cosine != 0
                ? "in the particle method this kernel's Laplacian is a point mass, or worse, at each particle"
            : kernel.HasKinkWithin(diameter) && Cosine != 0
                ? "in the particle method this kernel's Laplacian has a point mass where its derivative jumps"
            : Encounter == Encounter.Merger
                ? $"in the particle method {kernel} merges particles in finite time, where the density becomes infinite"
            : null;
    }

    public RadialProfile Field { get; }

    public RadialProfile Potential { get; }

    /// <summary>Of the angle by which the velocity is turned.</summary>
    public double Sine { get; }

    public double Cosine { get; }

    /// <summary>The unmollified kernel's leading power.</summary>
    public Singularity Origin { get; }

    public Encounter Encounter { get; }

    public string? WhyNoDivergence { get; }

    /// <summary>
    /// Turns the sums of a plane field. A gradient turned by a right angle has no divergence.
    /// </summary>
    public void Turn(double[] sums, int count)
    {
        for (int i = 0; i < count && Cosine != 1; i++)
        {
            (double x, double y) = (sums[i], sums[count + i]);
            (sums[i], sums[count + i], sums[2 * count + i]) = (
                Cosine * x - Sine * y,
                Sine * x + Cosine * y,
                Cosine * sums[2 * count + i]
            );
        }
    }
}
