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

    // A stretch is cut off its middle, so that the parts share no panel with the whole.
    private const double CutAt = 0.47;

    // A mismatch is real if it is this many times the doubt in the integral.
    private const double MismatchOverDoubt = 1000;

    private readonly Func<double, double> value;
    private readonly Func<double, double> derivative;

    public Stretch(
        Func<double, double> value,
        Func<double, double> derivative,
        double from,
        double to
    )
    {
        this.value = value;
        this.derivative = derivative;
        From = from;
        To = to;

        double first = value(from);
        double last = value(to);
        Change = last - first;
        Size = Math.Abs(first) + Math.Abs(last);

        var panel = new Quadrature.Panel(x => Vector256.CreateScalar(derivative(x)), from, to);
        var integrals = Quadrature.Integrate([panel], QuadratureTolerance);
        Integral = integrals.Sum[0];
        Variation = integrals.Size[0];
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
        $"the value changes by {Text.Short(Change, 9)}, "
        + $"but the {derivativeName} integrates to {Text.Short(Integral, 9)}";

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
            double cut = whole.From + CutAt * (whole.To - whole.From);
            var lower = new Stretch(value, derivative, whole.From, cut);
            var upper = new Stretch(value, derivative, cut, whole.To);
            double doubt = Math.Abs(lower.Integral + upper.Integral - whole.Integral);
            if (doubt <= whole.Mismatch / MismatchOverDoubt)
                return whole;
            whole = lower.Mismatch > upper.Mismatch ? lower : upper;
        }

        return fails(whole) ? whole : null;
    }
}
