using System.Security.Cryptography;
using System.Text;

namespace BlobNotebooks;

/// <summary>What one case of a sweep runs.</summary>
internal sealed record CaseRun(Simulation Simulation, double[] Times)
{
    public const int IdLength = 20;

    public static CaseRun Of(RunFile file) => new(file.Simulation, [.. file.Times]);

    /// <summary>A digest of all that decides the result, and of nothing else: not the case's place in a list, nor an input file's name.</summary>
    /// <param name="label">The swept values, which count only beside a custom function, as it may have captured them.</param>
    public string Id(string label = "")
    {
        Settings settings = Simulation.Settings;
        string content = string.Join(
            '\n',
            string.Join(';', SettingsJson.Write(settings with { Threads = null }).OrderBy(field => field.Key, StringComparer.Ordinal).Select(field => $"{field.Key}={field.Value!.ToJsonString()}")),
            settings.Particles?.Fingerprint,
            Points.Fingerprint(settings.Tracers, [.. Times.Where(t => t > 0)]),
            settings.CustomFunctions.Any() ? label + SampleOfFunctions() : "");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(content)))[..IdLength];
    }

    // An edited function keeps its name, so it is known by its values: the start of the run, and radial functions from r = 1e-6 to 1e3.
    private string SampleOfFunctions()
    {
        Particles start = Simulation.InitialParticles;
        double[] velocities = Points.Flatten(Simulation.CreateField().Evaluate(start).Velocity);
        InteractionKernel?[] radial = [Simulation.Settings.Kernel, (Simulation.Settings.Potential as RadialPotential)?.Kernel];
        IEnumerable<double> radii = Enumerable.Range(-600, 901).Select(k => Math.Pow(10, k / 100.0));
        return start.Fingerprint + Points.Fingerprint(velocities, [.. radial.OfType<InteractionKernel>().SelectMany(kernel => radii.SelectMany(r => ValueAndSlope(kernel, r)))]);
    }

    private double[] ValueAndSlope(InteractionKernel kernel, double r)
    {
        try
        {
            return [kernel.Value(r, Simulation.Dimension), kernel.Derivative(r, Simulation.Dimension)];
        }
        catch (Exception)
        {
            // A user's kernel need not be defined at distances that the run never meets.
            return [double.NaN];
        }
    }
}
