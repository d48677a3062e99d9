namespace BlobNotebooks;

/// <summary>Mass-weighted means over a cloud, of vectors stored as [axis * count + i].</summary>
internal sealed class Moments(double[] masses, int dimension)
{
    // Small enough to be linear, and large enough to stand clear of a mesh's error.
    private const double Dilation = 0.01;

    private readonly double totalMass = masses.Sum();

    /// <summary>Of vectors given as [axis][i].</summary>
    public static double RootMeanSquare(
        IReadOnlyList<IReadOnlyList<double>> vectors,
        double[] masses
    )
    {
        double sum = 0;
        foreach (IReadOnlyList<double> axis in vectors)
        {
            ReadOnlySpan<double> values = Column.SpanOf(axis);
            double ofAxis = 0;
            for (int i = 0; i < masses.Length; i++)
                ofAxis += masses[i] * values[i] * values[i];
            sum += ofAxis;
        }

        return Math.Sqrt(sum / masses.Sum());
    }

    /// <summary>Σ mᵢ aᵢ·bᵢ / Σ mᵢ.</summary>
    public double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int start = 0; start < dimension * masses.Length; start += masses.Length)
        {
            for (int i = 0; i < masses.Length; i++)
                sum += masses[i] * a[start + i] * b[start + i];
        }

        return sum / totalMass;
    }

    public double RootMeanSquare(double[] vectors) => Math.Sqrt(Dot(vectors, vectors));

    /// <summary>The positions as seen from the centre of mass.</summary>
    public double[] Arms(double[] positions)
    {
        var arms = new double[dimension * masses.Length];
        for (int start = 0; start < arms.Length; start += masses.Length)
        {
            double centre = 0;
            for (int i = 0; i < masses.Length; i++)
                centre += masses[i] * positions[start + i];
            centre /= totalMass;
            for (int i = 0; i < masses.Length; i++)
                arms[start + i] = positions[start + i] - centre;
        }

        return arms;
    }

    /// <summary>The cloud, a little larger.</summary>
    public static double[] Dilated(double[] positions, double[] arms)
    {
        var dilated = new double[arms.Length];
        for (int k = 0; k < arms.Length; k++)
            dilated[k] = positions[k] + Dilation * arms[k];
        return dilated;
    }

    /// <summary>
    /// The rate λ at which a flow undoes a small dilation of the cloud: −⟨ξ, Jξ⟩/⟨ξ, ξ⟩, for the
    /// Jacobian J and the arms ξ. It is 0 if the flow does not undo it.
    /// </summary>
    public double Relaxation(double[] arms, double[] velocity, double[] velocityWhenDilated)
    {
        double response = Dot(arms, velocity) - Dot(arms, velocityWhenDilated);
        double rate = response / (Dilation * Dot(arms, arms));
        return double.IsFinite(rate) && rate > 0 ? rate : 0;
    }
}
