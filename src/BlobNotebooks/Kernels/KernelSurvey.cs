using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>What a walk over a user's kernel shows, from r = 1e-9 to 100. It refuses a derivative that does not match.</summary>
internal sealed class KernelSurvey
{
    private const double Ratio = 1.37;

    // K(b) − K(a) = ∫ K', which unlike a difference quotient also holds across kinks.
    public KernelSurvey(string name, Func<double, double> value, Func<double, double> derivative)
    {
        var stretches = new List<(double From, double Change, double Integral, double Variation, double Size)>();
        for (double from = 1e-9; from < 100; from *= Ratio)
        {
            double to = from * Ratio, first = value(from), last = value(to);
            if (!double.IsFinite(first + last + derivative(from) + derivative(to)))
                continue;
            (Vector256<double> sum, Vector256<double> size) = Quadrature.Integrate([new(r => Vector256.CreateScalar(derivative(r)), from, to)], 1e-11);
            stretches.Add((from, last - first, sum[0], size[0], Math.Abs(first) + Math.Abs(last)));
            HasKink |= from > 1e-4 && Edges.Find(derivative, from, to, 32).Any(edge => Math.Abs(derivative(edge.After) - derivative(edge.Before)) * (to - from) > 1e-6 * size[0] + 1e-12);
        }

        // Terms of size 1 that cancel, as in 1 − e^(−r²), leave their rounding in a small value.
        double rounding = 1e-13 * Math.Abs(value(1)) + (stretches.Any(stretch => stretch.Size > 1e-12) ? 4e-15 : 1e-300);
        foreach ((double from, double change, double integral, double variation, double size) in stretches.OrderBy(stretch => Math.Abs(Math.Log(stretch.From))))
        {
            if (!(Math.Abs(change - integral) <= 1e-8 * variation + 1e-10 * size + rounding))
            {
                throw new ArgumentException(
                    $"The derivative of the kernel {Text.Quoted(name)} does not match its value: from r = {Text.Short(from)} to {Text.Short(from * Ratio)} "
                    + $"the value changes by {Text.Short(change, 9)}, but the derivative integrates to {Text.Short(integral, 9)}.");
            }
        }

        (double From, double Force)[] forces = [.. stretches.Select(stretch => (stretch.From, stretch.Variation / ((Ratio - 1) * stretch.From * stretch.From)))];
        Wells = [.. forces.Where((here, k) => k > 0 && k < forces.Length - 1 && here.Force > 2 * forces[k - 1].Force && here.Force >= forces[k + 1].Force)];
    }

    /// <summary>Whether K' jumps away from the origin, so that ΔK has a point mass there.</summary>
    public bool HasKink { get; }

    /// <summary>The radii at which |K'|/r has a sharp peak, with its size there.</summary>
    public IReadOnlyList<(double Radius, double Force)> Wells { get; }
}
