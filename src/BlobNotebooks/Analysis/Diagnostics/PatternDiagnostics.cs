namespace BlobNotebooks;

/// <summary>
/// Measures of the pattern that the particles of a snapshot form about their centre of mass.
/// </summary>
public static class PatternDiagnostics
{
    // The rounding of the centre of mass, as a share of the largest coordinate.
    private const double CentreRounding = 1e-13;

    // A group with just the least share counts, however its masses were rounded in the sum.
    private const double MassRounding = 1e-12;

    private const string OfRing = "A ring's radius";

    extension(Snapshot snapshot)
    {
        /// <summary>The mean distance from the centre of mass, weighted by mass.</summary>
        public double RingRadius => snapshot.OfPositiveMass(OfRing).Mean(snapshot.Radii);

        /// <summary>
        /// The standard deviation of that distance: 0 for a ring, and R/√18 for a uniform disc of
        /// radius R.
        /// </summary>
        public double RingSpread
        {
            get
            {
                IReadOnlyList<double> radii = snapshot.Radii;
                double mean = snapshot.OfPositiveMass(OfRing).Mean(radii);
                return Math.Sqrt(snapshot.Mean([.. radii.Select(r => (r - mean) * (r - mean))]));
            }
        }

        /// <summary>
        /// The angle from the x axis to the long axis of a plane pattern, from its second moments,
        /// in (−π/2, π/2].
        /// </summary>
        public double Orientation
        {
            get
            {
                Require.That(
                    snapshot.Dimension == 2,
                    snapshot.Dimension,
                    "2 for an orientation",
                    "dimension"
                );
                IReadOnlyList<double> centre = snapshot.CentreOfMass;
                IEnumerable<int> all = Enumerable.Range(0, snapshot.Count);
                double[] x = [.. all.Select(i => snapshot.Offset(i, 0, centre[0]))];
                double[] y = [.. all.Select(i => snapshot.Offset(i, 1, centre[1]))];

                // tan 2θ = ⟨2xy⟩ / ⟨x² − y²⟩.
                double sine = snapshot.Mean([.. x.Zip(y, (a, b) => 2 * a * b)]);
                double cosine = snapshot.Mean([.. x.Zip(y, (a, b) => a * a - b * b)]);
                return Math.Atan2(sine, cosine) / 2;
            }
        }

        /// <summary>
        /// The mass in each of some shells of equal width, over the shell's volume, beside its
        /// middle radius.
        /// </summary>
        /// <param name="shells">How many shells there are.</param>
        /// <param name="radius">
        /// Where the last one ends; by default, at the farthest particle.
        /// </param>
        public IReadOnlyList<(double Radius, double Density)> RadialProfile(
            int shells,
            double? radius = null
        )
        {
            const double BytesPerShell = 40;
            Require.AtLeast(shells, 1);
            MemoryNeed.RequireFits(BytesPerShell * shells, "The profile", "Take fewer shells");
            var masses = new double[shells];
            IReadOnlyList<double> radii = snapshot.Radii;
            IReadOnlyList<double> mass = snapshot.Mass;
            double outer = radius is { } given
                ? Require.Positive(given, nameof(radius))
                : radii.Max();
            double width = outer / shells;
            if (outer == 0)
            {
                throw new InvalidOperationException(
                    "All particles are at one point, so the shells have no width: give a radius."
                );
            }

            for (int i = 0; i < radii.Count; i++)
            {
                if (radii[i] <= outer)
                    masses[Math.Min(shells - 1, (int)(radii[i] / width))] += mass[i];
            }

            int d = snapshot.Dimension;
            double Ball(int k) => Geometry.SphereArea(d) / d * Geometry.Power(k * width, d);
            double Volume(int k) => Ball(k + 1) - Ball(k);
            return [.. masses.Select((inside, k) => ((k + 0.5) * width, inside / Volume(k)))];
        }

        /// <summary>
        /// |Σ mⱼ e^(ikθⱼ)| / Σ mⱼ in the plane: 0 for an even ring, and 1 for k equally spaced
        /// points. A particle at the centre, to rounding, has no angle and adds nothing above the
        /// line.
        /// </summary>
        public double AngularMode(int k)
        {
            Require.AtLeast(k, 1);
            snapshot.OfPositiveMass("An angular mode");
            if (snapshot.Dimension != 2)
            {
                throw new InvalidOperationException(
                    "Angular modes are defined in 2-D, "
                        + Text.Of($"and the snapshot is {snapshot.Dimension}-D.")
                );
            }

            IReadOnlyList<double> centre = snapshot.CentreOfMass;
            IReadOnlyList<double> x = snapshot.Position[0];
            IReadOnlyList<double> y = snapshot.Position[1];
            IReadOnlyList<double> radii = snapshot.Radii;
            double rounding = CentreRounding * x.Concat(y).Max(Math.Abs);
            double Angle(int i) =>
                Math.Atan2(snapshot.Offset(i, 1, centre[1]), snapshot.Offset(i, 0, centre[0]));
            double Part(Func<double, double> wave) =>
                snapshot.Integral(radii.Select((r, i) => r > rounding ? wave(k * Angle(i)) : 0));
            return double.Hypot(Part(Math.Cos), Part(Math.Sin)) / snapshot.TotalMass;
        }

        /// <summary>
        /// The number of groups that form when any two particles at most a distance apart are
        /// linked.
        /// </summary>
        /// <param name="distance">The longest link.</param>
        /// <param name="leastShare">
        /// A group counts only if it has at least this share of the mass.
        /// </param>
        public int ClusterCount(double distance, double leastShare = 0)
        {
            Require.Between(leastShare, 0, 1);
            double least = leastShare * snapshot.Mass.Sum(Math.Abs) * (1 - MassRounding);
            int[] groups = SingleLinkage.Groups(
                snapshot.Position,
                Require.NonNegative(distance),
                snapshot.Box
            );
            return groups
                .Zip(snapshot.Mass)
                .GroupBy(pair => pair.First, pair => pair.Second)
                .Count(group => group.Sum(Math.Abs) >= least);
        }

        internal Snapshot OfPositiveMass(string what)
        {
            SignFaults.RequirePositive(
                snapshot.Masses,
                what,
                "it is a mean over a positive measure"
            );
            return snapshot;
        }
    }
}
