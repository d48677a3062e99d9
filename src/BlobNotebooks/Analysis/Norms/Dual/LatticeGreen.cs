using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace BlobNotebooks;

/// <summary>
/// √(u·Gu), where G is the Green's function of 1 − Δ_h on the whole lattice: the dual norm for p =
/// 2, without its factor h^(d/2).
/// </summary>
internal static class LatticeGreen
{
    // The trapezoid rule in log t has an error of about e^(−π²/step); e^(−Cutoff) is below
    // rounding.
    private const double Step = 0.25;
    private const double Cutoff = 40;
    private const double Rounding = 1e-14;

    // For short times the lattice's heat kernel reaches farther than a Gaussian of its variance.
    private const int ExtraReach = 20;

    public static Bounds Norm(LatticeBox box)
    {
        (double square, double error) = box.Sizes.Length == 1 ? OnLine(box) : ByFourier(box);
        return new(Math.Sqrt(Math.Max(0, square - error)), Math.Sqrt(square + error));
    }

    // G(n) = θ^|n| h/√(h² + 4), whose Cholesky factor is the recursion y ← θy + u.
    private static (double Square, double Error) OnLine(LatticeBox box)
    {
        double h = box.Spacing;
        double root = double.Hypot(h, 2);
        double theta = Math.Pow(2 / (h + root), 2);
        double y = 0;
        double sum = 0;
        var values = new double[box.Sizes[0]];
        foreach ((int place, double value) in box.Within(box.Sizes, 0))
            values[place] = value;
        foreach (double value in values)
        {
            sum += y * y;
            y = theta * y + value;
        }

        double square = (theta * h * root * sum + y * y) * h / root;
        return (square, Rounding * values.Length * square);
    }

    // G = ∫₀^∞ e^(−t) e^(tΔ_h) dt, and the heat kernel is a product over the axes. So is its
    // transform on a torus twice as wide as the box, on which no pair of points is nearer the other
    // way round.
    private static (double Square, double Error) ByFourier(LatticeBox box)
    {
        int[] periods = Array.ConvertAll(box.Sizes, size =>
            (int)BitOperations.RoundUpToPowerOf2(2 * (uint)size)
        );
        double[] power = FoldedPower(Transform(box, periods), periods);
        double[] symbol = Symbol(box, periods);
        double square = power.Zip(symbol, (a, b) => a * b).Sum();
        double error = Rounding * Math.Sqrt(power.Length) * symbol[0] * power.Sum();
        return (square, error);
    }

    // The transform of G is even along each axis, so only the non-negative frequencies are kept.
    private static int Frequencies(int period) => period / 2 + 1;

    private static int Frequencies(int[] periods) =>
        periods.Aggregate(1, (product, period) => product * Frequencies(period));

    // The transform of G, by the trapezoid rule in log t.
    private static double[] Symbol(LatticeBox box, int[] periods)
    {
        double h = box.Spacing;
        double first = Math.Log(Math.Min(1, h * h)) - Cutoff;
        int times = (int)((Math.Log(Cutoff) - first) / Step) + 2;
        var symbol = new double[Frequencies(periods)];
        for (int k = 0; k < times; k++)
        {
            box.Cancellation.ThrowIfCancellationRequested();
            double t = Math.Exp(first + k * Step);
            double[] Heat(int size, int period) => HeatSymbol(t / (h * h), size, period);
            AddProduct(symbol, Step * t * Math.Exp(-t), [.. box.Sizes.Zip(periods, Heat)]);
        }

        return symbol;
    }

    // |û|², with each negative frequency added to its positive twin.
    private static double[] FoldedPower(Complex[] spectrum, int[] periods)
    {
        var power = new double[Frequencies(periods)];
        for (int i = 0; i < spectrum.Length; i++)
        {
            int folded = 0;
            int stride = spectrum.Length;
            foreach (int period in periods)
            {
                stride /= period;
                int frequency = i / stride % period;
                folded = folded * Frequencies(period) + Math.Min(frequency, period - frequency);
            }

            Complex z = spectrum[i];
            power[folded] += z.Real * z.Real + z.Imaginary * z.Imaginary;
        }

        return power;
    }

    private static void AddProduct(Span<double> sum, double weight, ReadOnlySpan<double[]> factors)
    {
        double[] factor = factors[0];
        int stride = sum.Length / factor.Length;
        for (int k = 0; k < factor.Length; k++)
        {
            if (factors.Length == 1)
                sum[k] += weight * factor[k];
            else
                AddProduct(sum.Slice(k * stride, stride), weight * factor[k], factors[1..]);
        }
    }

    // The unitary transform, one axis at a time: MathNet's managed provider has none in several
    // dimensions.
    private static Complex[] Transform(LatticeBox box, int[] periods)
    {
        var values = new Complex[periods.Aggregate((a, b) => a * b)];
        foreach ((int place, double value) in box.Within(periods, 0))
            values[place] = value;
        int stride = values.Length;
        foreach (int period in periods)
        {
            var line = new Complex[period];
            stride /= period;
            for (int k = 0; k < values.Length / period; k++)
            {
                box.Cancellation.ThrowIfCancellationRequested();
                int start = k / stride * stride * period + k % stride;
                for (int j = 0; j < period; j++)
                    line[j] = values[start + j * stride];
                if (Array.TrueForAll(line, value => value == Complex.Zero))
                    continue;
                Fourier.Forward(line);
                for (int j = 0; j < period; j++)
                    values[start + j * stride] = line[j];
            }
        }

        return values;
    }

    // The transform of e^(−2s) Iₙ(2s) = (1/2π) ∫ e^(−4s sin²(ξ/2)) cos nξ dξ, cut to |n| < size.
    // The trapezoid rule gives it for any s, its aliases lying beyond the kernel's reach.
    private static double[] HeatSymbol(double s, int size, int period)
    {
        double reach = Math.Ceiling(Math.Sqrt(4 * Cutoff * s)) + ExtraReach;
        double nodes = 2 * reach + 1;
        var kernel = new Complex[period];
        for (int j = 0; j <= reach; j++)
        {
            double exponent = 4 * s * Math.Pow(Math.Sin(Math.PI * j / nodes), 2);
            bool counts = exponent < Cutoff;
            if (!counts)
                break;
            double weight = (j == 0 ? 1 : 2) * Math.Exp(-exponent) / nodes;
            for (int n = 0; n < size && n <= reach; n++)
            {
                kernel[n] += weight * Math.Cos(Math.Tau * j * n / nodes);
                kernel[(period - n) % period] = kernel[n];
            }
        }

        Fourier.Forward(kernel, FourierOptions.NoScaling);
        return [.. kernel.Take(Frequencies(period)).Select(value => value.Real)];
    }
}
