namespace BlobNotebooks;

/// <summary>
/// One case of a sweep that was run: its swept values, its status and its solution.
/// </summary>
public sealed class SweepCase
{
    private readonly IReadOnlyList<string> names;

    internal SweepCase(IReadOnlyList<string> names, object[] values, CaseOutcome outcome)
    {
        this.names = names;
        Row = values;
        Outcome = outcome;
    }

    /// <summary>The swept values by name. Each is a double or a string.</summary>
    public IReadOnlyDictionary<string, object> Values =>
        field ??= names.Zip(Row).ToDictionary().AsReadOnly();

    /// <summary>Where the case stands.</summary>
    public CaseStatus Status => Outcome.Status;

    /// <summary>Why it failed, stopped or is unfinished; otherwise empty.</summary>
    public string Reason => Outcome.Reason;

    /// <summary>The run as far as it went. One in a folder is read when it is asked for.</summary>
    /// <exception cref="InvalidOperationException">There is none; the message says why.</exception>
    public Solution Solution =>
        Outcome.Open?.Invoke()
        ?? throw new InvalidOperationException($"There is no solution for {this}");

    internal object[] Row { get; }

    internal CaseOutcome Outcome { get; }

    /// <summary>A swept number.</summary>
    /// <exception cref="ArgumentException">No value has this name, or it is text.</exception>
    public double this[string name] =>
        Values.GetValueOrDefault(name) switch
        {
            double number => number,
            null => throw new ArgumentException(
                $"{Spelling.Unknown("swept value", name, names)}.",
                nameof(name)
            ),
            var text => throw new ArgumentException(
                $"{name} is {text}, which is no number: read it from Values.",
                nameof(name)
            ),
        };

    /// <inheritdoc/>
    public override string ToString()
    {
        string text = $"{SweptValues.Label(names, Row)}: {SweepSummary.Word(Status)}";
        return Outcome.Remark == "" ? text : $"{text}. {Outcome.Remark}";
    }
}
