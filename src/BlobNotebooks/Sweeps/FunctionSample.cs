using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>
/// The values by which a case's custom functions are known, as an edited one keeps its name: the
/// start of the run, and radial functions from r = 1e-6 L to 1e3 L.
/// </summary>
internal sealed class FunctionSample
{
    // How far another processor's numbers may differ: of the largest in their list, or for radial
    // functions of each value.
    private const double ParticleRounding = 1e-13;
    private const double RadialRounding = 1e-9;
    private const double LeastVelocityTolerance = 1e-9;
    private const double GreatestVelocityTolerance = 1e-6;

    // Another processor may also choose another way of summing.
    private const double SumMargin = 10;

    // No round ones but the start, as a periodic term could vanish at those.
    private static readonly double[] SharesOfTime = [0, 0.137, 0.382, 0.618, 0.859, 0.997];

    private readonly Simulation simulation;
    private readonly Particles start;
    private readonly double[] velocities;
    private readonly double[] radialValues;

    public FunctionSample(CaseRun run)
    {
        simulation = run.Simulation;
        start = simulation.InitialParticles;
        Settings settings = simulation.Settings;

        // A user's term may depend on the time.
        double[] times = settings.UsersTerms.Any()
            ? [.. SharesOfTime.Select(share => share * run.Times[^1])]
            : [0];
        VelocityField field = simulation.CreateField();
        velocities = Points.Flatten(times.SelectMany(time => VelocityAt(time, field)));

        var potentials = settings.InnerTerms.OfType<RadialPotential>();
        IEnumerable<InteractionKernel> radial = settings
            .AllKernels.Select(kernel => kernel.RadialPart)
            .Concat(potentials.Select(potential => potential.Kernel));
        IEnumerable<double> radii = Enumerable
            .Range(-600, 901)
            .Select(k => settings.UnitLength * Math.Pow(10, k / 100.0));
        radialValues =
        [
            .. radial.SelectMany(kernel => radii.SelectMany(r => ValueAndSlope(kernel, r))),
        ];
    }

    /// <summary>A digest of the bits, which holds on one kind of processor only.</summary>
    public string Fingerprint => start.Fingerprint + Points.Fingerprint(velocities, radialValues);

    /// <summary>All the values, as doubles one after another.</summary>
    public byte[] ToBytes()
    {
        double[] values = [.. Entries().Select(entry => entry.Value)];
        return MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
    }

    /// <summary>Whether the bytes of another sample hold these values, up to rounding.</summary>
    public bool Matches(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<double> others = MemoryMarshal.Cast<byte, double>(bytes);
        int count = 0;
        foreach ((double value, double allowed) in Entries())
        {
            if (count == others.Length || !AreWithin(allowed, value, others[count]))
                return false;
            count++;
        }

        return count == others.Length;
    }

    // An infinity or a NaN agrees only with its like.
    private static bool AreWithin(double allowed, double a, double b) =>
        a.Equals(b) || (double.IsFinite(a) && Math.Abs(a - b) <= allowed);

    private static IEnumerable<(double, double)> OfLargest(double share, double[] values)
    {
        double largest = values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return values.Select(value => (value, share * largest));
    }

    private IEnumerable<(double Value, double Allowed)> Entries()
    {
        double velocityTolerance = Math.Clamp(
            SumMargin * simulation.Settings.MeshTolerance,
            LeastVelocityTolerance,
            GreatestVelocityTolerance
        );
        return OfLargest(ParticleRounding, start.Coordinates)
            .Concat(OfLargest(ParticleRounding, start.Masses))
            .Concat(OfLargest(ParticleRounding, start.Densities ?? []))
            .Concat(OfLargest(velocityTolerance, velocities))
            .Concat(radialValues.Select(value => (value, RadialRounding * Math.Abs(value))));
    }

    private IReadOnlyList<IReadOnlyList<double>> VelocityAt(double time, VelocityField field)
    {
        try
        {
            return field.Evaluate(time, start).Velocity;
        }
        catch (FunctionFailure) when (time > 0)
        {
            // The run need never meet the first positions at a later time.
            return [];
        }
    }

    private double[] ValueAndSlope(InteractionKernel kernel, double r)
    {
        try
        {
            int dimension = simulation.Dimension;
            return [kernel.Value(r, dimension), kernel.Derivative(r, dimension)];
        }
        catch (Exception)
        {
            // A user's kernel need not be defined at distances that the run never meets.
            return [double.NaN];
        }
    }
}
