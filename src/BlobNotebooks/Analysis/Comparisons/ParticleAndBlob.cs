using System.Collections;

namespace BlobNotebooks;

/// <summary>
/// One problem, run by the particle method and by the blob method. As a sequence it gives
/// the two runs with their names, which is what charts of several runs take.
/// </summary>
public sealed class ParticleAndBlob : IEnumerable<(string Name, Solution Solution)>
{
    internal ParticleAndBlob(Solution particle, Solution blob)
    {
        Particle = particle;
        Blob = blob;
    }

    /// <summary>The run without a mollifier.</summary>
    public Solution Particle { get; }

    /// <summary>The run with one.</summary>
    public Solution Blob { get; }

    /// <summary>
    /// By how much the mollifier changes a quantity at an output time, without the sign.
    /// </summary>
    public double Difference(Func<Snapshot, double> quantity, double time)
    {
        ArgumentNullException.ThrowIfNull(quantity);
        return Math.Abs(quantity(Blob.At(time)) - quantity(Particle.At(time)));
    }

    /// <inheritdoc/>
    public IEnumerator<(string Name, Solution Solution)> GetEnumerator()
    {
        yield return ("particle", Particle);
        yield return ($"δ = {Text.Short(Blob.Simulation.Delta!.Value, 2)}", Blob);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join('\n', this.Select(run => $"{run.Name}: {run.Solution}"));
}
