namespace BlobNotebooks;

/// <summary>
/// The particles and then the tracers, as the one vector that a stepper advances. It holds all
/// first coordinates, then all second ones, and so on, and last the compressions log(ρ/ρ₀).
/// </summary>
/// <remarks>
/// A rate has the same layout: its axes are the velocity, and its compression is −∇·v.
/// </remarks>
/// <param name="Dimension">The dimension of space.</param>
/// <param name="Masses">Those of the particles.</param>
/// <param name="Count">The number of points, tracers included.</param>
/// <param name="Values">
/// The vector. It may lack the compressions, if only a field is wanted.
/// </param>
internal readonly record struct ParticleState(
    int Dimension,
    double[] Masses,
    int Count,
    double[] Values
)
{
    public int ParticleCount => Masses.Length;

    public int TracerCount => Count - ParticleCount;

    /// <summary>The length of the whole vector.</summary>
    public int Size => (Dimension + 1) * Count;

    /// <summary>The coordinates, axis after axis.</summary>
    public Span<double> Coordinates => Values.AsSpan(0, Dimension * Count);

    public Span<double> Compression => Axis(Dimension);

    public Range Particles => ..ParticleCount;

    public Range Tracers => ParticleCount..;

    /// <summary>
    /// Of a rate: the root mean square of the particles' speeds, weighted by |m|.
    /// </summary>
    public double Speed() => Moments.RootMeanSquare(AxesOf(Particles), Masses);

    /// <summary>A coordinate of point i.</summary>
    public ref double this[int axis, int i] => ref Values[axis * Count + i];

    /// <summary>The state at the start, when nothing is compressed.</summary>
    public static ParticleState Initial(Particles particles, double[] tracers)
    {
        ParticleState positions = OfPositions(particles, tracers);
        ParticleState state = positions.Blank();
        positions.Coordinates.CopyTo(state.Coordinates);
        return state;
    }

    /// <summary>
    /// Positions alone. With no tracers they are the particles' own array, not a copy.
    /// </summary>
    public static ParticleState OfPositions(Particles particles, double[] tracers)
    {
        int d = particles.Dimension;
        double[] positions =
            tracers.Length == 0
                ? particles.Coordinates
                : Points.Join(particles.Coordinates, tracers, d);
        return new(d, particles.Masses, positions.Length / d, positions);
    }

    /// <summary>Another vector of the same points, such as a stage or a rate.</summary>
    public ParticleState With(double[] values) => this with { Values = values };

    /// <summary>New particles that are not yet compressed, and the same tracers.</summary>
    public ParticleState WithParticles(Particles particles)
    {
        ParticleState state = Initial(particles, Points.Flatten(AxesOf(Tracers)));
        Compression[Tracers].CopyTo(state.Compression[state.Tracers]);
        return state;
    }

    public ParticleState Blank() => With(new double[Size]);

    public ParticleState Copy() => With([.. Values]);

    public Span<double> Axis(int axis) => Values.AsSpan(axis * Count, Count);

    /// <summary>
    /// The axis of a component of the vector; <see cref="Dimension"/> for a compression.
    /// </summary>
    public int AxisOf(int component) => component / Count;

    /// <summary>The point that a component of the vector belongs to.</summary>
    public int PointOf(int component) => component % Count;

    public double MassOf(int i) => i < ParticleCount ? Masses[i] : 0;

    /// <summary>
    /// Σ mᵢ f(i). Particles with no mass are left out, as f may be infinite there.
    /// </summary>
    public double SumByMass(Func<int, double> f)
    {
        double sum = 0;
        for (int i = 0; i < ParticleCount; i++)
        {
            if (Masses[i] != 0)
                sum += Masses[i] * f(i);
        }

        return sum;
    }

    /// <summary>A copy of the coordinates of point i.</summary>
    public double[] Point(int i)
    {
        var point = new double[Dimension];
        for (int axis = 0; axis < Dimension; axis++)
            point[axis] = this[axis, i];
        return point;
    }

    /// <summary>Copies the coordinates of point i.</summary>
    public Span<double> Read(int i, Span<double> point)
    {
        for (int axis = 0; axis < Dimension; axis++)
            point[axis] = this[axis, i];
        return point;
    }

    public void Write(int i, ReadOnlySpan<double> point)
    {
        for (int axis = 0; axis < Dimension; axis++)
            this[axis, i] = point[axis];
    }

    /// <summary>A copy of some of the particles, with their compressions.</summary>
    public ParticleState Part(Range particles)
    {
        double[] masses = Masses[particles];
        return new(
            Dimension,
            masses,
            masses.Length,
            Points.Flatten([.. AxesOf(particles), CompressionOf(particles)])
        );
    }

    /// <summary>A view of some of the points, as [axis][i].</summary>
    public IReadOnlyList<IReadOnlyList<double>> AxesOf(Range points)
    {
        (int first, int length) = points.GetOffsetAndLength(Count);
        return Column.Axes(Values, Dimension, Count, first, length);
    }

    public Column CompressionOf(Range points)
    {
        (int first, int length) = points.GetOffsetAndLength(Count);
        return new(Values, Dimension * Count + first, length);
    }

    /// <summary>Of a rate: the divergence, which is minus the rate of compression.</summary>
    public Column DivergenceOf(Range points)
    {
        double[] divergence = Compression[points].ToArray();
        for (int i = 0; i < divergence.Length; i++)
            divergence[i] = 0 - divergence[i];
        return new(divergence);
    }
}
