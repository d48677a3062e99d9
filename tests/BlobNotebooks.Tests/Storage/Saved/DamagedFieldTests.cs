using System.Text;
using System.Text.Json.Nodes;

namespace BlobNotebooks.Tests;

/// <summary>Saved runs whose checksums are right, and of which one field is not.</summary>
public class DamagedFieldTests : ScratchFolder
{
    private const string Remeshed = "format-2-remeshed.npz";
    private const string Species = "format-2-species.npz";

    [Theory]
    [InlineData(Remeshed, "resume_density")]
    [InlineData(Remeshed, "resume_mass")]
    [InlineData(Remeshed, "resume_start")]
    [InlineData(Remeshed, "resume_index")]
    [InlineData(Remeshed, "resume_state")]
    [InlineData(Remeshed, "initial_density")]
    [InlineData(Remeshed, "count")]
    [InlineData(Remeshed, "remeshings")]
    [InlineData(Remeshed, "mass")]
    [InlineData(Species, "time")]
    [InlineData(Species, "mass")]
    [InlineData(Species, "position")]
    [InlineData(Species, "initial_density")]
    [InlineData(Species, "species_count")]
    public void NaNInAnArrayIsRefusedByItsName(string sample, string array)
    {
        string path = Changed(sample, array + ".npy", bytes =>
        {
            int start = Array.IndexOf(bytes, (byte)'\n') + 1;
            BitConverter.GetBytes(double.NaN).CopyTo(bytes, start);
            return bytes;
        });
        Check.Refused(() => Solution.Load(path), $"array {array} ");
    }

    [Theory]
    [InlineData(Remeshed)]
    [InlineData(Species)]
    [InlineData("format-2-walls.npz")]
    public void EachNullSettingIsRefusedByItsName(string sample)
    {
        Settings settings = Solution.Load(Sample(sample)).Simulation.Settings;
        foreach ((string key, _) in SettingsJson.Write(settings))
        {
            string path = WithHeader(sample, header => header["settings"]![key] = null);
            Check.Refused(() => Solution.Load(path), $"settings.{key} is null");
        }
    }

    [Theory]
    [InlineData("density")]
    [InlineData("spacing")]
    [InlineData("kernel")]
    [InlineData("mollifier")]
    public void AMissingSettingIsRefusedByItsName(string key)
    {
        string path = WithHeader(Remeshed, header => header["settings"]!.AsObject().Remove(key));
        Check.Refused(() => Solution.Load(path), $"\"{key}\"");
    }

    [Theory]
    [InlineData("stopReason", "\"77\"", "stopReason")]
    [InlineData("resumeTime", "1e999", "resumeTime")]
    [InlineData("pendingTimes", "[-1]", "pendingTimes")]
    [InlineData("particles", "0", "particles")]
    [InlineData("stepControl", """{"nextStep": null}""", "nextStep")]
    public void AnImpossibleValueIsRefusedByItsName(string key, string value, string name)
    {
        string path = WithHeader(Remeshed, header => header[key] = JsonNode.Parse(value));
        Check.Refused(() => Solution.Load(path), $"\"{name}\"");
    }

    private string WithHeader(string sample, Action<JsonNode> change) =>
        Changed(sample, "header.json", bytes =>
        {
            JsonNode header = JsonNode.Parse(bytes)!;
            change(header);
            return Encoding.UTF8.GetBytes(header.ToJsonString());
        });

    private string Changed(string sample, string entry, Func<byte[], byte[]> change)
    {
        byte[] original = File.ReadAllBytes(Sample(sample));
        File.WriteAllBytes(In("run.npz"), Archives.WithEntryChanged(original, _ => entry, change));
        return In("run.npz");
    }
}
