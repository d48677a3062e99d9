using System.Globalization;
using Microsoft.Data.Analysis;

namespace BlobNotebooks.Views;

/// <summary>
/// Results as DataFrames, in full double precision. What is undefined is null, or has no column.
/// </summary>
public static class DataFrames
{
    /// <summary>
    /// A table of your own: a row for each object, such as <c>new { h, error }</c>, and a column
    /// for each of its properties.
    /// </summary>
    public static DataFrame FromRows<T>(IEnumerable<T> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        T[] all = [.. rows];
        var properties = Array.FindAll(typeof(T).GetProperties(), property =>
            property.GetMethod is { IsStatic: false } get && get.GetParameters().Length == 0
        );
        if (properties.Length == 0)
        {
            throw new ArgumentException(
                $"A {typeof(T).Name} has no properties to make columns of: give objects such as new {{ h, error }}.",
                nameof(rows)
            );
        }

        return new(
            properties.Select(
                DataFrameColumn (property) =>
                {
                    object?[] values = [.. all.Select(row => property.GetValue(row))];
                    Type type = Nullable.GetUnderlyingType(property.PropertyType)
                        ?? property.PropertyType;
                    return type == typeof(double)
                            ? new DoubleDataFrameColumn(property.Name, values.Cast<double?>())
                        : type == typeof(int)
                            ? new Int32DataFrameColumn(property.Name, values.Cast<int?>())
                        : type == typeof(long)
                            ? new Int64DataFrameColumn(property.Name, values.Cast<long?>())
                        : type == typeof(float)
                            ? new SingleDataFrameColumn(property.Name, values.Cast<float?>())
                        : type == typeof(decimal)
                            ? new DecimalDataFrameColumn(property.Name, values.Cast<decimal?>())
                        : type == typeof(bool)
                            ? new BooleanDataFrameColumn(property.Name, values.Cast<bool?>())
                        : new StringDataFrameColumn(
                            property.Name,
                            values.Select(value => value is null ? null : Text.Of($"{value}"))
                        );
                }
            )
        );
    }

    /// <summary>
    /// A row for each point: x, y, z, vx, vy, vz, divergence, density and, for a snapshot, mass.
    /// </summary>
    public static DataFrame ToDataFrame(this FlowState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return new(
            state
                .NamedColumns()
                .Select(column => new DoubleDataFrameColumn(column.Name, column.Values))
        );
    }

    /// <summary>
    /// A row for each particle in each snapshot, with its time and its number before the snapshot's
    /// columns.
    /// </summary>
    public static DataFrame ToDataFrame(this Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        IReadOnlyList<Snapshot> all = solution.Snapshots;
        return new([
            new DoubleDataFrameColumn(
                "time",
                all.SelectMany(snapshot => Enumerable.Repeat(snapshot.Time, snapshot.Count))
            ),
            new Int32DataFrameColumn(
                "particle",
                all.SelectMany(snapshot => Enumerable.Range(0, snapshot.Count))
            ),
            .. all.SelectMany(snapshot => snapshot.NamedColumns())
                .GroupBy(column => column.Name)
                .Select(same => new DoubleDataFrameColumn(
                    same.Key,
                    same.SelectMany(column => column.Values)
                )),
        ]);
    }

    /// <summary>
    /// Particles from the columns x, y, z, mass and density, named as for
    /// <see cref="Particles.ReadCsv"/>. With no masses, they are equal and add up to 1.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A column is missing, has a gap, or holds neither doubles nor whole numbers.
    /// </exception>
    public static Particles ToParticles(this DataFrame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        try
        {
            string[] headings = [.. frame.Columns.Select(column => column.Name)];
            string[] meanings = ColumnNames.Match(
                headings,
                [.. frame.Columns.Select(KindOf)],
                isDensity: false
            );
            if (Values(ColumnNames.Time)?.Distinct().Count() > 1)
                throw new FormatException("the time changes, but it must hold one time only");
            return Particles.FromColumns(Values);

            double[]? Values(string meaning)
            {
                int place = Array.IndexOf(meanings, meaning);
                double[]? values = place < 0 ? null : Doubles(frame.Columns[place]);
                if (values is not null && meaning is ColumnNames.Mass or ColumnNames.Density)
                    Amounts.ClearRounding(values, meaning);
                return values;
            }
        }
        catch (FormatException error)
        {
            throw new ArgumentException(
                $"The DataFrame does not hold particles: {error.Message}.",
                nameof(frame),
                error
            );
        }
    }

    /// <summary>A row for each spacing, with its errors and orders.</summary>
    public static DataFrame ToDataFrame(this ConvergenceTable table) =>
        ConvergenceTable.SideBySide(table).ToDataFrame();

    /// <summary>A row for each study and spacing, with its errors and orders.</summary>
    public static DataFrame ToDataFrame(this ConvergenceComparison tables)
    {
        ArgumentNullException.ThrowIfNull(tables);
        (ConvergenceTable Table, ConvergenceRow Row)[] rows =
        [
            .. tables.SelectMany(table => table.Rows.Select(row => (table, row))),
        ];
        DoubleDataFrameColumn Numbers(string name, Func<ConvergenceRow, double?> of) =>
            new(name, rows.Select(row => of(row.Row)));
        DoubleDataFrameColumn OfPositions(
            string name,
            bool isDistance,
            Func<ConvergenceRow, double?> of
        ) =>
            new(
                name,
                rows.Select(row => row.Table.Norm.IsDistance == isDistance ? of(row.Row) : null)
            );
        DataFrameColumn[] distances = tables.Any(table => table.Norm.IsDistance)
            ?
            [
                OfPositions("wasserstein_distance", true, row => row.TrajectoryError),
                OfPositions("wasserstein_order", true, row => row.TrajectoryOrder),
            ]
            : [];
        return new([
            new StringDataFrameColumn("study", rows.Select(row => row.Table.Name)),
            Numbers("spacing", row => row.Spacing),
            new Int32DataFrameColumn("count", rows.Select(row => row.Row.Count)),
            Numbers("delta", row => row.Delta),
            OfPositions("trajectory_error", false, row => row.TrajectoryError),
            OfPositions("trajectory_order", false, row => row.TrajectoryOrder),
            Numbers("velocity_error", row => row.VelocityError),
            Numbers("velocity_order", row => row.VelocityOrder),
            Numbers("density_error", row => row.DensityError),
            Numbers("density_order", row => row.DensityOrder),
            new DoubleDataFrameColumn(
                "predicted_order",
                rows.Select(row => row.Table.PredictedOrder)
            ),
            new BooleanDataFrameColumn(
                "rounding_limited",
                rows.Select(row => row.Row.IsRoundingLimited)
            ),
            new BooleanDataFrameColumn(
                "reference_limited",
                rows.Select(row => row.Row.IsReferenceLimited)
            ),
            .. distances,
        ]);
    }

    private static ColumnKind KindOf(DataFrameColumn column, int place)
    {
        if (place == 0 && column.Name == "")
            return ColumnKind.RowLabels;
        if (column.IsNumericColumn())
            return ColumnKind.Numbers;
        bool hasNumbers =
            column is StringDataFrameColumn words
            && words.OfType<string>().Any(NumberText.LooksLikeNumber);
        return hasNumbers ? ColumnKind.Doubtful : ColumnKind.Text;
    }

    private static double[] Doubles(DataFrameColumn column) =>
        [
            .. Enumerable
                .Range(0, checked((int)column.Length))
                .Select(row =>
                    column[row] switch
                    {
                        double value => value,
                        null => throw new FormatException(
                            Text.Of($"column {Text.Quoted(column.Name)} has no value in row {row}")
                        ),
                        float => throw new FormatException(
                            $"column {Text.Quoted(column.Name)} has single precision, as DataFrame.LoadCsv gives, and has lost digits; use Particles.ReadCsv"
                        ),
                        var value when column.IsNumericColumn() => Convert.ToDouble(
                            value,
                            CultureInfo.InvariantCulture
                        ),
                        _ => throw new FormatException(
                            $"column {Text.Quoted(column.Name)} holds {column.DataType.Name}, not numbers"
                        ),
                    }
                ),
        ];
}
