using static BlobNotebooks.VectorAlgebra;

namespace BlobNotebooks;

/// <summary>
/// Tells whether a displacement of diffusing particles changes their density over distances well
/// above δ, or only rearranges them.
/// </summary>
internal sealed class DensityChange(Model model, Particles particles, Team team)
{
    // The share of the squared displacement that a particle's neighbours may fail to follow. It is
    // 1 or more for a rearrangement on a line.
    private const double MostRoughness = 0.25;

    // With wider blobs a wave keeps e^(−0.14 k²δ²) of its squared change of density, and a clump
    // that stands alone 0.51 or less. This share admits waves longer than 4.4 δ.
    private const double LeastKept = 0.75;

    // In δ, for a difference of densities.
    private const double Step = 1e-3;

    // e^(−36) is the rounding of 1.
    private const double ReachExponent = 36;

    private readonly Gaussians narrow = GaussiansOf(model, model.Settings.Delta!.Value, team);
    private readonly Gaussians wide = GaussiansOf(
        model,
        BlobWidths.First(model.Settings.Delta!.Value),
        team
    );

    /// <summary>For the displacements of a mode's real and imaginary parts.</summary>
    public bool IsSmooth(double[][] moves)
    {
        Part[] parts = [.. moves.SelectMany(BySpecies)];
        double size = parts.Sum(part =>
            part.Axes.Sum(axis => Dot(Product(part.Masses, axis), axis))
        );
        if (!(parts.Sum(Roughness) <= MostRoughness * size))
            return false;

        // In the plane neighbours can also circulate together. That changes the density only from
        // one particle to the next, which wider blobs blur away.
        double step = Step * narrow.Delta / moves.Max(Largest);
        double change = parts.Sum(part => SquaredChange(part, step, narrow));
        return change > 0
            && parts.Sum(part => SquaredChange(part, step, wide)) >= LeastKept * change;
    }

    private IEnumerable<Part> BySpecies(double[] move)
    {
        double[] Own(double[] vectors, Range species) =>
            Points.Slice(vectors, particles.Count, species);
        return (model.Species?.Ranges ?? [Range.All]).Select(species => new Part(
            particles.Masses[species],
            Own(particles.Coordinates, species),
            Own(move, species)
        ));
    }

    // Σ mᵢ |ξᵢ − ξ̄ᵢ|², where ξ̄ᵢ is the mean of the other particles' displacements, weighted by
    // their blobs at xᵢ. It is 0 for a particle that has no neighbours.
    private double Roughness(Part part)
    {
        // Neighbours that give less than this share of a particle's own blob are none.
        const double LeastOverlap = 1e-6;
        int count = part.Masses.Length;
        double peak = Math.Pow(Math.PI * narrow.Delta * narrow.Delta, -model.Dimension / 2.0);
        double[] FromOthers(double[] weights)
        {
            var sums = new double[(model.Dimension + 1) * count];
            narrow.Summer.Evaluate(part.Place, weights, count, sums);
            return Sum(sums[^count..], -peak, weights);
        }

        double[] overlap = Sum(FromOthers(part.Masses), LeastOverlap * peak, part.Masses);
        double sum = 0;
        foreach (double[] axis in part.Axes)
        {
            double[] carried = FromOthers(Product(part.Masses, axis));
            for (int i = 0; i < count; i++)
            {
                double mean = overlap[i] > 0 ? carried[i] / overlap[i] : 0;
                sum += part.Masses[i] * Math.Pow(axis[i] - mean, 2);
            }
        }

        return sum;
    }

    // ∫ σ (φ ∗ σ) up to a factor, where σ is the change of the density and φ the Gaussian. That is
    // Σ mᵢ ξᵢ·∇(φ ∗ σ)(xᵢ), and σ is the cloud moved ahead less the cloud moved back.
    private double SquaredChange(Part part, double step, Gaussians gaussians)
    {
        int d = model.Dimension;
        double[] ahead = Sum(part.Place, step, part.Move);
        double[] behind = Sum(part.Place, -step, part.Move);
        double[] points = Points.Join(Points.Join(ahead, behind, d), part.Place, d);
        double[] signed = [.. part.Masses, .. Product(-1, part.Masses)];
        int count = points.Length / d;
        var sums = new double[(d + 1) * count];
        gaussians.Summer.Evaluate(points, signed, count, sums, isForTargetsOnly: true);

        // The vector sums are of φ·x, and ∇φ = −2φx/δ².
        double Along(double[] move, double[] axis) =>
            Dot(Product(part.Masses, move), axis.AsSpan(signed.Length));
        return -part.Axes.Zip(sums.Chunk(count), Along).Sum() / (gaussians.Delta * gaussians.Delta);
    }

    private static Gaussians GaussiansOf(Model model, double delta, Team team)
    {
        RadialProfile profile = RadialProfile.Gaussian(model.Dimension, delta, ReachExponent);
        Domain? domain = model.Settings.Domain;
        return new(delta, ImageSummer.For(profile, domain, SummationMethod.Direct, 0, team));
    }

    private sealed record Gaussians(double Delta, ISummer Summer);

    /// <summary>The particles of one species, and their displacements.</summary>
    private sealed record Part(double[] Masses, double[] Place, double[] Move)
    {
        public IEnumerable<double[]> Axes => Move.Chunk(Masses.Length);
    }
}
