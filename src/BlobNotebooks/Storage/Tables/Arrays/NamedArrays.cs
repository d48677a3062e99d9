namespace BlobNotebooks;

/// <summary>
/// Makes one table of the arrays of an .npz file, a structured array or an Octave file.
/// </summary>
internal static class NamedArrays
{
    private const int MostColumnsOfAnArray = 20;
    private const int MostLettersOfNames = 200;

    private static readonly string[] PositionNames =
    [
        "position",
        "positions",
        "pos",
        "coordinates",
        "coords",
        "xy",
        "xyz",
    ];

    // Alone, a matrix of such a name may well have the masses in its last column.
    private static readonly string[] VagueNames = ["x", "x0", "points"];

    public static Table AsTable(IReadOnlyList<NumberArray> arrays, ReadRequest request)
    {
        if (Chosen(arrays, request) is { } chosen)
            return OfOne(chosen, request);
        string[] owners = [.. arrays.Select(array => array.Owner).OfType<string>().Distinct()];
        if (owners.Length > 1)
            throw AskForPart(owners, owners[0], request);
        NumberArray? positions = arrays.FirstOrDefault(array =>
            array.Meaning == "x" || HoldsPositions(array)
        );
        if (positions is not null)
            return Gather(arrays, positions, request);

        NumberArray[] large = [.. arrays.Where(array => array.Count > 1 && !array.IsText)];
        if (large is [var only] && !arrays.Any(array => array.Meaning == ColumnNames.Mass))
            return OfOne(only, request);
        bool areEquallyLong = large.All(array => array.Lengths[0] == large[0].Lengths[0]);
        bool fitTogether = areEquallyLong && large.Any(array => array.IsList);
        if (!fitTogether)
            throw AskForPart(arrays, request);
        return Gather(arrays, large.First(array => array.IsList), request);
    }

    /// <summary>The array that the user named, or the only one; otherwise null.</summary>
    public static NumberArray? Chosen(IReadOnlyList<NumberArray> arrays, ReadRequest request)
    {
        if (arrays.Count == 0)
            throw new FormatException("it holds no array");
        string[] names = [.. arrays.Select(array => array.Name)];
        if (request.Part is not { } part)
            return arrays.Count == 1 ? arrays[0] : null;

        // The fields of a structured array were chosen with it.
        bool areItsFields = arrays.All(array =>
            part.Equals(array.Owner, StringComparison.OrdinalIgnoreCase)
        );
        return areItsFields ? null : arrays[DataFile.FindPart(part, names, "array")];
    }

    public static InvalidDataException AskForPart(
        IReadOnlyList<NumberArray> arrays,
        ReadRequest request
    )
    {
        string largest = arrays.MaxBy(array => array.Count)!.Name;
        return AskForPart(arrays.Select(array => array.Name), largest, request);
    }

    private static InvalidDataException AskForPart(
        IEnumerable<string> names,
        string guess,
        ReadRequest request
    )
    {
        string list = Spelling.Excerpt(string.Join(", ", names), MostLettersOfNames);
        return request.Fault(
            $"it holds the arrays {list}, whose names do not show which to read. "
                + $"Choose one, as in {(request with { Part = guess }).AsTyped}"
        );
    }

    private static bool IsNamed(NumberArray array, string[] names) =>
        names.Contains(array.Name, StringComparer.OrdinalIgnoreCase);

    private static bool HoldsPositions(NumberArray array) =>
        IsNamed(array, PositionNames) || IsNamed(array, VagueNames);

    private static ArrayTable OfOne(NumberArray array, ReadRequest request)
    {
        if (request.Columns is not null)
            return ArrayTable.Of(array);
        bool isOneQuantity = array.IsList && ColumnNames.IsQuantity(array.Name);
        if (IsNamed(array, PositionNames) || isOneQuantity)
            return Gather([array], array, request);
        ArrayTable table = ArrayTable.Of(array);
        if (!IsNamed(array, VagueNames) || table.Width is not (2 or 3))
            return table;
        string allCoordinates = request.Naming(ColumnNames.Choices.Take(table.Width));
        string withMass = request.Naming(ColumnChoice.UsualOrder(table.Width, request));
        throw request.Fault(
            $"the last column of {array.Title} may be a coordinate or the mass. "
                + $"For a coordinate, use {allCoordinates}. For the mass, use {withMass}"
        );
    }

    // Every array that has a value for each point gives a column. The others are passed over.
    private static ArrayTable Gather(
        IReadOnlyList<NumberArray> arrays,
        NumberArray positions,
        ReadRequest request
    )
    {
        // One row of two or three is a single point, unless there is a mass for each of them.
        bool hasMasses = arrays.Any(HoldsMasses);
        bool isOnePoint = positions.Shape is [1, 2 or 3] && !hasMasses;
        bool isOneAxis =
            (positions.IsList && !isOnePoint) || arrays.Any(array => array.Meaning == "y");

        // Matrices x and y are a meshgrid if there is a value at each point.
        // Otherwise they may be paths.
        bool isMeshgrid = isOneAxis && !positions.IsList;
        bool hasValues = hasMasses || request.IsDensity;
        if (isMeshgrid && !hasValues)
        {
            throw new FormatException(
                $"{Describe(positions)}, but must be a list. Save one time of it, or its ravel()"
            );
        }

        int count = isOneAxis ? (int)positions.Count : CountOfPoints(arrays, positions);
        var columns = new List<ArrayColumn>();
        foreach (NumberArray array in arrays)
        {
            bool isColumn = isMeshgrid
                ? array.Lengths.SequenceEqual(positions.Lengths)
                : array.IsList && array.Count == count;
            string heading = array == positions && HoldsPositions(array) ? "x" : array.Name;
            if (array == positions && !isOneAxis)
                columns.AddRange(Coordinates(array, count));
            else if (isColumn)
                columns.Add(new(heading, array, 0, 1));
            else if (ColumnNames.IsQuantity(array.Name) && array.Count != 1)
                throw new FormatException($"{Describe(array)}, but {Describe(positions)}");
            else if (!HoldsPositions(positions))
                columns.AddRange(UnknownColumns(array, count));
        }

        var table = new ArrayTable(columns, count, hasHeadings: true);
        bool hasOneMass =
            count > 1 && !hasMasses && arrays.Any(array => IsNamed(array, [ColumnNames.Mass]));
        if (!hasOneMass || request.IsDensity || request.Columns is not null)
            return table;
        IEnumerable<string> names = table.Headings!.Select(name =>
            ColumnNames.Meaning(name) ?? ColumnNames.Ignored
        );
        throw request.Fault(
            "its mass is one number, which may be the total or that of each particle. "
                + "Save a list of masses. "
                + $"Or, for equal masses of total 1, use {request.Naming(names)}"
        );
    }

    private static bool HoldsMasses(NumberArray array) =>
        array.Meaning == ColumnNames.Mass && array.Count > 1;

    // A matrix with a row for each point, whose columns the user may then name.
    private static IEnumerable<ArrayColumn> UnknownColumns(NumberArray array, int count)
    {
        if (array.Shape is not [var rows, var width])
            yield break;
        if (rows != count || width > MostColumnsOfAnArray)
            yield break;
        for (int k = 0; k < width; k++)
            yield return new(Text.Of($"{array.Name}:{k}"), array, k, width);
    }

    // Positions are N × d, or d × N where that cannot be.
    private static int CountOfPoints(IReadOnlyList<NumberArray> arrays, NumberArray positions)
    {
        if (positions.Shape is not [var rows, var width] || Math.Min(rows, width) is 0 or > 3)
        {
            throw new FormatException(
                $"{Describe(positions)}, but positions need a row for each point and 1 to 3 columns"
            );
        }

        long? masses = arrays.FirstOrDefault(HoldsMasses)?.Count;
        bool hasMassForEachColumn = masses == width && masses != rows;
        bool isTransposed = width > 3 || (rows <= 3 && hasMassForEachColumn);
        return isTransposed ? width : rows;
    }

    private static IEnumerable<ArrayColumn> Coordinates(NumberArray positions, int count)
    {
        int dimension = (int)(positions.Count / count);
        bool hasRowForEachPoint = positions.Shape[0] == count;
        for (int axis = 0; axis < dimension; axis++)
        {
            string name = Points.AxisName(axis);
            if (hasRowForEachPoint)
                yield return new(name, positions, axis, dimension);
            else
                yield return new(name, positions, axis * count, 1);
        }
    }

    private static string Describe(NumberArray array) =>
        $"{array.Title} has the shape {NumberArray.ShapeText(array.Shape)}";
}
