using Newtonsoft.Json;
using Plotly.NET;

namespace BlobNotebooks.Views;

/// <summary>
/// One frame of an animation. Plotly.NET has no place for frames, so they travel on the layout.
/// </summary>
/// <param name="Name">What the slider calls it by.</param>
/// <param name="Data">The traces that replace the chart's.</param>
/// <param name="Time">The time that it shows.</param>
internal sealed record Frame(
    [property: JsonProperty("name")] string Name,
    [property: JsonProperty("data")] Trace[] Data,
    [property: JsonIgnore] double Time
)
{
    /// <summary>The height in pixels that an animation's slider and buttons take.</summary>
    public const int ControlsHeight = 105;

    private const string Attribute = "frames";

    /// <summary>A chart's frames, which are none unless it is an animation.</summary>
    public static Frame[] Of(GenericChart chart) =>
        GenericChart.getLayout(chart).Get(Attribute) is System.Collections.IEnumerable frames
            ? [.. frames.OfType<Frame>()]
            : [];

    public static void Store(Layout layout, IEnumerable<Frame> frames) =>
        layout.SetProperty(Attribute, frames.ToArray());
}
