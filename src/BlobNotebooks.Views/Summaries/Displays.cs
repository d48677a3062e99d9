using static BlobNotebooks.Views.Html;

namespace BlobNotebooks.Views;

/// <summary>
/// What the library's values look like at the end of a cell: a formula or a short summary, whatever
/// their size.
/// </summary>
internal static class Displays
{
    private const string NoWarnings = "No warnings.";

    /// <summary>
    /// The types that <see cref="ToHtml"/> accepts, with their subclasses. Those with no case of
    /// their own show their text.
    /// </summary>
    public static IReadOnlyList<Type> Types { get; } =
    [
        typeof(InteractionKernel),
        typeof(MollifiedKernel),
        typeof(Mollifier),
        typeof(InitialDensity),
        typeof(Particles),
        typeof(Simulation),
        typeof(Solution),
        typeof(FlowState),
        typeof(ConvergenceTable),
        typeof(ConvergenceComparison),
        typeof(Hypotheses),
        typeof(Claims),
        typeof(Claim),
        typeof(Hypothesis),
        typeof(RunStatus),
        typeof(RunStatistics),
        typeof(FieldValues),
        typeof(VelocityField),
        typeof(Stepper),
        typeof(ReferenceSolution),
        typeof(ErrorNorm),
        typeof(GridFunction),
        typeof(ConvergenceRow),
        typeof(Series),
        typeof(ConsistencyTable),
        typeof(ConsistencyRow),
        typeof(ErrorSplit),
        typeof(Sweep),
        typeof(SweepResult),
        typeof(SweepCase),
        typeof(Resolution),
        typeof(RunWarning),
        typeof(IReadOnlyList<RunWarning>),
    ];

    /// <summary>A self-styled fragment of HTML.</summary>
    public static string ToHtml(object value) =>
        Display(
            value switch
            {
                InteractionKernel kernel => Of(kernel),
                MollifiedKernel kernel => Paragraph(
                    $"<i>K</i><sub>δ</sub> = ({Notation.Kernel(kernel.Kernel, kernel.Dimension)}) ∗ ψ<sub>δ</sub>",
                    "formula"
                ) + Paragraph(Escape($"{kernel}"), "note"),
                Mollifier mollifier => Of(mollifier),
                InitialDensity density => Paragraph(
                    $"<i>ρ</i><sub>0</sub> = {Prose(density.Formula)}",
                    "formula"
                ) + Paragraph(Escape(density.Expression), "note"),
                Simulation simulation => Of(simulation),
                Solution solution => Of(solution),
                Snapshot snapshot => Of(snapshot),
                IReadOnlyList<RunWarning> warnings => warnings.Count == 0
                    ? Paragraph(NoWarnings)
                    : string.Concat(warnings.Select(Of)),
                RunWarning warning => Of(warning),
                FlowState state => Paragraph(Escape($"{state}")) + Facts(Ranges(state)),
                ConvergenceTable table => Of(new TableLayout([table])),
                ConvergenceComparison tables => Of(new TableLayout(tables)),
                ConsistencyTable table => Of(table.Layout),
                Hypotheses hypotheses => Of(hypotheses),
                SweepResult result => SweepDisplay.Of(result),
                IReadOnlyList<Claim> claims => ClaimsDisplay.Of(claims),
                Claim claim => ClaimsDisplay.Of([claim]),
                _ => Paragraph(Escape($"{value}")),
            }
        );

    /// <summary>The same for terminals and diffs.</summary>
    public static string ToPlainText(object value) =>
        value switch
        {
            IReadOnlyList<RunWarning> { Count: 0 } => NoWarnings,
            IReadOnlyList<RunWarning> warnings => string.Join('\n', warnings),
            _ => $"{value}",
        };

    private static string Of(InteractionKernel kernel) =>
        Paragraph($"<i>K</i>(<i>r</i>) = {Notation.Kernel(kernel, null)}", "formula")
        + (
            kernel.Terms.Any(t => t.Term is NewtonianTerm)
                ? Paragraph(
                    "<i>N</i> is the Newtonian kernel: <i>r</i>/2 in 1-D, (log <i>r</i>)/2π in 2-D, and −1/4π<i>r</i> in 3-D.",
                    "note"
                )
                : ""
        );

    private static string Of(Mollifier mollifier)
    {
        IEnumerable<int> dimensions = mollifier.Dimension is { } only ? [only] : [1, 2, 3];
        string Shape(Blob blob) =>
            Notation.Gaussians(blob) is { } sum
                ? $"<span class=\"formula\">ψ(<i>r</i>) = {sum}</span>"
                : $"ψ(0) = {Notation.Number(blob.Value(0))}, first moment that does not vanish {Notation.Number(blob.Moment(blob.Order))}"
                    + (
                        mollifier.Dimension is not null && blob.Shape is ProfileShape given
                            ? $"; the profile had mass {Notation.Number(given.ProfileMass)}"
                            : ""
                    );
        return Paragraph(Escape(Text.Of($"{mollifier}: mass 1, order {mollifier.Order}")))
            + Facts(dimensions.Select(d => (Text.Of($"{d}-D"), Shape(mollifier.In(d)))));
    }

    private static string Of(Simulation simulation) =>
        Facts(
            SettingsSummary
                .Lines(simulation.Settings)
                .Select(line =>
                    (
                        line.Name,
                        line.Name switch
                        {
                            "kernel" when simulation.Settings.Kernel is { } kernel =>
                                $"<i>K</i>(<i>r</i>) = {Notation.Kernel(kernel, simulation.Dimension)}",
                            "initial data" when simulation.Settings.Density is { } density =>
                                $"<i>ρ</i><sub>0</sub> = {Prose(density.Formula)}",
                            _ => Prose(line.Value),
                        }
                    )
                )
        );

    private static string Of(Solution solution)
    {
        Snapshot last = solution.Last;
        bool isFine = solution.Status.IsComplete && solution.Warnings.Count == 0;
        bool hasTheorem = solution.Simulation.Settings is { Kernel: not null, Mollifier: not null };
        return Paragraph($"<b>{Escape(solution.Headline)}.</b>", isFine ? null : "warn")
            + string.Concat(solution.Warnings.Select(Of))
            + Facts([
                (
                    "run",
                    Escape(
                        $"{solution.Simulation.Settings.MethodName}; {solution.Simulation.InitialParticles}"
                    )
                ),
                (
                    "snapshots",
                    $"{Text.Count(solution.Snapshots.Count)}, the last at <i>t</i> = {Notation.Number(solution.Snapshots[^1].Time)}"
                ),
                .. Ranges(last)
                    .Append(Errors(last.Resolution))
                    .Select(range => ($"last {range.Name}", range.Html)),
                ("work", Escape(solution.Statistics.ToString())),
            ])
            + (
                hasTheorem
                    ? Paragraph(Escape(solution.Simulation.Hypotheses(last.Time).Summary), "note")
                    : ""
            );
    }

    private static string Of(RunWarning warning) =>
        Paragraph($"<b>{Escape(warning.Headline)}</b> {Prose(warning.Explanation)}", "warn");

    private static string Of(Snapshot snapshot) =>
        Paragraph(Escape(snapshot.Title))
        + (
            snapshot.Resolution.IsUnresolved
                ? Paragraph(
                    "<b>Not resolved.</b> The run's Warnings say why, and what to change.",
                    "warn"
                )
                : ""
        )
        + Facts(Ranges(snapshot).Append(Errors(snapshot.Resolution)));

    private static (string Name, string Html) Errors(Resolution resolution) =>
        (
            "errors",
            Escape(
                resolution.WhyNoEstimate is { } why
                    ? $"no estimate: {why}"
                    : $"estimated at {resolution.Errors}"
            )
        );

    private static IEnumerable<(string Name, string Html)> Ranges(FlowState state)
    {
        static string Range(IReadOnlyList<double> values) =>
            $"{Notation.Number(values.Min(), 4)} to {Notation.Number(values.Max(), 4)}";
        if (state.Count == 0)
            yield break;
        yield return (
            "positions",
            string.Join(
                "; ",
                state.Position.Select(
                    (axis, k) => $"<i>{Points.AxisName(k)}</i> from {Range(axis)}"
                )
            )
        );
        string doubt = state is Snapshot { Resolution.IsDensityLost: true }
            ? ", which is not to be trusted"
            : "";
        yield return (
            "density",
            state.HasDensity
                ? Range(state.Density) + doubt
                : Escape($"undefined: {state.Values.WhyUndefined}")
        );
    }

    private static string Of(TableLayout table)
    {
        static string Cell(TableEntry entry) =>
            (
                entry.Scientific is var (digits, exponent)
                    ? $"{digits}×10<sup>{Notation.Number(exponent)}</sup>"
                    : entry.Number.Replace('-', '−')
            ) + entry.Marks;
        static string Spans(TableBlock block) =>
            block.Groups.Count == 0
                ? ""
                : $"<tr>{string.Concat(block.Groups.Select(group => Text.Of($"<th colspan=\"{group.Width}\">{Escape(group.Study)}</th>")))}</tr>";
        return Paragraph(Prose(table.Caption))
            + string.Concat(
                TableBlock
                    .Of(table)
                    .Select(block =>
                        Table(
                            block.Columns.Select(
                                (column, k) => k == 0 ? "<i>h</i>" : column.Heading
                            ),
                            Enumerable
                                .Range(0, table.RowCount)
                                .Select(row =>
                                    block.Columns.Select(column => Cell(column.Entries[row]))
                                ),
                            groups: Spans(block)
                        )
                    )
            )
            + string.Concat(table.Notes.Select(note => Paragraph(Prose(note), "note")));
    }

    private static string Of(Hypotheses hypotheses) =>
        Table(
            ["hypothesis", "", ""],
            hypotheses.Select(h =>
                new[] { h.Name, Verdict(h.IsMet, "met", "not met"), Prose(h.Detail) }
            ),
            "words"
        )
        + Paragraph(
            hypotheses.PredictedOrder is { } order
                ? $"Predicted order <i>mq</i> = {Notation.Number(order)}."
                : "No order is predicted.",
            "note"
        );

    private static string Verdict(bool? isTrue, string yes, string no) =>
        isTrue switch
        {
            true => $"<span class=\"holds\">✓ {yes}</span>",
            false => $"<span class=\"fails\">✗ {no}</span>",
            null => "not known",
        };
}
