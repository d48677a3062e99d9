using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace BlobNotebooks.Tests;

/// <summary>Runs that fixed particles get wrong, and their exact solutions.</summary>
internal static class LongRuns
{
    public static Simulation From(int dimension, InitialDensity density, double spacing) =>
        Simulation
            .InDimension(dimension)
            .WithInitialDensity(density)
            .WithSpacing(spacing)
            .WithRemeshing();

    public static Simulation Repulsion(int dimension, double spacing) =>
        From(dimension, Densities.Polynomial(4), spacing).WithKernel(-Kernels.Newtonian());

    public static Simulation Vortex(InitialDensity vorticity, double spacing) =>
        From(2, vorticity, spacing).WithKernel(Kernels.Newtonian()).WithRotation(-Math.PI / 2);

    /// <summary>The largest error of the density, over the exact peak.</summary>
    public static double DensityError(Snapshot snapshot, Func<double[], double> exact)
    {
        double[] values =
        [
            .. Enumerable
                .Range(0, snapshot.Count)
                .Select(i => exact(Column.Point(snapshot.Position, i))),
        ];
        return values.Zip(snapshot.Density, (a, b) => Math.Abs(a - b)).Max() / values.Max();
    }

    /// <summary>
    /// The point from a carries ρ₀/(1 + tρ₀) to r, with r^d = a^d + t d ∫₀^a s^(d−1) ρ₀ ds.
    /// </summary>
    public static double RepulsionError(Snapshot snapshot)
    {
        int d = snapshot.Dimension;
        double t = snapshot.Time;
        double Within(int k, double a) =>
            SpecialFunctions.Binomial(4, k) * Math.Pow(-a * a, k) * d / (d + 2 * k);
        double Reach(double a) =>
            Math.Pow(a, d) * (1 + t * Enumerable.Range(0, 5).Sum(k => Within(k, a)));
        return DensityError(snapshot, x =>
        {
            double volume = Math.Pow(Geometry.Length(x), d);
            double start =
                volume >= Reach(1) ? 1 : Bisection.FindRoot(a => Reach(a) - volume, 0, 1, 1e-12);
            double first = Math.Pow(1 - start * start, 4);
            return first / (1 + t * first);
        });
    }
}
