using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BlobNotebooks;

/// <summary>Swept values as a sweep keeps them: a finite double, or else text.</summary>
internal static class SweptValues
{
    public static object Of(object? value) =>
        value switch
        {
            double
            or float
            or decimal
            or int
            or long
            or short
            or byte
            or uint
                when Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number
                    && double.IsFinite(number) => number,
            IEnumerable<double> list => $"[{string.Join(", ", list.Select(Text.Exact))}]",
            _ => Text.Of($"{value}"),
        };

    public static object FromJson(JsonNode? node) =>
        node?.GetValueKind() switch
        {
            JsonValueKind.Number => Of(
                double.Parse(node.ToJsonString(), CultureInfo.InvariantCulture)
            ),
            JsonValueKind.String => node.GetValue<string>(),
            _ => node?.ToJsonString() ?? "",
        };

    public static JsonObject ToJson(IEnumerable<string> names, IEnumerable<object> values) =>
        new(
            names.Zip(values, (name, value) =>
                KeyValuePair.Create(
                    name,
                    value is double number ? (JsonNode?)number : (string)value
                )
            )
        );

    public static string Show(object value) =>
        value is double number ? Text.Exact(number) : (string)value;

    /// <summary>Such as "h = 0.1, order = 4".</summary>
    public static string Label(IEnumerable<string> names, IEnumerable<object> values) =>
        string.Join(", ", names.Zip(values, (name, value) => $"{name} = {Show(value)}"));
}
