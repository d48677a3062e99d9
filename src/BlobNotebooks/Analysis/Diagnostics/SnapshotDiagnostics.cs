namespace BlobNotebooks;

/// <summary>
/// Sums over the particles of a snapshot, to follow over time. Tracers do not count.
/// </summary>
public static class SnapshotDiagnostics
{
    extension(Snapshot snapshot)
    {
        /// <summary>Σ mᵢ.</summary>
        public double TotalMass => snapshot.Mass.Sum();

        /// <summary>
        /// Σ mᵢ xᵢ / Σ mᵢ, with one number for each axis. Along a periodic axis it is the mean on
        /// the circle.
        /// </summary>
        /// <exception cref="InvalidOperationException">
        /// The masses cancel, or are spread evenly round a periodic axis.
        /// </exception>
        public IReadOnlyList<double> CentreOfMass =>
            snapshot.Kept(() =>
                new Column([
                    .. Enumerable.Range(0, snapshot.Dimension).Select(snapshot.CentreAlong),
                ])
            );

        /// <summary>
        /// Σ mᵢ xᵢ, which vortices keep even if their circulations cancel. It follows unbroken
        /// paths.
        /// </summary>
        /// <exception cref="InvalidOperationException">
        /// Remeshing in a periodic box has broken those paths.
        /// </exception>
        public IReadOnlyList<double> FirstMoment
        {
            get
            {
                Column Sums() => new([.. snapshot.UnwrappedPosition.Select(snapshot.Integral)]);
                if (snapshot.Box is null || snapshot.Simulation.Generation is null)
                    return snapshot.Kept(Sums);
                throw new InvalidOperationException(
                    "The first moment is undefined: in a periodic box it counts each particle's "
                        + "windings, and remeshing has replaced the particles. "
                        + "Tracers keep theirs (WithTracers)."
                );
            }
        }

        /// <summary>
        /// Σ mᵢ |vᵢ|², the rate at which a gradient flow loses <see cref="Snapshot.Energy"/>.
        /// </summary>
        public double Dissipation =>
            snapshot.Velocity.Sum(axis => snapshot.Integral(axis.Select(v => v * v)));

        /// <summary>The largest density that a particle carries.</summary>
        /// <exception cref="InvalidOperationException">
        /// The density is undefined; the message says why.
        /// </exception>
        public double LargestDensity => snapshot.Density.Max();

        /// <summary>Each particle's distance from the centre of mass.</summary>
        public IReadOnlyList<double> Radii =>
            snapshot.Kept(() => new Column(snapshot.DistancesFrom([.. snapshot.CentreOfMass])));

        /// <summary>
        /// Σ mᵢ |xᵢ − c|^power about the centre of mass c. It is not divided by the mass.
        /// </summary>
        public double Moment(double power) => snapshot.PowerSum(snapshot.Radii, power);

        /// <summary>Σ mᵢ |xᵢ|^power. It is not divided by the mass.</summary>
        public double MomentAboutOrigin(double power) =>
            snapshot.PowerSum(snapshot.DistancesFrom(new double[snapshot.Dimension]), power);

        /// <summary>Σ mᵢ fᵢ.</summary>
        internal double Integral(IEnumerable<double> values) =>
            values.Zip(snapshot.Mass, (value, mass) => value * mass).Sum();

        /// <summary>
        /// Σ mᵢ fᵢ / Σ mᵢ. The second pass removes the rounding of the first, which shows beside a
        /// small spread.
        /// </summary>
        internal double Mean(IReadOnlyList<double> values)
        {
            // Of the sum of |m|. Masses from a grid cancel only as well as it samples them.
            const double Cancelled = 1e-6;
            double mass = snapshot.TotalMass;
            if (Math.Abs(mass) <= Cancelled * snapshot.Mass.Sum(Math.Abs))
            {
                throw new InvalidOperationException(
                    "The masses cancel, so the centre of mass and every mean by mass are "
                        + "undefined. FirstMoment needs no mean."
                );
            }

            double rough = snapshot.Integral(values) / mass;
            return rough + snapshot.Integral(values.Select(value => value - rough)) / mass;
        }

        private double[] DistancesFrom(double[] point)
        {
            var distances = new double[snapshot.Count];
            Span<double> arm = stackalloc double[point.Length];
            for (int i = 0; i < distances.Length; i++)
            {
                for (int axis = 0; axis < point.Length; axis++)
                    arm[axis] = snapshot.Offset(i, axis, point[axis]);
                distances[i] = Geometry.Length(arm);
            }

            return distances;
        }

        /// <summary>Particle i's coordinate less another, the short way round.</summary>
        internal double Offset(int i, int axis, double from)
        {
            double difference = snapshot.Position[axis][i] - from;
            return snapshot.Box?.Shortest(axis, difference) ?? difference;
        }

        private double CentreAlong(int axis)
        {
            if (snapshot.Box is not { } box || !box.IsPeriodic(axis))
                return snapshot.Mean(snapshot.Position[axis]);
            SignFaults.RequirePositive(
                snapshot.Masses,
                "The centre on a periodic axis",
                "it is the direction of the mean on the circle"
            );
            return box.CircularMean(axis, Column.SpanOf(snapshot.Position[axis]), snapshot.Masses)
                ?? throw new InvalidOperationException(
                    $"The centre of mass is undefined: along {Points.AxisName(axis)} the mass "
                        + "favours no side of the periodic box."
                );
        }

        private double PowerSum(IEnumerable<double> radii, double power)
        {
            Require.NonNegative(power);
            return snapshot.Integral(radii.Select(r => Math.Pow(r, power)));
        }
    }
}
