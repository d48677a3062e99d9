using System.Globalization;
using System.Text;

namespace BlobNotebooks;

/// <summary>Reads the small part of C# in which kernels and the like are written: numbers, strings, calls, dots and + − * /.</summary>
/// <param name="text">The expression.</param>
/// <param name="call">Gives the value of a name, from what stands before its dot and its arguments; these are null if there are none.</param>
internal sealed class ExpressionReader(string text, Func<object?, string, object[]?, object> call)
{
    private const int DeepestNesting = 200;
    private int position, depth;

    public object Read()
    {
        object value = Sum();
        return Peek() == '\0' && position == text.Length ? value : throw Expected("an operator or the end");
    }

    private static object Apply(object left, char symbol, object right) => (left, symbol, right) switch
    {
        (double a, _, double b) => symbol switch { '+' => a + b, '-' => a - b, '*' => a * b, _ => a / b },
        (InteractionKernel a, '+', InteractionKernel b) => a + b,
        (InteractionKernel a, '-', InteractionKernel b) => a - b,
        (double a, '*', InteractionKernel b) => a * b,
        (InteractionKernel a, '*', double b) => a * b,
        (InitialDensity a, '+', InitialDensity b) => a + b,
        _ => throw new FormatException(Text.Of($"{left} {symbol} {right} has no meaning")),
    };

    private object Sum() => Chain("+-", () => Chain("*/", Signed));

    private object Chain(string symbols, Func<object> operand)
    {
        object value = operand();
        while (Peek() is var symbol && symbols.Contains(symbol, StringComparison.Ordinal) && Take(symbol))
            value = Apply(value, symbol, operand());
        return value;
    }

    private object Signed()
    {
        if (++depth > DeepestNesting)
            throw Expected("fewer brackets");
        object value = Take('-') ? Signed() switch { double x => -x, InteractionKernel kernel => -kernel, var other => Apply(0.0, '-', other) } : Atom();
        while (Take('.'))
            value = Call(value);
        depth--;
        return value;
    }

    private object Atom()
    {
        if (Take('('))
            return Sum() is var inner && Take(')') ? inner : throw Expected("')'");
        return Take('"') ? Quoted() : char.IsAsciiDigit(Peek()) || Peek() == '.' ? Number() : Call(null);
    }

    private object Call(object? target)
    {
        string name = char.IsAsciiLetter(Peek()) ? Run(k => char.IsAsciiLetterOrDigit(text[k]) || text[k] == '_') : throw Expected("a name or a number");
        if (!Take('('))
            return call(target, name, null);
        var arguments = new List<object>();
        while (!Take(')'))
            arguments.Add(arguments.Count == 0 || Take(',') ? Sum() : throw Expected("',' or ')'"));
        return call(target, name, [.. arguments]);
    }

    private double Number()
    {
        string digits = Run(k => char.IsAsciiDigit(text[k]) || text[k] is '.' or 'e' or 'E' || (text[k] is '+' or '-' && text[k - 1] is 'e' or 'E'));
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : throw Expected($"a number in place of {digits}");
    }

    private string Quoted()
    {
        var content = new StringBuilder();
        for (; position < text.Length && text[position] != '"'; position++)
            content.Append(text[position] == '\\' && position + 1 < text.Length ? text[++position] : text[position]);
        return Take('"') ? content.ToString() : throw Expected("a closing quote");
    }

    private string Run(Func<int, bool> belongs)
    {
        int start = position;
        while (position < text.Length && belongs(position))
            position++;
        return text[start..position];
    }

    private char Peek()
    {
        Run(k => char.IsWhiteSpace(text[k]));
        return position < text.Length ? text[position] : '\0';
    }

    private bool Take(char symbol)
    {
        bool isThere = Peek() == symbol;
        position += isThere ? 1 : 0;
        return isThere;
    }

    private FormatException Expected(string what) => new(Text.Of($"expected {what} at character {position + 1}"));
}
