namespace BlobNotebooks;

/// <summary>A density from an array of values that has an index for each axis.</summary>
internal static class DensityMatrix
{
    /// <summary>Asks for the extents of an array.</summary>
    public static string Advice(int[] shape, ReadRequest request)
    {
        int[] lengths = [.. shape.Where(length => length != 1)];
        int dimension = Math.Clamp(lengths.Length, 1, 3);
        double[] example =
        [
            .. Enumerable.Repeat<double[]>([-1, 1], dimension).SelectMany(ends => ends),
        ];
        ReadRequest remedy = request with { Extents = example };
        if (dimension > 1)
        {
            remedy = remedy with
            {
                Axes = request.Axes ?? AxisList(Enumerable.Range(0, dimension)),
            };
        }

        return $"If it holds {NumberArray.ShapeText(lengths)} values of the density, give the coordinates of the "
            + $"first and last along each axis{(dimension > 1 ? ", and the axis of each index" : "")}, "
            + $"as in {remedy.AsTyped}";
    }

    public static SampledDensity WithExtents(NumberArray values, ReadRequest request)
    {
        double[] extents = request.Extents!;
        int dimension = extents.Length / 2;
        if (values.Lengths.Length != dimension || values.Count == 0)
        {
            string shape = NumberArray.ShapeText(values.Shape);
            throw request.Fault(
                Text.Of($"it holds {shape} values, but the extents are of {dimension}-D")
            );
        }

        int[] axisOfIndex = GivenOrder(request, dimension) ?? [.. Enumerable.Range(0, dimension)];
        var axes = new double[dimension][];
        foreach ((int index, int axis) in axisOfIndex.Index())
        {
            axes[axis] = EvenlySpaced(
                extents[2 * axis],
                extents[2 * axis + 1],
                values.Lengths[index]
            );
        }

        return Assemble(values, axes, axisOfIndex, request);
    }

    public static SampledDensity WithAxes(
        NumberArray values,
        NumberArray[] lists,
        ReadRequest request
    )
    {
        double[][] axes = [.. lists.Select(list => list.Values)];
        int[] plain = [.. Enumerable.Range(0, axes.Length)];
        bool Fits(int[] order) =>
            order.Select(axis => axes[axis].Length).SequenceEqual(values.Lengths);

        // By default meshgrid exchanges the first two indices.
        int[][] orders =
            GivenOrder(request, axes.Length) is { } given ? [given]
            : axes.Length == 1 ? [plain]
            : [plain, [1, 0, .. plain[2..]]];
        SampledDensity[] readings =
        [
            .. orders.Where(Fits).Select(order => Assemble(values, axes, order, request)),
        ];
        if (readings.Length == 0)
        {
            string lengths = NumberArray.ShapeText([.. axes.Select(axis => axis.Length)]);
            throw request.Fault(
                $"it holds {NumberArray.ShapeText(values.Shape)} values, "
                    + $"but its axes have {lengths} points"
            );
        }

        if (readings is [var first, var second] && !first.DiffersOnlyByRounding(second))
        {
            string[] remedies =
            [
                .. orders.Select(order => (request with { Axes = AxisList(order) }).AsTyped),
            ];
            throw request.Fault(
                "x and y are equally long, so either could be the first index of the values. "
                    + $"If x is, use {remedies[0]}. If y is, as from meshgrid, use {remedies[1]}"
            );
        }

        return readings[0];
    }

    private static string AxisList(IEnumerable<int> order) =>
        string.Join(", ", order.Select(Points.AxisName));

    private static int[]? GivenOrder(ReadRequest request, int dimension)
    {
        if (request.Axes is null)
            return null;
        int[] order =
        [
            .. request
                .Axes.ToLowerInvariant()
                .Where(letter => letter is not (',' or ' '))
                .Select(letter => letter - 'x'),
        ];
        IEnumerable<int> all = Enumerable.Range(0, dimension);
        return order.Order().SequenceEqual(all)
            ? order
            : throw ReadRequest.BadOption(
                "axes",
                $"{Text.Quoted(request.Axes)}, but must name {AxisList(all)}, each once"
            );
    }

    private static double[] EvenlySpaced(double first, double last, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(k => k == count - 1 ? last : first + (last - first) * k / (count - 1)),
        ];

    // Puts x slowest, and turns round any axis that decreases.
    private static SampledDensity Assemble(
        NumberArray array,
        double[][] axes,
        int[] axisOfIndex,
        ReadRequest request
    )
    {
        double[] given = array.Values;
        Amounts.ClearRounding(given, ColumnNames.Density);
        double[][] increasing = [.. axes.Select(Increasing)];
        var values = new double[given.Length];
        var point = new int[axes.Length];
        int[] lengths = array.Lengths;
        for (int i = 0; i < given.Length; i++)
        {
            if (Amounts.Complaint(given[i], ColumnNames.Density) is { } complaint)
                throw request.Fault(array.Place(i), complaint);
            for (int index = axes.Length - 1, rest = i; index >= 0; index--)
                (rest, point[axisOfIndex[index]]) = Math.DivRem(rest, lengths[index]);

            int place = 0;
            for (int axis = 0; axis < axes.Length; axis++)
            {
                int count = axes[axis].Length;
                bool isReversed = axes[axis][0] > axes[axis][^1];
                place = place * count + (isReversed ? count - 1 - point[axis] : point[axis]);
            }

            values[place] = given[i];
        }

        return new(increasing, values);
    }

    private static double[] Increasing(double[] coordinates, int axis)
    {
        double[] sorted = [.. coordinates];
        if (sorted.Length > 1 && sorted[0] > sorted[^1])
            Array.Reverse(sorted);
        bool isGrid =
            sorted.Length > 1
            && sorted.All(x => Math.Abs(x) < PointTable.LargestCoordinate)
            && sorted.Zip(sorted.Skip(1)).All(pair => pair.First < pair.Second);
        return isGrid
            ? sorted
            : throw new FormatException(
                $"the values of {Points.AxisName(axis)} must be finite, and all rise or all fall"
            );
    }
}
