using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace BlobNotebooks;

/// <summary>An argument with its name before it, as in <c>header: true</c>.</summary>
internal sealed record NamedArgument(string Name, object Value);

/// <summary>
/// Reads the small part of C# in which kernels and the like are written:
/// numbers, strings, lists of numbers, calls, dots and + − * /.
/// </summary>
/// <param name="text">The expression.</param>
/// <param name="call">
/// Gives the value of a name, from what stands before its dot and from its arguments.
/// Either is null if there is none.
/// </param>
internal sealed class ExpressionReader(string text, Func<object?, string, object[]?, object> call)
{
    // Any density that can be made can be read back.
    private const int DeepestNesting = Complexity.DeepestNesting + 10;

    // Each operation copies a kernel's terms, so the work grows as the square of their number.
    private const int MostKernelOperations = 1000;

    private int position;
    private int depth;
    private int kernelOperations;

    /// <summary>False for a saved run, which must be read whatever was built in C#.</summary>
    public bool IsLimited { get; init; } = true;

    public object Read()
    {
        object value = Sum();
        SkipSpaces();
        return position == text.Length ? value : throw Expected("an operator or the end");
    }

    private object Apply(object left, char symbol, object right)
    {
        bool isOfKernels = left is InteractionKernel || right is InteractionKernel;
        if (isOfKernels)
            kernelOperations++;
        if (IsLimited && kernelOperations > MostKernelOperations)
        {
            throw new FormatException(
                $"a kernel is limited to {Text.Count(MostKernelOperations)} operations"
            );
        }

        return (left, symbol, right) switch
        {
            (double a, '+', double b) => a + b,
            (double a, '-', double b) => a - b,
            (double a, '*', double b) => a * b,
            (double a, '/', double b) => a / b,
            (InteractionKernel a, '+', InteractionKernel b) => a + b,
            (InteractionKernel a, '-', InteractionKernel b) => a - b,
            (double a, '*', InteractionKernel b) => a * b,
            (InteractionKernel a, '*', double b) => a * b,
            (InitialDensity a, '+', InitialDensity b) => a + b,
            (InitialDensity a, '-', InitialDensity b) => a - b,
            _ => throw new FormatException($"{Show(left)} {symbol} {Show(right)} has no meaning"),
        };

        static string Show(object value) =>
            Spelling.Excerpt(value is Array ? "a list" : Text.Of($"{value}"));
    }

    private object Sum()
    {
        object value = Product();
        while (Peek() is '+' or '-')
            value = Apply(value, Next(), Product());
        return value;
    }

    private object Product()
    {
        object value = Signed();
        while (Peek() is '*' or '/')
            value = Apply(value, Next(), Signed());
        return value;
    }

    private object Signed()
    {
        depth++;
        bool isTooDeep = IsLimited && depth > DeepestNesting;
        if (isTooDeep || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw Expected("fewer brackets");
        object value = Take('-') ? Negated(Signed()) : Atom();
        while (Take('.'))
            value = Call(value);
        depth--;
        return value;
    }

    private object Negated(object value) =>
        value switch
        {
            double number => -number,
            InteractionKernel kernel => -kernel,
            _ => Apply(0.0, '-', value),
        };

    private object Atom()
    {
        if (Take('('))
        {
            object inner = Sum();
            return Take(')') ? inner : throw Expected("')'");
        }

        if (Take('['))
        {
            object[] items = Items(']');
            if (!items.All(item => item is double))
                throw Expected("a list of numbers");
            return items.Cast<double>().ToArray();
        }

        return Peek() switch
        {
            '"' or '\'' => Quoted(),
            (>= '0' and <= '9') or '.' => Number(),
            _ => Call(null),
        };
    }

    private object Call(object? target)
    {
        string name = char.IsAsciiLetter(Peek()) ? Name() : throw Expected("a name or a number");
        return call(target, name, Take('(') ? Items(')') : null);
    }

    private object[] Items(char closing)
    {
        var items = new List<object>();
        while (!Take(closing))
        {
            if (items.Count > 0 && !Take(','))
                throw Expected($"',' or '{closing}'");
            items.Add(ArgumentName() is { } name ? new NamedArgument(name, Sum()) : Sum());
        }

        return [.. items];
    }

    private string? ArgumentName()
    {
        if (!char.IsAsciiLetter(Peek()))
            return null;
        int start = position;
        string name = Name();
        if (Take(':'))
            return name;
        position = start;
        return null;
    }

    private string Name() => Run(k => char.IsAsciiLetterOrDigit(text[k]) || text[k] == '_');

    private double Number()
    {
        bool IsSignOfExponent(int k) => text[k] is '+' or '-' && text[k - 1] is 'e' or 'E';
        string digits = Run(k =>
            char.IsAsciiDigit(text[k]) || text[k] is '.' or 'e' or 'E' || IsSignOfExponent(k)
        );
        if (double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double x))
            return x;
        throw Expected($"a number in place of {Spelling.Excerpt(digits)}");
    }

    private string Quoted()
    {
        char quote = Next();
        var content = new StringBuilder();
        while (position < text.Length && text[position] != quote)
        {
            char letter = Next();
            bool isEscape = letter == '\\' && position < text.Length;
            content.Append(isEscape ? Next() : letter);
        }

        return Take(quote) ? content.ToString() : throw Expected("a closing quote");
    }

    private string Run(Func<int, bool> belongs)
    {
        int start = position;
        while (position < text.Length && belongs(position))
            position++;
        return text[start..position];
    }

    private void SkipSpaces()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
    }

    private char Peek()
    {
        SkipSpaces();
        return position < text.Length ? text[position] : '\0';
    }

    private char Next() => text[position++];

    private bool Take(char symbol)
    {
        bool isThere = Peek() == symbol;
        if (isThere)
            position++;
        return isThere;
    }

    private FormatException Expected(string what) =>
        new(Text.Of($"expected {what} at character {position + 1}"));
}
