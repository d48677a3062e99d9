using MathNet.Numerics;

namespace BlobNotebooks;

/// <summary>
/// The Kaiser-Bessel window I₀(β√(1 − x²)) − 1, by which masses are spread to a mesh and sums are
/// read from it. Taking 1 off makes it continuous, so that a particle crossing a mesh line is no
/// jump for the step control.
/// </summary>
internal sealed class MeshWindow
{
    /// <summary>The most mesh points that a window covers along an axis.</summary>
    public const int MostTaps = 16;

    private readonly double beta;
    private readonly double peak;

    public MeshWindow(int taps, double allowedError)
    {
        // A Gaussian spectrum aliases least at β near ⅔ π for each tap, provided that the window's
        // edge, e^(−β), is low enough.
        Taps = taps;
        beta = Math.Max(0.66 * Math.PI * taps, Math.Log(1 / allowedError) + 3.1);
        peak = SpecialFunctions.BesselI0(beta);
        Terms = taps + 3;
        Coefficients = new(Terms * MostTaps);
        double[] nodes = Chebyshev.Nodes(Terms - 1);
        double[][] transform = Chebyshev.Transform(Terms - 1);
        for (int tap = 0; tap < taps; tap++)
        {
            double[] values = Array.ConvertAll(nodes, x => At((2 * tap + 1 - x) / taps - 1));
            double[] powers = Chebyshev.ToPowersOfHalf(Chebyshev.Interpolate(transform, values));
            for (int k = 0; k < Terms; k++)
                Coefficients.Span[(Terms - 1 - k) * MostTaps + tap] = powers[k];
        }
    }

    public int Taps { get; }

    public int Terms { get; }

    /// <summary>
    /// Each tap's weight as a polynomial in the particle's place in its mesh cell, highest power
    /// first, as [term * MostTaps + tap].
    /// </summary>
    public AlignedBuffer Coefficients { get; }

    /// <summary>
    /// The Fourier transform, at a frequency in radians for each mesh spacing, up to π.
    /// </summary>
    public double Transform(double frequency)
    {
        double k = frequency * Taps / 2;
        double root = Math.Sqrt(beta * beta - k * k);
        return Taps * (Math.Sinh(root) / root - Trig.Sinc(k / Math.PI)) / peak;
    }

    private double At(double x) =>
        (SpecialFunctions.BesselI0(beta * Math.Sqrt(Math.Max(0, 1 - x * x))) - 1) / peak;
}
