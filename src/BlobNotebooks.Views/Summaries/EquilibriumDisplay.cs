using static BlobNotebooks.Views.Html;

namespace BlobNotebooks.Views;

/// <summary>An equilibrium, and the growth rates of a state.</summary>
internal static class EquilibriumDisplay
{
    private const int MostRows = 30;

    /// <summary>It does not work out the stability, which can take long.</summary>
    public static string Of(Equilibrium equilibrium)
    {
        Snapshot state = equilibrium.State;
        bool isFine = equilibrium.IsConverged && equilibrium.Warnings.Count == 0;
        string method = state.Simulation.Settings.MethodName;
        string stability = equilibrium.StabilityIfKnown?.ToString()
            ?? "not yet computed: read Stability";
        (string, string)[] facts =
        [
            (
                "state",
                Escape(
                    Text.Of($"{method}; {Text.Count(state.Count)} particles in {state.Dimension}-D")
                )
            ),
            .. Displays.FactsOf(state),
            ("stability", Escape(stability)),
            ("work", $"{Text.Count(equilibrium.FieldEvaluations)} evaluations of the field"),
        ];
        return Paragraph($"<b>{Escape(equilibrium.Status)}.</b>", isFine ? null : "warn")
            + string.Concat(equilibrium.Warnings.Select(Displays.Of))
            + Facts(facts)
            + Paragraph(Escape(Equilibrium.Caveat), "note");
    }

    public static string Of(GrowthSpectrum rates)
    {
        string[] Row(int k) =>
            [
                Text.Count(k),
                Escape(rates.RateText(k, digits: 9)),
                Notation.Number(rates.Errors[k], 1),
                .. rates.Whose(k) is { } whose ? new[] { Escape(whose) } : [],
            ];

        string[] heads = ["index", "growth rate", "error"];
        if (rates.Whose(0) is not null)
            heads = [.. heads, "whose"];

        int shown = Math.Min(rates.Count, MostRows);
        string part =
            shown < rates.Count ? $"The first {shown} of {Text.Count(rates.Count)} rates. " : "";
        string work = $"{Text.Count(rates.FieldEvaluations)} evaluations of the field";
        return string.Concat(rates.Warnings.Select(Displays.Of))
            + Table(heads, Enumerable.Range(0, shown).Select(Row))
            + Paragraph(Escape($"{part}{rates.State.Title}; {work}."), "note");
    }
}
