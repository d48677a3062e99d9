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

    private readonly MeshAxis[] axes;
    private readonly double spacing;
    private readonly double[] testWeights;
    private readonly double[] fluxWeights;

    public FluxNetwork(LatticeBox box, MeshAxis[] axes, double p)
    {
        this.axes = axes;
        spacing = box.Spacing;
        P = p;
        Cancellation = box.Cancellation;

        // Point i of the mesh has the place places[i], last axis fastest.
        int[] sizes = Array.ConvertAll(axes, axis => axis.Count);
        int count = sizes.Aggregate((a, b) => a * b);
        int Stride(int axis) => sizes.Skip(axis + 1).Aggregate(1, (a, b) => a * b);
        int[] strides = [.. Enumerable.Range(0, axes.Length).Select(Stride)];
        int[] Place(int i) => [.. sizes.Select((size, axis) => i / strides[axis] % size)];
        int[][] places = [.. Enumerable.Range(0, count).Select(Place)];

        // The nodes are the points in their order of elimination, and point i is nodes[i].
        int[] order = [.. Enumerable.Range(0, count).OrderBy(i => EliminationRound(places[i]))];
        int[] nodes = new int[count];
        for (int node = 0; node < count; node++)
            nodes[order[node]] = node;
        Source = new double[count];
        foreach ((int place, double value) in box.Within(sizes, axes[0].Margin))
            Source[nodes[place]] = value;

        List<WeightedLink> links = [.. order.Select(i => ValueLink(nodes[i], places[i]))];
        foreach (int i in order)
        {
            for (int j = 0; j < axes.Length; j++)
            {
                int k = places[i][j];
                if (k + 1 < axes[j].Count)
                    links.Add(DifferenceLink(nodes[i], nodes[i + strides[j]], places[i], j));
                if (axes[j].Tails(k) > 0)
                    links.Add(TailLink(nodes[i], places[i], j));
            }
        }

        Links = [.. links.Select(link => link.Link)];
        testWeights = [.. links.Select(link => link.TestWeight)];
        fluxWeights = [.. links.Select(link => link.FluxWeight)];
    }

    public double P { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>u at each node.</summary>
    public double[] Source { get; }

    public Link[] Links { get; }

    private int Ground => Source.Length;

    /// <summary>B g.</summary>
    public double[] Slopes(double[] g)
    {
        double At(int node) => node < g.Length ? g[node] : 0;
        return Array.ConvertAll(Links, link => link.Slope * (g[link.From] - At(link.To)));
    }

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
        double q = MeshAxis.Conjugate(P);
        (double test, double extendedTest) = WeightedNorms(Slopes(g), q, testWeights);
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
        int odd = place.Count(k => int.IsOddInteger(k >> level));
        return 2 * level + 1 - odd % 2;
    }

    // The value at a node stands for all lattice points of its cell.
    private WeightedLink ValueLink(int node, int[] place)
    {
        double volume = Section(place, along: -1, withTails: false);
        return new(new(node, Ground, Slope: 1, volume), volume, volume);
    }

    // From a node to the next along an axis.
    private WeightedLink DifferenceLink(int node, int next, int[] place, int along)
    {
        MeshAxis axis = axes[along];
        int k = place[along];
        double gap = axis.Gap(k);
        double section = Section(place, along, withTails: false);
        var link = new Link(
            Math.Min(node, next),
            Math.Max(node, next),
            1 / (gap * spacing),
            gap * section
        );
        double testWeight = gap * Section(place, along, withTails: true);
        double fluxWeight = section * (axis.Width(k) + axis.Width(k + 1)) / 2;
        return new(link, testWeight, fluxWeight);
    }

    // From a node at the end of an axis, over the half-line beyond it.
    private WeightedLink TailLink(int node, int[] place, int along)
    {
        MeshAxis axis = axes[along];
        int k = place[along];
        int tails = axis.Tails(k);
        double section = Section(place, along, withTails: false);
        var link = new Link(node, Ground, axis.TailSlope, tails * section);
        double testWeight = tails * Section(place, along, withTails: true);
        double inLastCell =
            Math.Pow(Math.Min(1, spacing * axis.TailSlope), P) * (axis.Width(k) - 1) / 2;
        return new(link, testWeight, tails * section * (1 + inLastCell));
    }

    // The lattice points in a cell's section across an axis; for the axis −1, in the whole cell.
    private double Section(int[] place, int along, bool withTails)
    {
        double product = 1;
        for (int j = 0; j < axes.Length; j++)
        {
            if (j == along)
                continue;
            double inTails = withTails ? axes[j].Tails(place[j]) * axes[j].TailWeight : 0;
            product *= axes[j].Width(place[j]) + inTails;
        }

        return product;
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
            onMesh += Links[e].Weight * term;
            extended += extendedWeights[e] * term;
        }

        return (
            largest * Math.Pow(onMesh, 1 / exponent),
            largest * Math.Pow(extended, 1 / exponent)
        );
    }

    /// <summary>A link, with its weights in the bounds on the two extensions.</summary>
    private readonly record struct WeightedLink(Link Link, double TestWeight, double FluxWeight);
}
