using System.Collections;

namespace BlobNotebooks;

/// <summary>The functions that one kind of expression may call, in any letter case.</summary>
/// <remarks>
/// A name that begins with a dot is called on a value. Parameters keep their case, as l and L often
/// differ.
/// </remarks>
internal sealed class Vocabulary(string className, bool knowsInfinity = false) : IEnumerable<string>
{
    private readonly Dictionary<string, Word> words = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="name">The function.</param>
    /// <param name="parameters">
    /// Their names; one that ends in ? may be left out. Names in brackets are lists of one length,
    /// which are handed over one after another.
    /// </param>
    /// <param name="make">
    /// Gives the value, from what stands before the dot and from the arguments.
    /// </param>
    public void Add(string name, string parameters, Func<object?, double[], object> make) =>
        words.Add(name, new(name, parameters, make));

    /// <param name="text">The expression.</param>
    /// <param name="parameters">The named numbers that it may use.</param>
    /// <param name="readFile">
    /// Gives the value of Read(…) from its arguments, where files may be read.
    /// </param>
    /// <param name="isLimited">Whether a very long expression is refused.</param>
    public T Read<T>(
        string text,
        IReadOnlyDictionary<string, double>? parameters,
        Func<object[], object>? readFile = null,
        bool isLimited = true
    )
    {
        object value = new ExpressionReader(text, Call) { IsLimited = isLimited }.Read();
        return value is T result
            ? result
            : throw new FormatException(
                $"expected one of the {className}, but found {Text.Quoted(Spelling.Excerpt(text))}"
            );

        object Call(object? target, string name, object[]? arguments)
        {
            bool isBareName = target is null && arguments is null;
            if (isBareName && !IsFunction(name, parameters))
                return Constant(name, parameters);
            bool standsAlone = target is null or Vocabulary;
            bool namesFile = standsAlone && (Is(name, "Read") || Is(name, "ReadCsv"));
            if (namesFile && readFile is not null)
                return readFile(arguments ?? []);
            if (Is(name, "Custom") || Is(name, "Radial") || Is(name, "Signed"))
            {
                throw new FormatException(
                    $"{name} stands for a C# function, which a file cannot hold"
                );
            }

            if (!standsAlone && target is not T)
                throw new FormatException($"a number has no .{Spelling.Excerpt(name)}");
            return Make(standsAlone ? name : "." + name, target, arguments, readFile is not null);
        }
    }

    public IEnumerator<string> GetEnumerator() => words.Keys.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => className;

    private static bool Is(string name, string word) =>
        name.Equals(word, StringComparison.OrdinalIgnoreCase);

    private bool IsFunction(string name, IReadOnlyDictionary<string, double>? parameters) =>
        words.ContainsKey(name) && parameters?.ContainsKey(name) != true;

    private object Constant(string name, IReadOnlyDictionary<string, double>? parameters)
    {
        if (parameters?.TryGetValue(name, out double value) == true)
            return value;
        if (Is(name, "pi"))
            return Math.PI;
        if (knowsInfinity && (Is(name, "inf") || Is(name, "infinity")))
            return double.PositiveInfinity;
        if (Is(name, "true") || Is(name, "false"))
            return Is(name, "true");
        if (Is(name, className))
            return this;
        string[] known =
        [
            .. parameters?.Keys ?? [],
            "pi",
            .. words.Keys.Where(key => key[0] != '.'),
        ];
        throw new FormatException(Spelling.Unknown("name", name, known));
    }

    private object Make(string key, object? target, object[]? arguments, bool readsFiles)
    {
        if (words.Count == 0)
            throw new FormatException($"a number cannot call {Spelling.Excerpt(key)}");
        if (!words.TryGetValue(key, out Word? word))
        {
            IEnumerable<string> known = readsFiles ? words.Keys.Append("Read") : words.Keys;
            throw new FormatException(Spelling.Unknown("name", key, [.. known]));
        }

        string[] parameters = word.Parameters.Split(", ", StringSplitOptions.RemoveEmptyEntries);
        if (word.Parameters.StartsWith('['))
            return word.Make(target, Joined(word, arguments ?? [], parameters.Length));
        int needed = parameters.Count(parameter => !parameter.EndsWith('?'));
        double[] numbers = [.. arguments?.OfType<double>() ?? []];
        bool areAllNumbers = numbers.Length == arguments?.Length;
        bool isRightCount = numbers.Length >= needed && numbers.Length <= parameters.Length;
        if (!areAllNumbers || !isRightCount)
            throw new FormatException($"{word.Name} is written {word.Name}({word.Parameters})");
        return word.Make(target, numbers);
    }

    private static double[] Joined(Word word, object[] arguments, int count)
    {
        double[][] lists = [.. arguments.OfType<double[]>()];
        bool areLists = arguments.Length == count && lists.Length == count;
        return areLists && lists.All(list => list.Length == lists[0].Length)
            ? [.. lists.SelectMany(list => list)]
            : throw new FormatException(
                $"{word.Name} is written {word.Name}({word.Parameters}), with one number for each "
                    + "axis in each list"
            );
    }

    private sealed record Word(
        string Name,
        string Parameters,
        Func<object?, double[], object> Make
    );
}
