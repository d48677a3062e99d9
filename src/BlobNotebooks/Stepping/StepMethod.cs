namespace BlobNotebooks;

/// <summary>An autonomous system y' = f(y).</summary>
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

    void Rate(double[] state, double[] rate);
}

/// <summary>One step of a one-step method.</summary>
internal abstract class StepMethod(IOdeSystem system)
{
    public abstract int Order { get; }

    /// <summary>The power of the step in the error estimate.</summary>
    public virtual int ErrorOrder => Order + 1;

    protected IOdeSystem System => system;

    /// <summary>
    /// Tries a step from a state with a known rate, and returns its error in units of the
    /// tolerance. If that is at most 1, the next state and its rate have been written.
    /// </summary>
    public abstract double Attempt(
        double[] state,
        double[] rate,
        double step,
        double[] next,
        double[] nextRate
    );

    /// <summary>The largest error in units of the tolerance; NaN if any is.</summary>
    protected double ScaledSize(double[] error, double[] state, double[] next, double tolerance)
    {
        double largest = 0;
        for (int i = 0; i < error.Length; i++)
        {
            largest = Math.Max(
                largest,
                Math.Abs(error[i])
                    / system.Unit(i, Math.Abs(state[i]) > Math.Abs(next[i]) ? state[i] : next[i])
            );
        }

        return largest / tolerance;
    }
}
