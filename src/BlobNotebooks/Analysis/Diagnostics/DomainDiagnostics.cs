using System.Numerics;

namespace BlobNotebooks;

/// <summary>Measures of a snapshot between walls, or in a periodic box.</summary>
public static class DomainDiagnostics
{
    extension(Snapshot snapshot)
    {
        /// <summary>
        /// The mass of the particles that are on a wall; 0 if there are no walls.
        /// </summary>
        public double MassOnWall =>
            snapshot.Integral(snapshot.IsOnWall.Select(isOn => isOn ? 1.0 : 0));

        /// <summary>For each particle, whether it is on a wall.</summary>
        public IReadOnlyList<bool> IsOnWall =>
            snapshot.Kept(() =>
            {
                Walls? walls = snapshot.Simulation.Settings.Walls;
                bool IsOn(int i) =>
                    walls is not null && walls.FacesAt(Column.Point(snapshot.Position, i)) != 0;
                return Array.AsReadOnly([.. Enumerable.Range(0, snapshot.Count).Select(IsOn)]);
            });

        /// <summary>
        /// Σ mⱼ e^(2πi n·xⱼ/L) / Σ |mⱼ| in a periodic box. For n = 1 it is Kuramoto's order
        /// parameter.
        /// </summary>
        /// <param name="mode">The whole numbers n, one for each axis. Those left out are 0.</param>
        /// <exception cref="InvalidOperationException">
        /// The mode varies along an axis that is not periodic.
        /// </exception>
        public Complex FourierMode(params int[] mode)
        {
            ArgumentNullException.ThrowIfNull(mode);
            Require.Between(mode.Length, 1, snapshot.Dimension, "mode.Length");
            if (
                snapshot.Box is not { } box
                || box.OpenAxes.Any(axis => mode.ElementAtOrDefault(axis) != 0)
            )
            {
                throw new InvalidOperationException(
                    "A Fourier mode can vary only along an axis of Domains.Periodic."
                );
            }

            double Turns(int i) =>
                mode.Select((n, axis) => n * snapshot.Position[axis][i] / box.Lengths[axis]).Sum();
            double[] turns = [.. Enumerable.Range(0, snapshot.Count).Select(Turns)];
            double Part(Func<double, double> wave) =>
                snapshot.Integral(turns.Select(t => wave(2 * t)));
            return new Complex(Part(double.CosPi), Part(double.SinPi))
                / snapshot.Mass.Sum(Math.Abs);
        }
    }
}
