using Microsoft.FSharp.Collections;
using Plotly.NET;
using Plotly.NET.LayoutObjects;
using Plotly.NET.TraceObjects;

namespace BlobNotebooks.Views;

/// <summary>The means to write, read and copy Plotly's attributes briefly.</summary>
internal static class Attributes
{
    /// <summary>
    /// Sets the attributes named by an anonymous object, merging nested ones. Those get the types
    /// that Plotly.NET's own styling functions look for, so that users can restyle without losing
    /// ours.
    /// </summary>
    public static T Set<T>(this T target, object attributes)
        where T : DynamicObj.DynamicObj
    {
        foreach (var property in attributes.GetType().GetProperties())
        {
            object? value = property.GetValue(attributes);
            if (value is null)
                continue;
            if (IsAnonymous(value))
            {
                var existing = target.Get(property.Name) as DynamicObj.DynamicObj;
                value = (existing ?? Create(property.Name)).Set(value);
            }

            target.SetProperty(property.Name, value);
        }

        return target;
    }

    public static object? Get(this DynamicObj.DynamicObj source, string name) =>
        source.TryGetPropertyValue(name)?.Value;

    /// <summary>A nested attribute, or null if any part of its path is missing.</summary>
    public static object? Get(this DynamicObj.DynamicObj source, string name, params string[] path)
    {
        object? value = source.Get(name);
        foreach (string next in path)
            value = (value as DynamicObj.DynamicObj)?.Get(next);
        return value;
    }

    /// <summary>
    /// Copies the attributes of one object to another, so that changing them leaves the first as it
    /// was.
    /// </summary>
    public static T CopyOf<T>(this T target, DynamicObj.DynamicObj source)
        where T : DynamicObj.DynamicObj
    {
        foreach ((string name, object value) in source.GetProperties(false))
        {
            object copy = value is DynamicObj.DynamicObj nested
                ? Create(name).CopyOf(nested)
                : value;
            target.SetProperty(name, copy);
        }

        return target;
    }

    /// <summary>A trace that can be changed without changing this one.</summary>
    public static Trace Copy(this Trace trace) =>
        trace is Trace3D
            ? new Trace3D(trace.type).CopyOf(trace)
            : new Trace2D(trace.type).CopyOf(trace);

    /// <summary>
    /// A copy of a chart with a changed copy of each trace, those of an animation's frames too.
    /// </summary>
    public static GenericChart WithEachTrace(this GenericChart chart, Action<Trace> change)
    {
        Trace Changed(Trace trace)
        {
            Trace copy = trace.Copy();
            change(copy);
            return copy;
        }

        Layout layout = new Layout().CopyOf(GenericChart.getLayout(chart));
        if (Frame.Of(chart) is { Length: > 0 } frames)
        {
            Frame.Store(
                layout,
                frames.Select(frame => frame with { Data = [.. frame.Data.Select(Changed)] })
            );
        }

        var traces = ListModule.OfSeq(GenericChart.getTraces(chart).Select(Changed));
        GenericChart copy = GenericChart.ofTraceObjects(false, traces);
        copy = GenericChart.setLayout(layout, copy);
        copy = GenericChart.setDisplayOptions(GenericChart.getDisplayOptions(chart), copy);
        return GenericChart.setConfig(GenericChart.getConfig(chart), copy);
    }

    /// <summary>A chart's traces, and those of its frames if it is an animation.</summary>
    public static IEnumerable<Trace> AllTraces(this GenericChart chart) =>
        GenericChart.getTraces(chart).Concat(Frame.Of(chart).SelectMany(frame => frame.Data));

    private static bool IsAnonymous(object value) =>
        value is not Array
        && value.GetType().Name.Contains("AnonymousType", StringComparison.Ordinal);

    private static DynamicObj.DynamicObj Create(string name) =>
        name switch
        {
            "title" => new Title(),
            "font" or "tickfont" or "textfont" => new Font(),
            "margin" => new Margin(),
            "legend" => new Legend(),
            "marker" => new Marker(),
            "line" => new Line(),
            "colorbar" => new ColorBar(),
            "camera" => new Camera(),
            _ when name.StartsWith("scene", StringComparison.Ordinal) => new Scene(),
            _ when name.AsSpan(1).StartsWith("axis") => new LinearAxis(),
            _ => new DynamicObj.DynamicObj(),
        };
}
