namespace BlobNotebooks.Tests;

/// <summary>Every row of data/reference, to the tolerances stated there.</summary>
public class ReferenceTests
{
    public static TheoryData<string> MollifiedKernels =>
        [.. ReferenceData.Rows("kernels.csv").Select(KernelCase).Distinct()];

    public static TheoryData<string> Studies =>
        [.. ReferenceData.Rows("convergence.csv").Select(StudyCase).Distinct()];

    public static TheoryData<string> States =>
        [.. ReferenceData.Rows("states.csv").Select(StateCase)];

    [Theory]
    [MemberData(nameof(MollifiedKernels))]
    public void MollifiedKernelsMatch(string name)
    {
        Dictionary<string, string>[] rows =
        [
            .. ReferenceData.Rows("kernels.csv").Where(row => KernelCase(row) == name),
        ];
        (int d, double delta) = (rows[0].Whole("dimension"), rows[0].Number("delta"));
        Mollifier mollifier = Mollifiers.OfOrder(rows[0].Whole("order"));
        MollifiedKernel kernel = rows[0].Kernel().Mollify(mollifier, delta, d);
        VelocityField field = Simulation
            .InDimension(d)
            .WithKernel(rows[0].Kernel())
            .WithMollifier(mollifier)
            .WithDelta(delta)
            .CreateField();
        Particles source = Particles.FromArrays([1], [0], d > 1 ? [0] : null, d > 2 ? [0] : null);
        foreach (Dictionary<string, string> row in rows)
        {
            void Compare(string column, double actual) =>
                Check.Close(
                    row.Number(column),
                    actual,
                    1e-11,
                    rows.Where(near => near.Number("r") <= 3 * delta)
                        .Max(near => Math.Abs(near.Number(column))),
                    $"{column} at {row["r"]}"
                );
            double r = row.Number("r");
            Compare("value", kernel.Value(r));
            Compare("derivative", kernel.Derivative(r));
            Compare("laplacian", kernel.Laplacian(r));

            // The sums read tables, not the functions above.
            FieldValues summed = field.Evaluate(
                source,
                [r],
                d > 1 ? [0] : null,
                d > 2 ? [0] : null
            );
            Compare("derivative", -summed.Velocity[0][0]);
            Compare("laplacian", -summed.Divergence[0]);
        }
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void ConvergenceTablesMatch(string name)
    {
        Dictionary<string, string>[] rows =
        [
            .. ReferenceData.Rows("convergence.csv").Where(row => StudyCase(row) == name),
        ];
        Simulation simulation = Simulation
            .InDimension(rows[0].Whole("dimension"))
            .WithKernel(rows[0].Kernel())
            .WithInitialDensity(rows[0].Density());
        simulation =
            rows[0]["order"] == "particle"
                ? simulation.WithoutMollifier()
                : simulation
                    .WithMollifier(Mollifiers.OfOrder(rows[0].Whole("order")))
                    .WithDeltaExponent(rows[0].Number("q"));

        ConvergenceTable table = simulation.Convergence(0.5, rows.Select(row => row.Number("h")));

        Assert.Equal(rows.Select(row => row.Whole("count")), table.Rows.Select(row => row.Count));
        foreach (
            (Dictionary<string, string> expected, ConvergenceRow actual) in rows.Zip(table.Rows)
        )
        {
            Compare(expected.Number("trajectory_l1"), actual.TrajectoryError);
            if (expected["density_l1"] == "")
                Assert.Null(actual.DensityError);
            else
                Compare(expected.Number("density_l1"), actual.DensityError!.Value);
        }

        static void Compare(double expected, double actual) =>
            Assert.Equal(expected, actual, 1e-3 * expected + (expected < 1e-10 ? 1e-13 : 0));
    }

    [Theory]
    [MemberData(nameof(States))]
    public void StatesMatch(string name)
    {
        Dictionary<string, string> row = ReferenceData
            .Rows("states.csv")
            .Single(row => StateCase(row) == name);
        Snapshot state = Simulation
            .InDimension(2)
            .WithKernel(row.Kernel())
            .WithInitialDensity(row.Density())
            .WithSpacing(row.Number("h"), 0.5)
            .WithDelta(row.Number("delta"))
            .WithTolerance(1e-11)
            .Run(row.Number("t"))
            .Final;

        Assert.Equal(row.Whole("count"), state.Count);
        Check.Close(row.Number("mass"), state.Mass.Sum(), 1e-7);
        Check.Close(
            row.Number("second_moment"),
            state.Position.Sum(axis => axis.Zip(state.Mass, (x, m) => m * x * x).Sum()),
            1e-7
        );
        Check.Close(row.Number("energy"), state.Energy, 1e-7);
        Check.Close(row.Number("max_density"), state.Density.Max(), 1e-7);
    }

    private static string KernelCase(Dictionary<string, string> row) =>
        $"{row["kernel"]} in {row["dimension"]}-D, order {row["order"]}";

    private static string StudyCase(Dictionary<string, string> row) =>
        $"Figure {row["figure"]}: {row["kernel"]}, {row["density"]}, {row["order"]} {row["q"]}";

    private static string StateCase(Dictionary<string, string> row) =>
        $"Figure {row["figure"]}: {row["kernel"]}, {row["density"]}";
}
