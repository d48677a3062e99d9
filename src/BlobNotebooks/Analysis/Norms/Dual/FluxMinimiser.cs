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

    // The start need only be roughly right.
    private const double StartTolerance = 1e-6;

    // Added to the flux's squared norm, so that a solve has a tolerance while the flux is still 0.
    private const double LeastSquaredFlux = 1e-6;

    // A step stops this share of the way to the boundary, to stay inside. One that is shorter than
    // the least has stalled.
    private const double ShareToBoundary = 0.99;
    private const double LeastStep = 1e-8;

    // Steps whose gap is this many times the best so far are ruled by rounding.
    private const double MostLostGround = 1000;

    private readonly FluxNetwork network;
    private readonly bool isOverFluxes;
    private readonly double[] g;
    private readonly double[] flux;
    private readonly SplitVariable x;

    // The flux balances load·u.
    private double load;

    public FluxMinimiser(FluxNetwork network)
    {
        this.network = network;
        isOverFluxes = network.P < 2;

        // The start is the answer for p = 2, in which the flux equals the slope, scaled to at most
        // 1.
        var laplacian = new GraphLaplacian(network, Array.ConvertAll(network.Links, _ => 1.0));
        double[] start = laplacian.Solve(network.Source, StartTolerance);
        double[] slopes = network.Slopes(start);
        double scale = 1 / slopes.Max(Math.Abs);
        slopes = Array.ConvertAll(slopes, slope => scale * slope);
        x = new(slopes, network.Links, Math.Min(network.P, MeshAxis.Conjugate(network.P)));
        if (isOverFluxes)
        {
            g = new double[start.Length];
            flux = slopes;
            load = scale;
        }
        else
        {
            g = Array.ConvertAll(start, value => scale * value);
            flux = new double[slopes.Length];
        }
    }

    /// <summary>
    /// The best bounds on the lattice, and whether the minimisation is no longer what limits them.
    /// </summary>
    public (Bounds Bounds, bool IsConverged) Run(double tolerance)
    {
        Bounds onMesh = Bounds.None;
        Bounds onLattice = Bounds.None;
        for (int step = 0; step < MostSteps; step++)
        {
            if (!Advance(onMesh.Gap))
                break;
            (Bounds mesh, Bounds lattice) = network.Certify(g, flux, load);
            onMesh = onMesh.Intersect(mesh);
            onLattice = onLattice.Intersect(lattice);
            if (onMesh.Gap <= MinimisationShare * Math.Max(tolerance, onLattice.Gap))
                return (onLattice, true);

            bool holdsItsGround = mesh.Gap < MostLostGround * onMesh.Gap;
            if (!holdsItsGround)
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
        double squaredFlux = network
            .Links.Select((link, e) => link.Weight * flux[e] * flux[e])
            .Sum();
        double accuracy = SolveShare * gap * Math.Sqrt(squaredFlux + LeastSquaredFlux);
        double[]? perLoad = isOverFluxes
            ? null
            : laplacian.Solve(network.Source, accuracy / (gap * Math.Max(load, 1)));
        double[] dg = new double[g.Length];
        double[] df = [];
        double dLoad = 0;

        double FindDirection()
        {
            df = x.Drift(y);
            if (!isOverFluxes)
            {
                for (int e = 0; e < df.Length; e++)
                    df[e] = conductances[e] * (slopes[e] - x[e] - df[e]);
            }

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

        // Mehrotra's predictor, and then his corrector.
        double predicted = FindDirection();
        x.AimAtCentre(predicted);
        double length = ShareToBoundary * FindDirection();
        bool makesProgress = length > LeastStep;
        if (!makesProgress)
            return false;
        Add(g, length, dg);
        Add(flux, length, df);
        load += length * dLoad;
        x.Move(length);
        return true;
    }
}
