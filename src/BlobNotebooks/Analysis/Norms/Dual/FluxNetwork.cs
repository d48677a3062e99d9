namespace BlobNotebooks;

/// <summary>One term of the Sobolev norm on a mesh: Weight·|Slope·(g[From] − g[To])|^q.</summary>
/// <param name="From">A node.</param>
/// <param name="To">
/// A later node, or the ground, which comes after all nodes and where g = 0.
/// </param>
/// <param name="Slope">What turns the difference into a difference quotient.</param>
/// <param name="Weight">How many lattice terms the link stands for.</param>
internal readonly record struct Link(int From, int To, double Slope, double Weight);

/// <summary>
/// The dual norm on a mesh, without its factor h^(d/p). With B g the slopes along the links and w
/// their weights, it is both the largest u·g/‖Bg‖_q and the least ‖f‖_p over the fluxes with Bᵀ(wf)
/// = u. Link i joins node i to the ground.
/// </summary>
/// <remarks>
/// Both sides extend to the whole lattice: g multilinearly; a flux linearly along its axis between
/// the faces of a node's cell, and constant across. Jensen's inequality bounds the norms of the
/// extensions by sums with slightly larger weights.
/// </remarks>
internal sealed class FluxNetwork
{
    public const int MostNodes = 500_000;

    private readonly double[] testWeights;
    private readonly double[] fluxWeights;

    public FluxNetwork(LatticeBox box, MeshAxis[] axes, double p)
    {
        P = p;
        int[] sizes = Array.ConvertAll(axes, axis => axis.Count);
        int count = sizes.Aggregate((a, b) => a * b);
        int[] strides =
        [
            .. sizes.Select((_, axis) => sizes.Skip(axis + 1).Aggregate(1, (a, b) => a * b)),
        ];
        int[][] places =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => sizes.Select((size, axis) => i / strides[axis] % size).ToArray()),
        ];
        int[] order = [.. Enumerable.Range(0, count).OrderBy(i => EliminationRound(places[i]))];
        int[] nodes = new int[count];
        for (int node = 0; node < count; node++)
            nodes[order[node]] = node;
        Source = new double[count];
        foreach ((int place, double value) in box.Within(sizes, axes[0].Margin))
            Source[nodes[place]] = value;

        double Section(int[] place, int along, bool withTails)
        {
            double product = 1;
            for (int j = 0; j < axes.Length; j++)
            {
                product *=
                    j == along
                        ? 1
                        : axes[j].Width(place[j])
                            + (withTails ? axes[j].Tails(place[j]) * axes[j].TailWeight : 0);
            }

            return product;
        }

        List<(Link Link, double Test, double Flux)> links =
        [
            .. order
                .Select(i => Section(places[i], -1, false))
                .Select((w, node) => (new Link(node, count, 1, w), w, w)),
        ];
        foreach (int i in order)
        {
            for (int j = 0; j < axes.Length; j++)
            {
                (MeshAxis axis, int k, double h) = (axes[j], places[i][j], box.Spacing);
                double section = Section(places[i], j, false);
                double wider = Section(places[i], j, true);
                double gap = axis.Gap(k);
                if (k + 1 < axis.Count && nodes[i + strides[j]] is var next)
                {
                    var link = new Link(
                        Math.Min(nodes[i], next),
                        Math.Max(nodes[i], next),
                        1 / (gap * h),
                        gap * section
                    );
                    links.Add(
                        (link, gap * wider, section * (axis.Width(k) + axis.Width(k + 1)) / 2)
                    );
                }

                if (axis.Tails(k) is > 0 and var tails)
                {
                    double inLastCell =
                        Math.Pow(Math.Min(1, h * axis.TailSlope), p) * (axis.Width(k) - 1) / 2;
                    links.Add(
                        (
                            new(nodes[i], count, axis.TailSlope, tails * section),
                            tails * wider,
                            tails * section * (1 + inLastCell)
                        )
                    );
                }
            }
        }

        (Links, testWeights, fluxWeights) = (
            [.. links.Select(l => l.Link)],
            [.. links.Select(l => l.Test)],
            [.. links.Select(l => l.Flux)]
        );
    }

    public double P { get; }

    /// <summary>u at each node.</summary>
    public double[] Source { get; }

    public Link[] Links { get; }

    /// <summary>B g.</summary>
    public double[] Slopes(double[] g) =>
        Array.ConvertAll(Links, link =>
            link.Slope * (g[link.From] - (link.To < g.Length ? g[link.To] : 0))
        );

    /// <summary>load·u − Bᵀ(wf).</summary>
    public double[] Imbalance(double[] flux, double load)
    {
        double[] rest = Array.ConvertAll(Source, u => load * u);
        for (int e = 0; e < Links.Length; e++)
        {
            (int from, int to, double slope, double weight) = Links[e];
            rest[from] -= weight * slope * flux[e];
            if (to < rest.Length)
                rest[to] += weight * slope * flux[e];
        }

        return rest;
    }

    /// <summary>
    /// The bounds from any test function, and any flux meant to balance load·u, whose imbalance is
    /// sent to the ground.
    /// </summary>
    public (Bounds OnMesh, Bounds OnLattice) Certify(double[] g, double[] flux, double load)
    {
        double[] balanced = [.. flux];
        double[] rest = Imbalance(flux, load);
        for (int node = 0; node < rest.Length; node++)
            balanced[node] += rest[node] / Links[node].Weight;
        double pairing = Math.Abs(GraphLaplacian.Dot(Source, g));
        (double test, double extendedTest) = WeightedNorms(
            Slopes(g),
            MeshAxis.Conjugate(P),
            testWeights
        );
        (double cost, double extendedCost) = WeightedNorms(balanced, P, fluxWeights);
        return (
            new(pairing / test, cost / Math.Abs(load)),
            new(pairing / extendedTest, extendedCost / Math.Abs(load))
        );
    }

    // Repeated red-black order, fine grids first, which keeps the Cholesky factor sparse.
    private static int EliminationRound(int[] place)
    {
        int level = place.Min(int.TrailingZeroCount);
        int odd = place.Count(k => (k >> level & 1) == 1);
        return 2 * level + 1 - odd % 2;
    }

    private (double OnMesh, double Extended) WeightedNorms(
        double[] values,
        double exponent,
        double[] extendedWeights
    )
    {
        double largest = 0;
        double onMesh = 0;
        double extended = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        if (double.IsInfinity(exponent))
            return (largest, largest);
        for (int e = 0; e < values.Length; e++)
        {
            double term = Math.Pow(Math.Abs(values[e]) / largest, exponent);
            (onMesh, extended) = (
                onMesh + Links[e].Weight * term,
                extended + extendedWeights[e] * term
            );
        }

        return (
            largest * Math.Pow(onMesh, 1 / exponent),
            largest * Math.Pow(extended, 1 / exponent)
        );
    }
}
