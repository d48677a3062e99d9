using MathNet.Numerics.Random;

namespace BlobNotebooks;

/// <summary>
/// The ways in which a stability test displaces a cloud. Each is stored as [axis][point], and moves
/// no point by more than 1.
/// </summary>
internal sealed class Perturbations(double[][] positions, int densest, double delta)
{
    private const int RandomDraws = 3;
    private const int Seed = 1;

    // In blob widths. The kernel is most sensitive at its own scale.
    private static readonly double[] Wavelengths = [2, 4, 8, 32];
    private static readonly double[] SqueezedRadii = [1, 4];

    private readonly int count = positions[0].Length;

    /// <summary>Noise, waves, one stray particle, and squeezes about the densest one.</summary>
    public IEnumerable<double[][]> All() =>
        [
            .. Noise(),
            .. Wavelengths.Select(Wave),
            Build((axis, i) => axis == 0 && i == densest ? 1 : 0),
            .. SqueezedRadii.Select(Squeeze),
        ];

    /// <summary>Independent uniform steps, the same in every run.</summary>
    public IEnumerable<double[][]> Noise()
    {
        var random = new MersenneTwister(Seed, threadSafe: false);
        for (int draw = 0; draw < RandomDraws; draw++)
            yield return Scaled(Build((_, _) => 2 * random.NextDouble() - 1), 1);
    }

    /// <summary>
    /// A multiple of a field whose longest vector has a given length. Zero stays zero.
    /// </summary>
    public static double[][] Scaled(double[][] field, double length)
    {
        double Length(int i) => Math.Sqrt(field.Sum(axis => axis[i] * axis[i]));
        double longest = Enumerable.Range(0, field[0].Length).Max(Length);
        double factor = longest > 0 ? length / longest : 0;
        return [.. field.Select(axis => axis.Select(value => factor * value).ToArray())];
    }

    // A wave of compression along the first axis. Its phase keeps it from vanishing on a grid.
    private double[][] Wave(double wavelength) =>
        Build(
            (axis, i) => axis == 0 ? Math.Sin(Math.Tau * Arm(0, i) / (wavelength * delta) + 1) : 0
        );

    // The points within some blob widths of the densest particle move straight towards it.
    private double[][] Squeeze(double widths)
    {
        double radius = widths * delta;
        double Distance(int i) =>
            Math.Sqrt(positions.Index().Sum(a => Math.Pow(Arm(a.Index, i), 2)));
        return Build((axis, i) => Distance(i) < radius ? Arm(axis, i) / radius : 0);
    }

    private double Arm(int axis, int i) => positions[axis][i] - positions[axis][densest];

    private double[][] Build(Func<int, int, double> component)
    {
        double[] Axis(int axis) => [.. Enumerable.Range(0, count).Select(i => component(axis, i))];
        return [.. Enumerable.Range(0, positions.Length).Select(Axis)];
    }
}
