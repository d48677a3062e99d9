using System.Runtime.Intrinsics;

namespace BlobNotebooks;

/// <summary>
/// What an error e of the velocity does to a density whose particles come and go. It changes ρ at
/// the rate −∇·(ρ e), and a drift along the level lines of ρ changes nothing.
/// </summary>
internal static class ShapeErrors
{
    /// <summary>
    /// For one species: the root mean square of e across the level lines; and the largest |∇·(ρ
    /// e)|, over the largest ρ.
    /// </summary>
    public static (double Drift, PlacedError DensityRate) Of(Snapshot snapshot, double[] error)
    {
        double[] positions = Points.Flatten(snapshot.UnwrappedPosition);
        LabelGrid labels = snapshot.Simulation.Labels;
        ParticleState state = ParticleState.OfPositions(new(positions, snapshot.Masses), []);
        ParticleState errors = state.With(error);
        IReadOnlyList<double> density = snapshot.Density;
        double squares = 0;
        double largest = 0;
        int worst = 0;
        for (int i = 0; i < snapshot.Count; i++)
        {
            Vector256<double> e = Deformation.PointOf(errors, i);
            double across = Vector256.Dot(e, e);
            if (labels.GradientAt(i, state) is { Determinant: > 0 } deformation)
            {
                Deformation inverse = deformation.InverseTransposed();
                Vector256<double> slope = inverse.Times(labels.DensityGradientAt(i, density));
                double advection = Vector256.Dot(e, slope);
                double divergence = Divergence(
                    labels.GradientAt(i, errors)!.Value,
                    inverse,
                    state.Dimension
                );
                double rate = Math.Abs(density[i] * divergence + advection);
                if (!(rate <= largest))
                    (largest, worst) = (rate, i);

                // Where the density is flat it has no level lines, and all of e counts.
                double steepness = Vector256.Dot(slope, slope);
                if (steepness > 0)
                    across = advection * advection / steepness;
            }

            squares += Math.Abs(snapshot.Masses[i]) * across;
        }

        return (
            Math.Sqrt(squares / snapshot.Masses.Sum(Math.Abs)),
            new(largest / density.Max(Math.Abs), Column.Point(snapshot.Position, worst))
        );
    }

    /// <summary>
    /// ⟨e, ∇v e⟩/⟨e, e⟩: the rate at which the flow stretches a displacement e, as it does any
    /// line.
    /// </summary>
    public static double Stretching(Snapshot snapshot, double[] positions, double[] error)
    {
        LabelGrid labels = snapshot.Simulation.Labels;
        ParticleState state = ParticleState.OfPositions(
            new(positions, Points.Weights(snapshot.Masses)),
            []
        );
        ParticleState velocity = state.With(Points.Flatten(snapshot.Velocity));
        ParticleState errors = state.With(error);
        double Product(int i)
        {
            if (labels.GradientAt(i, state) is not { Determinant: > 0 } deformation)
                return 0;
            Vector256<double> e = Deformation.PointOf(errors, i);
            Vector256<double> inLabels = deformation.InverseTransposed().TransposedTimes(e);
            return Vector256.Dot(e, labels.GradientAt(i, velocity)!.Value.Times(inLabels));
        }

        return state.SumByMass(Product)
            / state.SumByMass(i => Geometry.SquaredLength(errors.Point(i)));
    }

    // The trace of G F⁻¹, for the gradient G with respect to the labels.
    private static double Divergence(
        Deformation byLabel,
        Deformation inverseTransposed,
        int dimension
    )
    {
        double trace = 0;
        for (int axis = 0; axis < dimension; axis++)
            trace += Vector256.Dot(byLabel[axis], inverseTransposed[axis]);
        return trace;
    }
}
