using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>What one case of a sweep runs.</summary>
internal sealed record CaseRun(Simulation Simulation, double[] Times)
{
    public const int IdLength = 20;

    public static CaseRun Of(RunFile file) => new(file.Simulation, [.. file.Times]);

    /// <summary>
    /// A digest of all that decides the result, and of nothing else: not the case's place in a
    /// list, nor an input file's name.
    /// </summary>
    /// <param name="functions">
    /// What tells its custom functions from others of the same names; see <see cref="CaseIds"/>.
    /// </param>
    public string Id(string functions = "")
    {
        Settings settings = Simulation.Settings;
        string content = string.Join(
            '\n',
            SettingsText(settings),
            settings.Particles?.Fingerprint
                + string.Concat(settings.Species.Select(species => species.Particles?.Fingerprint)),
            Points.Fingerprint(settings.Tracers, [.. Times.Where(t => t > 0)]),
            functions
        );
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(content)))[
            ..IdLength
        ];
    }

    /// <summary>
    /// The id that release 0.2.0 gave a case from a file, if its grid had an offset in a domain: it
    /// read the spacing as the domain fitted it. Null for other cases.
    /// </summary>
    public string? FormerId()
    {
        Settings settings = Simulation.Settings;
        if (settings is not { Domain: not null, Offset: not 0 })
            return null;
        return new CaseRun(new(settings with { Spacing = settings.GridSpacing }), Times).Id();
    }

    private static string SettingsText(Settings settings)
    {
        JsonObject json = SettingsJson.Write(settings with { Threads = null });

        // Folders of format 1 name their cases by ids in which diffusion's own rule for δ goes
        // without saying.
        if (settings.Diffusion is not null && settings.DeltaRule == DeltaRule.ForDiffusion)
        {
            json.Remove("deltaExponent");
            json.Remove("deltaFactor");
        }

        IEnumerable<string> fields = json.OrderBy(field => field.Key, StringComparer.Ordinal)
            .Select(field => $"{field.Key}={field.Value!.ToJsonString()}");
        return string.Join(';', fields);
    }
}
