using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// A user's function f and what is said to be its derivative, on one interval. They match if f(b) −
/// f(a) = ∫ f', which unlike a difference quotient also holds across kinks.
/// </summary>
internal sealed class Stretch
{
    private const double QuadratureTolerance = 1e-11;
    private const int MostNarrowings = 40;

    private readonly Func<double, double> value,
        derivative;

    public Stretch(
        Func<double, double> value,
        Func<double, double> derivative,
        double from,
        double to
    )
    {
        (this.value, this.derivative, From, To) = (value, derivative, from, to);
        (double first, double last) = (value(from), value(to));
        Change = last - first;
        Size = Math.Abs(first) + Math.Abs(last);

        var panel = new Quadrature.Panel(x => Vector256.CreateScalar(derivative(x)), from, to);
        (Vector256<double> sum, Vector256<double> size) = Quadrature.Integrate(
            [panel],
            QuadratureTolerance
        );
        (Integral, Variation) = (sum[0], size[0]);
    }

    public double From { get; }

    public double To { get; }

    /// <summary>f(b) − f(a).</summary>
    public double Change { get; }

    /// <summary>|f(a)| + |f(b)|.</summary>
    public double Size { get; }

    /// <summary>∫ f'.</summary>
    public double Integral { get; }

    /// <summary>∫ |f'|.</summary>
    public double Variation { get; }

    public double Mismatch => Math.Abs(Change - Integral);

    /// <summary>The two sides of the test, in words.</summary>
    public string Describe(string derivativeName) =>
        $"the value changes by {Text.Short(Change, 9)}, but the {derivativeName} integrates to {Text.Short(Integral, 9)}";

    /// <summary>
    /// This stretch, or a part of it, if that fails a test; otherwise null. A stretch with too many
    /// waves for the quadrature fails through no fault of the functions, so it is narrowed until
    /// its integral is sure.
    /// </summary>
    public Stretch? FindFault(Func<Stretch, bool> fails)
    {
        Stretch whole = this;
        for (int k = 0; k < MostNarrowings && fails(whole); k++)
        {
            // Off the middle, so that the parts share no panel with the whole.
            double cut = whole.From + 0.47 * (whole.To - whole.From);
            var lower = new Stretch(value, derivative, whole.From, cut);
            var upper = new Stretch(value, derivative, cut, whole.To);
            double doubt = Math.Abs(lower.Integral + upper.Integral - whole.Integral);
            if (doubt <= whole.Mismatch / 1000)
                return whole;
            whole = lower.Mismatch > upper.Mismatch ? lower : upper;
        }

        return fails(whole) ? whole : null;
    }
}
