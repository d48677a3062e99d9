using System.Globalization;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace BlobNotebooks.Views;

/// <summary>An animation as a still chart for each frame, with its time written above it.</summary>
internal static class MovieFrames
{
    private const int ClockHeight = 26;

    /// <summary>
    /// The frames' charts, each with its time as text. There are none unless the chart is an
    /// animation.
    /// </summary>
    public static (string Time, GenericChart Chart)[] Of(GenericChart animation)
    {
        Frame[] frames = Frame.Of(animation);
        string[] times = Clock([.. frames.Select(frame => frame.Time)]);
        return [.. frames.Zip(times, (frame, time) => (time, Still(animation, frame, time)))];
    }

    // The same number of decimals in every frame, so that the text does not jump, if a few are
    // enough.
    private static string[] Clock(double[] times)
    {
        const int MostDecimals = 4;

        // A time such as 3 × 0.1 has one decimal, but for rounding.
        const double Rounding = 1e-9;

        for (int decimals = 0; decimals <= MostDecimals; decimals++)
        {
            bool IsExact(double time) =>
                Math.Abs(Math.Round(time, decimals) - time) <= Rounding * Math.Abs(time);
            if (!times.All(IsExact))
                continue;
            string format = Text.Of($"F{decimals}");
            return [.. times.Select(time => time.ToString(format, CultureInfo.InvariantCulture))];
        }

        return [.. times.Select(time => Text.Short(time))];
    }

    private static GenericChart Still(GenericChart animation, Frame frame, string time)
    {
        Layout layout = new Layout().CopyOf(GenericChart.getLayout(animation));
        Frame.Store(layout, []);
        int above = layout.Get("margin", "t") as int? ?? 0;
        Annotation clock = new Annotation().Set(
            new
            {
                text = $"{Style.Italic("t")} = {time}",
                font = new { size = 18 },
                showarrow = false,
                xref = "paper",
                yref = "paper",
                x = 0,
                y = 1,
                xanchor = "left",
                yanchor = "bottom",
                yshift = above - 4,
            }
        );
        IEnumerable<Annotation> notes = layout.Get("annotations") as IEnumerable<Annotation> ?? [];
        layout.SetProperty("annotations", notes.Append(clock).ToArray());

        // The slider goes, and the clock takes part of its room.
        int height = layout.Get("height") as int? ?? 0;
        layout.Set(
            new
            {
                height = Math.Max(height / 2, height - Frame.ControlsHeight) + ClockHeight,
                margin = new { t = above + ClockHeight },
            }
        );

        // A frame changes the first traces, as in the browser, and leaves any that a user has
        // added.
        IEnumerable<Trace> traces = frame.Data.Concat(
            GenericChart.getTraces(animation).Skip(frame.Data.Length)
        );
        GenericChart still = GenericChart.ofTraceObjects(
            false,
            Microsoft.FSharp.Collections.ListModule.OfSeq(traces)
        );
        return GenericChart.setConfig(
            GenericChart.getConfig(animation),
            GenericChart.setLayout(layout, still)
        );
    }
}
