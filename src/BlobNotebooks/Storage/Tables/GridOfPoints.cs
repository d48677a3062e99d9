namespace BlobNotebooks;

/// <summary>Finds the rectangular grid on which some points lie, allowing for rounding.</summary>
internal static class GridOfPoints
{
    // Coordinates are merged only as far as is needed. These are shares of the grid's width.
    private static readonly double[] Roundings = [0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-5, 1e-4];

    // What is merged must also be this small beside the least spacing.
    private const double ShareOfSpacing = 0.01;

    /// <exception cref="FormatException">The points do not fill a grid.</exception>
    public static SampledDensity Assemble(double[][] coordinates, double[] samples)
    {
        double[][] sorted = [.. coordinates.Select(values => values.Order().ToArray())];
        foreach (double rounding in Roundings)
        {
            Axis[] axes = [.. sorted.Select(values => Merge(values, rounding))];
            double size = axes.Aggregate(1.0, (product, axis) => product * axis.Lines.Length);
            if (size == samples.Length && axes.All(axis => axis.IsSound))
                return Fill(axes, coordinates, samples);
        }

        string shape = NumberArray.ShapeText([
            .. sorted.Select(values => values.Distinct().Count()),
        ]);
        throw new FormatException(
            $"it has {Text.Count(samples.Length)} rows on {shape} distinct coordinates, "
                + "but needs one row "
                + "for each point of a grid, and 2 or more points along each axis"
        );
    }

    private static Axis Merge(double[] sorted, double rounding)
    {
        double tolerance = rounding * (sorted[^1] - sorted[0]);
        var starts = new List<double>();
        var lines = new List<double>();
        double widest = 0;
        double leastGap = double.PositiveInfinity;
        int first = 0;
        for (int next = 1; next <= sorted.Length; next++)
        {
            double gap =
                next < sorted.Length ? sorted[next] - sorted[next - 1] : double.PositiveInfinity;
            if (gap <= tolerance)
                continue;
            starts.Add(sorted[first]);
            lines.Add(sorted[(first + next - 1) / 2]);
            widest = Math.Max(widest, sorted[next - 1] - sorted[first]);
            leastGap = Math.Min(leastGap, gap);
            first = next;
        }

        bool isSound = lines.Count >= 2 && widest <= ShareOfSpacing * leastGap;
        return new([.. starts], [.. lines], isSound);
    }

    private static SampledDensity Fill(Axis[] axes, double[][] coordinates, double[] samples)
    {
        var values = new double[samples.Length];
        var isFilled = new bool[samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            int place = 0;
            for (int k = 0; k < axes.Length; k++)
                place = place * axes[k].Lines.Length + axes[k].IndexOf(coordinates[k][i]);
            if (isFilled[place])
            {
                throw new FormatException(
                    $"it has the point {Text.Call("", coordinates.Select(axis => axis[i]))} twice"
                );
            }

            isFilled[place] = true;
            values[place] = samples[i];
        }

        return new([.. axes.Select(axis => axis.Lines)], values);
    }

    /// <summary>For each group of merged coordinates, its least member and its median.</summary>
    private sealed record Axis(double[] Starts, double[] Lines, bool IsSound)
    {
        public int IndexOf(double x)
        {
            int found = Array.BinarySearch(Starts, x);
            return found >= 0 ? found : ~found - 1;
        }
    }
}
