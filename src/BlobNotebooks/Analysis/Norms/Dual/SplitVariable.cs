namespace BlobNotebooks;

/// <summary>
/// A number on each link as x⁺ − x⁻, with x± > 0 and slacks z± > 0. The least Σ w |x|^r / r has
/// (x±)^(r−1) ∓ y = z± and x± z± = 0, for the multiplier y; an interior-point method lowers the
/// products gradually.
/// </summary>
internal sealed class SplitVariable
{
    // The values are at most 1, and each part starts this far inside the boundary x = 0.
    private const double StartMargin = 0.2;

    // One step aims to lower the mean product to no less than this share.
    private const double LeastCentring = 0.02;

    private readonly Link[] links;
    private readonly double r;

    // The parts of link e are at 2e and 2e + 1.
    private readonly Part[] parts;

    public SplitVariable(double[] values, Link[] links, double r)
    {
        this.links = links;
        this.r = r;
        parts = new Part[2 * values.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            parts[k].X = Math.Max(Sign(k) * values[k / 2], 0) + StartMargin;
            parts[k].Z = Math.Pow(parts[k].X, r - 1);
        }
    }

    public double this[int link] => parts[2 * link].X - parts[2 * link + 1].X;

    /// <summary>
    /// Begins a Newton step that aims at x z = 0. It is dx = drift + response·dy; this returns the
    /// response.
    /// </summary>
    public double[] Linearise()
    {
        var response = new double[links.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            ref Part part = ref parts[k];
            part.Gradient = Math.Pow(part.X, r - 1);
            part.Target = 0;
            part.Response = part.X / ((r - 1) * part.Gradient + part.Z);
            response[k / 2] += part.Response;
        }

        return response;
    }

    public double[] Drift(double[] y)
    {
        var drift = new double[links.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            ref Part part = ref parts[k];
            part.DX = part.Response * (Sign(k) * y[k / 2] - part.Gradient + part.Target / part.X);
            drift[k / 2] += Sign(k) * part.DX;
        }

        return drift;
    }

    /// <summary>
    /// Completes the step after <see cref="Drift"/>, and returns the share of it that keeps all
    /// parts and slacks positive.
    /// </summary>
    public double Follow(double[] dy)
    {
        double steepest = 1;
        for (int k = 0; k < parts.Length; k++)
        {
            ref Part part = ref parts[k];
            part.DX += part.Response * Sign(k) * dy[k / 2];
            part.DZ = (part.Target - part.Z * part.DX) / part.X - part.Z;
            steepest = Math.Max(steepest, Math.Max(-part.DX / part.X, -part.DZ / part.Z));
        }

        return 1 / steepest;
    }

    /// <summary>
    /// Mehrotra's target for x z, from how far the first step could go, less that step's
    /// second-order term.
    /// </summary>
    public void AimAtCentre(double length)
    {
        double now = MeanProduct(0);
        double centre = now * Math.Max(LeastCentring, Math.Pow(MeanProduct(length) / now, 2));
        foreach (ref Part part in parts.AsSpan())
            part.Target = centre - length * part.DX * part.DZ;
    }

    public void Move(double length)
    {
        foreach (ref Part part in parts.AsSpan())
        {
            part.X += length * part.DX;
            part.Z += length * part.DZ;
        }
    }

    // +1 for a part x⁺, and −1 for a part x⁻.
    private static int Sign(int k) => 1 - 2 * (k & 1);

    private double MeanProduct(double length)
    {
        double sum = 0;
        double weight = 0;
        for (int k = 0; k < parts.Length; k++)
        {
            double x = parts[k].X + length * parts[k].DX;
            double z = parts[k].Z + length * parts[k].DZ;
            sum += links[k / 2].Weight * x * z;
            weight += links[k / 2].Weight;
        }

        return sum / weight;
    }

    private struct Part
    {
        public double X;
        public double Z;
        public double DX;
        public double DZ;
        public double Gradient;
        public double Response;
        public double Target;
    }
}
