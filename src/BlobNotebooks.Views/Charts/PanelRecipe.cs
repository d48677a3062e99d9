using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>
/// What a figure of panels was made from, so that it can be laid out anew when its panels change.
/// It travels on the layout, and has no public property, so that nothing of it reaches the page.
/// </summary>
internal sealed class PanelRecipe
{
    private const string Attribute = "meta";

    private readonly GenericChart[] charts;
    private readonly Func<GenericChart[], GenericChart> arrange;
    private readonly Dictionary<string, object?> asMade;

    private PanelRecipe(
        Layout layout,
        GenericChart[] charts,
        Func<GenericChart[], GenericChart> arrange
    )
    {
        string[] restylable = ["width", "height", "title"];
        this.charts = charts;
        this.arrange = arrange;
        asMade = restylable.ToDictionary(name => name, name => layout.Get(name));
    }

    public static GenericChart Attach(
        GenericChart figure,
        GenericChart[] charts,
        Func<GenericChart[], GenericChart> arrange
    )
    {
        Layout layout = GenericChart.getLayout(figure);
        layout.SetProperty(Attribute, new PanelRecipe(layout, charts, arrange));
        return figure;
    }

    public static bool HasPanels(GenericChart chart) => Of(chart) is not null;

    /// <summary>The panels of a figure, or else the chart itself.</summary>
    public static GenericChart[] Parts(GenericChart chart) => Of(chart)?.charts ?? [chart];

    /// <summary>
    /// Changes each panel of a figure, or else the chart itself. A user's size and title stay.
    /// </summary>
    public static GenericChart Map(GenericChart chart, Func<GenericChart, GenericChart> change)
    {
        if (Of(chart) is not { } recipe)
            return change(chart);
        GenericChart figure = recipe.arrange([.. recipe.charts.Select(change)]);
        foreach ((string name, object? asMade) in recipe.asMade)
        {
            if (GenericChart.getLayout(chart).Get(name) is { } now && !now.Equals(asMade))
                GenericChart.getLayout(figure).SetProperty(name, now);
        }

        return figure;
    }

    private static PanelRecipe? Of(GenericChart chart) =>
        GenericChart.getLayout(chart).Get(Attribute) as PanelRecipe;
}
