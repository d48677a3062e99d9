using System.Numerics;
using System.Runtime.CompilerServices;

namespace BlobNotebooks;

/// <summary>
/// An explicit Runge-Kutta method. The rows of the tableau give each stage after the first, then
/// the result.
/// </summary>
internal abstract class ExplicitRungeKutta(IOdeSystem system, double[][] tableau)
    : StepMethod(system)
{
    // A stage's share of the step is the sum of its row.
    private readonly double[] nodes = [.. tableau.Select(row => row.Sum())];

    protected double[][] Slopes { get; } =
    [.. tableau.Select((_, k) => new double[k == 0 ? 0 : system.Size])];

    /// <summary>The state at the last stage.</summary>
    protected double[] Stage { get; } = new double[system.Size];

    public override double Attempt(OdePoint from, double step, OdePoint to)
    {
        Advance(from, step, to);
        System.Rate(to.Time, to.State, to.Rate);
        return 0;
    }

    protected void Advance(OdePoint from, double step, OdePoint to)
    {
        Slopes[0] = from.Rate;
        for (int k = 1; k < tableau.Length; k++)
        {
            // Rounding must not carry a stage past the step's end.
            double time = Math.Min(from.Time + nodes[k - 1] * step, to.Time);
            Combine(from.State, tableau[k - 1], step, Stage);
            System.Rate(time, Stage, Slopes[k]);
        }

        Combine(from.State, tableau[^1], step, to.State);
    }

    /// <summary>
    /// start + step · Σ weight · slope. The start comes last, so that the increment is rounded
    /// once.
    /// </summary>
    protected double[] Combine(double[]? start, double[] weights, double step, double[] result)
    {
        Array.Clear(result);
        for (int k = 0; k < weights.Length; k++)
        {
            if (weights[k] != 0)
                AddMultiple(result, step * weights[k], Slopes[k]);
        }

        if (start is not null)
            AddMultiple(result, 1, start);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiple(double[] sum, double factor, double[] values)
    {
        int i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(sum, i) + factor * new Vector<double>(values, i)).CopyTo(sum, i);
        for (; i < sum.Length; i++)
            sum[i] += factor * values[i];
    }
}

/// <summary>Euler's method.</summary>
internal sealed class Euler(IOdeSystem system)
    : ExplicitRungeKutta(
        system,
        [
            [1],
        ]
    )
{
    public override int Order => 1;
}

/// <summary>The classical Runge-Kutta method.</summary>
internal sealed class RungeKutta4(IOdeSystem system)
    : ExplicitRungeKutta(
        system,
        [
            [0.5],
            [0, 0.5],
            [0, 0, 1],
            [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6],
        ]
    )
{
    public override int Order => 4;
}
