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

        /// <summary>Σ mᵢ xᵢ / Σ mᵢ, with one number for each axis.</summary>
        public IReadOnlyList<double> CentreOfMass =>
            new Column([.. snapshot.Position.Select(snapshot.Mean)]);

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

        /// <summary>
        /// Each particle's distance from the centre of mass. Every read computes the whole list.
        /// </summary>
        public IReadOnlyList<double> Radii =>
            new Column(snapshot.DistancesFrom([.. snapshot.CentreOfMass]));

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
            double mass = snapshot.TotalMass;
            double rough = snapshot.Integral(values) / mass;
            return rough + snapshot.Integral(values.Select(value => value - rough)) / mass;
        }

        private double[] DistancesFrom(double[] point) =>
            [
                .. Enumerable
                    .Range(0, snapshot.Count)
                    .Select(i => Geometry.Distance(Column.Point(snapshot.Position, i), point)),
            ];

        private double PowerSum(IEnumerable<double> radii, double power)
        {
            Require.NonNegative(power);
            return snapshot.Integral(radii.Select(r => Math.Pow(r, power)));
        }
    }
}
