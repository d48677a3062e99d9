using System.Runtime.InteropServices;

namespace BlobNotebooks;

/// <summary>
/// A density in 2-D or 3-D, taken as constant on each of a few million pixels, and gathered at the
/// centres of mass of square cells of them.
/// </summary>
internal sealed class GatheredDensity
{
    private const double Pixels = 4e6;

    // A sample has 32 bytes, and their list is held twice while it grows.
    private const double BytesPerPixel = 64;
    private const double MostMassError = 0.01;

    public GatheredDensity(
        InitialDensity density,
        int d,
        int mostCells,
        CancellationToken cancellation
    )
    {
        MemoryNeed.RequireFits(
            BytesPerPixel * Pixels,
            "A bracket",
            "Give the density's particles instead"
        );
        SupportBox[] boxes = [.. density.Support(d)];
        static double Volume(SupportBox box) =>
            box.Low.Zip(box.High, (low, high) => high - low).Aggregate((a, b) => a * b);
        double pixel = Math.Pow(boxes.Sum(Volume) / Pixels, 1.0 / d);
        var samples = new List<(GridIndex Index, double Value)>();
        Lattice.Visit(boxes, pixel, 0.5, (index, x) =>
        {
            cancellation.ThrowIfCancellationRequested();
            double value = density.At(x);
            if (value > 0)
                samples.Add((index, value));
        });
        double sum = samples.Sum(sample => sample.Value);
        double mass = sum * Geometry.Power(pixel, d);
        double expected = density.Integral(d);
        bool isResolved = Math.Abs(mass - expected) < MostMassError * expected;
        if (!isResolved)
        {
            throw new InvalidOperationException(
                $"The density {density} has no mass or is not resolved by pixels of width "
                    + $"{Text.Short(pixel)}: they hold a mass of {Text.Short(mass)}, "
                    + $"and its integral is {Text.Short(expected)}."
            );
        }

        // A cell is so many pixels wide. It widens by a twentieth until there are few enough.
        double pixelsPerCell = (double)samples.Count / mostCells;
        int side = Math.Max(1, (int)Math.Ceiling(Math.Pow(pixelsPerCell, 1.0 / d)));
        Dictionary<GridIndex, Cell> cells = Gather(samples, side);
        while (cells.Count > mostCells)
        {
            cancellation.ThrowIfCancellationRequested();
            side += Math.Max(1, side / 20);

            // Parts far apart never share a cell, however wide.
            bool mayHelp = side < 4 * Pixels;
            Require.That(mayHelp, mostCells, "enough to cover the density's parts", "cells");
            cells = Gather(samples, side);
        }

        KeyValuePair<GridIndex, Cell>[] all = [.. cells];
        double[] Along(int axis) =>
            [.. all.Select(cell => (cell.Key[axis] * side + cell.Value.Mean(axis) + 0.5) * pixel)];
        Centres = new(
            Points.Flatten(Enumerable.Range(0, d).Select(Along)),
            [.. all.Select(cell => cell.Value.Mass)]
        );

        // Mass that is even over a pixel has the variance 1/12 along each axis.
        Spread = pixel * Math.Sqrt(all.Sum(cell => cell.Value.Scatter) / sum + d / 12.0);
        PixelRadius = pixel * Math.Sqrt(d) / 2;
    }

    /// <summary>Each cell's mass, up to a common factor, at its centre of mass.</summary>
    public Particles Centres { get; }

    /// <summary>
    /// The root mean square distance that gathering moves the pixels' mass, which bounds W₁ and W₂
    /// between the two.
    /// </summary>
    public double Spread { get; }

    /// <summary>
    /// Half a pixel's diagonal: the allowance for the distance between the density and its pixels.
    /// </summary>
    public double PixelRadius { get; }

    private static Dictionary<GridIndex, Cell> Gather(
        List<(GridIndex Index, double Value)> samples,
        int side
    )
    {
        long Coarse(long index) => (index < 0 ? index - side + 1 : index) / side;
        var cells = new Dictionary<GridIndex, Cell>();
        foreach ((GridIndex index, double value) in samples)
        {
            var key = new GridIndex(Coarse(index.I), Coarse(index.J), Coarse(index.K));
            CollectionsMarshal
                .GetValueRefOrAddDefault(cells, key, out _)
                .Add(value, index.I - key.I * side, index.J - key.J * side, index.K - key.K * side);
        }

        return cells;
    }

    // Moments about a cell's first pixel, with lengths in pixels.
    private struct Cell
    {
        private double x;
        private double y;
        private double z;
        private double squares;

        public double Mass { get; private set; }

        public readonly double Scatter =>
            Math.Max(0, squares - x * Mean(0) - y * Mean(1) - z * Mean(2));

        public readonly double Mean(int axis) =>
            axis switch
            {
                0 => x / Mass,
                1 => y / Mass,
                _ => z / Mass,
            };

        public void Add(double mass, double i, double j, double k)
        {
            Mass += mass;
            x += mass * i;
            y += mass * j;
            z += mass * k;
            squares += mass * (i * i + j * j + k * k);
        }
    }
}
