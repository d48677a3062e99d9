namespace BlobNotebooks;

/// <summary>A system y' = f(t, y).</summary>
internal interface IOdeSystem
{
    int Size { get; }

    /// <summary>
    /// How many of the first components f depends on. The others are only carried along.
    /// </summary>
    int CoupledSize { get; }

    /// <summary>
    /// Whether the Jacobian's eigenvalues are real, as the stabilised method needs.
    /// </summary>
    bool HasRealEigenvalues => true;

    /// <summary>
    /// The size by which the tolerance is multiplied, for a component with a value.
    /// </summary>
    double Unit(int component, double value) => 1 + Math.Abs(value);

    void Rate(double time, double[] state, double[] rate);
}

/// <summary>A state and its rate, at a time.</summary>
internal readonly record struct OdePoint(double Time, double[] State, double[] Rate)
{
    public static OdePoint Blank(int size) => new(0, new double[size], new double[size]);

    public bool IsFinite =>
        Array.TrueForAll(State, double.IsFinite) && Array.TrueForAll(Rate, double.IsFinite);

    public OdePoint Copy() => new(Time, [.. State], [.. Rate]);
}

/// <summary>One step of a one-step method.</summary>
internal abstract class StepMethod(IOdeSystem system)
{
    public abstract int Order { get; }

    /// <summary>The power of the step in the error estimate.</summary>
    public virtual int ErrorOrder => Order + 1;

    protected IOdeSystem System => system;

    /// <summary>Tries a step, and returns its error in units of the tolerance.</summary>
    /// <param name="from">The start, with its rate.</param>
    /// <param name="step">The step's length.</param>
    /// <param name="to">
    /// The end, whose time is given so that it can be an output time to the last bit. Its state is
    /// written, and also its rate if the error is at most 1.
    /// </param>
    public abstract double Attempt(OdePoint from, double step, OdePoint to);

    /// <summary>The largest error in units of the tolerance; NaN if any is.</summary>
    protected double ScaledSize(double[] error, double[] state, double[] next, double tolerance)
    {
        double largest = 0;
        for (int i = 0; i < error.Length; i++)
        {
            double larger = Math.Abs(state[i]) > Math.Abs(next[i]) ? state[i] : next[i];
            largest = Math.Max(largest, Math.Abs(error[i]) / system.Unit(i, larger));
        }

        return largest / tolerance;
    }
}
