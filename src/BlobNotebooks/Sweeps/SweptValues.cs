using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>Swept values as a sweep keeps them: a finite double, or else text.</summary>
internal static class SweptValues
{
    public static object Of(object? value)
    {
        if (value is double or float or decimal or int or long or short or byte or uint)
        {
            double number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
            if (double.IsFinite(number))
                return number;
        }

        if (value is IEnumerable<double> list)
            return $"[{string.Join(", ", list.Select(Text.Exact))}]";
        return Text.Of($"{value}");
    }

    public static object FromJson(JsonNode? node) =>
        node?.GetValueKind() switch
        {
            JsonValueKind.Number => Of(
                double.Parse(node.ToJsonString(), CultureInfo.InvariantCulture)
            ),
            JsonValueKind.String => node.GetValue<string>(),
            _ => node?.ToJsonString() ?? "",
        };

    public static JsonObject ToJson(IEnumerable<string> names, IEnumerable<object> values)
    {
        var json = new JsonObject();
        foreach ((string name, object value) in names.Zip(values))
            json.Add(name, value is double number ? (JsonNode?)number : (string)value);
        return json;
    }

    public static string Show(object value) =>
        value is double number ? Text.Exact(number) : (string)value;

    /// <summary>Such as "h = 0.1, order = 4".</summary>
    public static string Label(IEnumerable<string> names, IEnumerable<object> values) =>
        string.Join(", ", names.Zip(values, (name, value) => $"{name} = {Show(value)}"));
}
