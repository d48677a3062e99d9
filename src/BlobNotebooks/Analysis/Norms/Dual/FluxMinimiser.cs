namespace BlobNotebooks;

/// <summary>
/// Closes the bracket of a <see cref="FluxNetwork"/> by Mehrotra's primal-dual interior-point
/// method.
/// </summary>
/// <remarks>
/// It minimises Σ w |x|^r / r for the smaller exponent r of p and p': over the fluxes x if p &lt;
/// 2, and otherwise over the slopes x = Bg with u·g fixed. The other of the two is the multiplier
/// y. For p = 1 and ∞ these are the linear programs of least-cost and of greatest flow. MathNet's
/// minimisers are dense or need smoothness, and give no dual bound.
/// </remarks>
internal sealed class FluxMinimiser
{
    private const int MostSteps = 80;

    // The share of the bracket's width that is left to the minimisation, and the share of that left
    // to each linear solve.
    private const double MinimisationShare = 0.05;
    private const double SolveShare = 0.01;

    private readonly FluxNetwork network;
    private readonly bool isOverFluxes;
    private readonly double[] g;
    private readonly double[] flux;
    private readonly SplitVariable x;

    // The flux balances load·u.
    private double load;

    public FluxMinimiser(FluxNetwork network)
    {
        (this.network, isOverFluxes) = (network, network.P < 2);

        // The start is the answer for p = 2, in which the flux equals the slope, scaled to at most
        // 1.
        double[] start = new GraphLaplacian(
            network,
            Array.ConvertAll(network.Links, _ => 1.0)
        ).Solve(network.Source, 1e-6);
        double[] slopes = network.Slopes(start);
        double scale = 1 / slopes.Max(Math.Abs);
        slopes = Array.ConvertAll(slopes, slope => scale * slope);
        x = new(slopes, network.Links, Math.Min(network.P, MeshAxis.Conjugate(network.P)));
        (g, flux, load) = isOverFluxes
            ? (new double[start.Length], slopes, scale)
            : (Array.ConvertAll(start, value => scale * value), new double[slopes.Length], 0);
    }

    /// <summary>
    /// The best bounds on the lattice, and whether the minimisation is no longer what limits them.
    /// </summary>
    public (Bounds Bounds, bool IsConverged) Run(double tolerance)
    {
        (Bounds onMesh, Bounds onLattice) = (Bounds.None, Bounds.None);
        for (int step = 0; step < MostSteps && Advance(onMesh.Gap); step++)
        {
            (Bounds mesh, Bounds lattice) = network.Certify(g, flux, load);
            (onMesh, onLattice) = (onMesh.Intersect(mesh), onLattice.Intersect(lattice));
            if (onMesh.Gap <= MinimisationShare * Math.Max(tolerance, onLattice.Gap))
                return (onLattice, true);

            // Steps that lose this much ground are ruled by rounding.
            if (!(mesh.Gap < 1000 * onMesh.Gap))
                break;
        }

        return (onLattice, false);
    }

    private static void Add(double[] sum, double factor, double[] term)
    {
        for (int i = 0; i < sum.Length; i++)
            sum[i] += factor * term[i];
    }

    // Newton's method makes each link a linear conductor, df = offset + conductance·B dg, and
    // Kirchhoff's law then gives dg.
    private bool Advance(double gap)
    {
        double[] slopes = network.Slopes(g);
        double[] y = isOverFluxes ? slopes : flux;
        double[] response = x.Linearise();
        double[] conductances = isOverFluxes ? response : Array.ConvertAll(response, c => 1 / c);
        var laplacian = new GraphLaplacian(network, conductances);
        double accuracy =
            SolveShare
            * gap
            * Math.Sqrt(
                network.Links.Select((link, e) => link.Weight * flux[e] * flux[e]).Sum() + 1e-6
            );
        double[]? perLoad = isOverFluxes
            ? null
            : laplacian.Solve(network.Source, accuracy / (gap * Math.Max(load, 1)));
        double[] dg = new double[g.Length];
        double[] df = [];
        double dLoad = 0;

        double FindDirection()
        {
            df = x.Drift(y);
            for (int e = 0; !isOverFluxes && e < df.Length; e++)
                df[e] = conductances[e] * (slopes[e] - x[e] - df[e]);
            double[] drifted = [.. flux];
            Add(drifted, 1, df);

            // The load changes so that u·dg = 0. That cancels most of dg, and a second pass
            // restores the lost digits.
            for (int pass = 0; pass < 2; pass++)
            {
                dg = laplacian.Solve(network.Imbalance(drifted, load + dLoad), accuracy, dg);
                if (perLoad is null)
                    break;
                double extra =
                    -GraphLaplacian.Dot(network.Source, dg)
                    / GraphLaplacian.Dot(network.Source, perLoad);
                Add(dg, extra, perLoad);
                dLoad += extra;
            }

            double[] dSlopes = network.Slopes(dg);
            for (int e = 0; e < df.Length; e++)
                df[e] += conductances[e] * dSlopes[e];
            return x.Follow(isOverFluxes ? dSlopes : df);
        }

        x.AimAtCentre(FindDirection());
        double length = 0.99 * FindDirection();
        if (!(length > 1e-8))
            return false;
        Add(g, length, dg);
        Add(flux, length, df);
        load += length * dLoad;
        x.Move(length);
        return true;
    }
}
