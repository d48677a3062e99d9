namespace BlobNotebooks;

/// <summary>Tells a matrix of density values from a table with a row for each grid point.</summary>
internal static class DensityFile
{
    private const int MostColumnsOfPoints = 4;
    private const int MostColumnsToName = 12;

    public static SampledDensity Read(ReadRequest request) =>
        DataFile.Read(request, file =>
            file.Table is { } table ? OfTable(table, request) : OfArrays(file.Arrays, request)
        );

    private static SampledDensity OfTable(Table table, ReadRequest request)
    {
        bool namesCoordinates =
            table.Headings is { } headings && ColumnNames.MeaningsOf(headings).Contains("x");
        if (request.Extents is not null)
        {
            const string cause = "the file has coordinates of its own, so it takes no extents";
            if (namesCoordinates)
                throw request.Fault(table.HeaderPlace, cause);
            return DensityMatrix.WithExtents(table.ReadMatrix(), request);
        }

        int width = table.NumberColumns.Length;
        bool mayBeMatrix = request.Columns is null && !namesCoordinates;
        bool cannotBePoints = width == 1 || (table.Headings is null && width > MostColumnsOfPoints);
        if (mayBeMatrix && cannotBePoints)
            throw AskForExtents([table.RowCount, width], request);

        if (request.Axes is not null)
        {
            throw ReadRequest.BadOption(
                "axes",
                $"{Text.Quoted(request.Axes)}, but only a matrix with extents takes it"
            );
        }

        var points = new PointTable(table, request);
        try
        {
            return GridOfPoints.Assemble(points.Axes, points[ColumnNames.Density]!);
        }
        catch (FormatException error) when (mayBeMatrix)
        {
            throw request.Fault(
                $"{error.Message}. {DensityMatrix.Advice([table.RowCount, width], request)}"
            );
        }
    }

    private static SampledDensity OfArrays(IReadOnlyList<NumberArray> arrays, ReadRequest request)
    {
        NumberArray[] axes = FindAxes(arrays);
        NumberArray? values = FindValues(arrays, axes, request);
        if (request.Extents is not null)
        {
            if (values is null)
                throw NamedArrays.AskForPart(arrays, request);
            return DensityMatrix.WithExtents(values, request);
        }

        if (values is null || request.Columns is not null)
            return OfTable(NamedArrays.AsTable(arrays, request), request);

        int rank = values.Lengths.Length;
        bool hasAxisForEachIndex = rank > 0 && axes.Length == rank && !axes.Contains(values);
        if (hasAxisForEachIndex && axes.All(axis => axis.IsList))
            return DensityMatrix.WithAxes(values, axes, request);

        bool standsAlone = axes.Length == 0 || axes.Contains(values);
        if (!standsAlone)
            return OfTable(NamedArrays.AsTable(arrays, request with { Part = null }), request);
        bool mayBePoints =
            values.Lengths is [_, <= MostColumnsOfPoints] && values.Meaning != ColumnNames.Density;
        return mayBePoints
            ? OfTable(ArrayTable.Of(values), request)
            : throw AskForExtents(values.Lengths, request);
    }

    // The arrays x, y and z, as far as they go.
    private static NumberArray[] FindAxes(IReadOnlyList<NumberArray> arrays)
    {
        var axes = new List<NumberArray>();
        foreach (string name in ColumnNames.Choices.Take(3))
        {
            if (arrays.FirstOrDefault(array => array.Meaning == name) is not { } axis)
                break;
            axes.Add(axis);
        }

        return [.. axes];
    }

    private static InvalidDataException AskForExtents(int[] shape, ReadRequest request)
    {
        string otherwise = shape switch
        {
            [var rows, var width] when PointTable.MayBeTransposed(rows, width) && rows > 1 =>
                $". {ColumnChoice.AdviceOnRows(rows, request)}",
            [> 1, > 1 and <= MostColumnsToName and var width] =>
                ". If it has a row for each point, name the columns, "
                    + $"as in {request.Naming(ColumnChoice.UsualOrder(width, request))}",
            _ => "",
        };
        return request.Fault(
            $"it gives no coordinates. {DensityMatrix.Advice(shape, request)}{otherwise}"
        );
    }

    // The array that was asked for, or that is named as a density, or the only one that could be.
    private static NumberArray? FindValues(
        IReadOnlyList<NumberArray> arrays,
        NumberArray[] axes,
        ReadRequest request
    )
    {
        if (NamedArrays.Chosen(arrays, request) is { } chosen)
            return chosen;
        NumberArray[] others = [.. arrays.Except(axes).Where(array => array.Count > 1)];
        NumberArray[] named = [.. others.Where(array => array.Meaning == ColumnNames.Density)];
        if (named.Length == 1)
            return named[0];

        // A lone list beside x might be another coordinate, or masses.
        bool isOnlyCandidate = others is [var only] && (axes.Length == 0 || !only.IsList);
        return isOnlyCandidate ? others[0] : null;
    }
}
