using System.Reflection;

namespace BlobNotebooks;

/// <summary>
/// Many runs that differ in some settings. One case's failure does not touch the others.
/// </summary>
public sealed class Sweep
{
    internal const int MostCases = 100_000;

    internal Sweep(IReadOnlyList<string> names, IReadOnlyList<CaseRecipe> cases)
    {
        if (names.FirstOrDefault(SweepSummary.Columns.Contains) is { } taken)
        {
            throw new FormatException(
                $"{Text.Quoted(taken)} is a column of a sweep's summary, "
                    + "so a swept value needs another name"
            );
        }

        Names = names;
        Cases = cases;
    }

    /// <summary>The number of cases.</summary>
    public int Count => Cases.Count;

    internal IReadOnlyList<string> Names { get; }

    internal IReadOnlyList<CaseRecipe> Cases { get; }

    /// <summary>
    /// A sweep with a case for each object, such as <c>new { h, order }</c>, whose properties are
    /// the swept values.
    /// </summary>
    /// <param name="cases">The swept values of each case.</param>
    /// <param name="simulation">
    /// Makes a case's simulation. It is called now, once for each; if it throws, that case has
    /// failed.
    /// </param>
    /// <param name="times">The output times of every case.</param>
    public static Sweep Over<T>(
        IEnumerable<T> cases,
        Func<T, Simulation> simulation,
        params IEnumerable<double> times
    )
    {
        ArgumentNullException.ThrowIfNull(cases);
        ArgumentNullException.ThrowIfNull(simulation);
        double[] outputs = Times.Checked(times, 0);
        PropertyInfo[] properties = ValuesOf<T>();
        if (properties.Length == 0 || typeof(T) == typeof(string))
        {
            throw new ArgumentException(
                $"A {typeof(T).Name} does not name its values: "
                    + "give objects such as new { h, order }.",
                nameof(cases)
            );
        }

        try
        {
            T[] all = [.. cases.Take(MostCases + 1)];
            RequireCount(all.Length);
            string[] names = [.. properties.Select(property => property.Name)];
            return new(names, Array.ConvertAll(all, RecipeOf));
        }
        catch (FormatException error)
        {
            throw new ArgumentException(
                $"The sweep cannot be made: {error.Message}.",
                nameof(cases),
                error
            );
        }

        CaseRecipe RecipeOf(T item)
        {
            object[] values = Array.ConvertAll(properties, property =>
                SweptValues.Of(property.GetValue(item))
            );
            return CaseRecipe.Of(values, () => simulation(item), outputs);
        }
    }

    /// <summary>
    /// Reads a sweep file, as <c>blob sweep</c> does. Paths in it are relative to its folder.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file is faulty, or none of its cases is valid.
    /// </exception>
    public static Sweep Load(string path) =>
        RunFile.Reading(path, json => SweepFileReader.Read(json, FolderOf(path)));

    /// <summary>
    /// Writes a sweep file for <c>blob sweep</c>. Given particles and sampled densities go to CSV
    /// files beside it.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// A case is invalid, or has a custom function.
    /// </exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        AtomicFile.Write(path, SweepFileWriter.Write(this, FolderOf(path)));
    }

    /// <summary>
    /// Runs the cases on this machine's cores, so custom functions are called from several threads.
    /// </summary>
    /// <param name="folder">
    /// Where to keep each case's solution and a summary. Cases that are finished there are skipped,
    /// and unfinished ones go on from their checkpoints. With no folder, the solutions stay in
    /// memory.
    /// </param>
    /// <param name="casesAtOnce">By default, one for each core. Fewer take less memory.</param>
    /// <param name="cancellationToken">A cancelled sweep saves and returns what it has.</param>
    /// <param name="progress">Told of every step, by one thread at a time.</param>
    /// <exception cref="IOException">Another sweep is running in the folder.</exception>
    public SweepResult Run(
        string? folder = null,
        int? casesAtOnce = null,
        CancellationToken cancellationToken = default,
        IProgress<RunProgress>? progress = null
    )
    {
        int atOnce = casesAtOnce ?? Environment.ProcessorCount;
        Require.AtLeast(atOnce, 1, nameof(casesAtOnce));
        using var supervision = new Supervision(progress, cancellationToken);
        SweepFolder? results = folder is null ? null : new(folder);
        using FileLock? claim = results?.Claim();
        var runner = new SweepRunner(this, results, supervision.Token);
        return runner.Run(atOnce, interval: null, supervision.Report, supervision.Token);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"A sweep of {SweepSummary.Cases(Count)} over {string.Join(", ", Names)}";

    /// <exception cref="FormatException">There are none, or too many.</exception>
    internal static void RequireCount(double cases)
    {
        if (cases < 1)
            throw new FormatException("it has no cases");
        if (cases > MostCases)
        {
            throw new FormatException(
                $"it has at least {Text.Count(cases)} cases, "
                    + $"and the limit is {Text.Count(MostCases)}"
            );
        }
    }

    /// <summary>The properties that hold the values of an object like <c>new { h }</c>.</summary>
    internal static PropertyInfo[] ValuesOf<T>() =>
        Array.FindAll(typeof(T).GetProperties(), IsPlainValue);

    // Neither static nor an indexer.
    private static bool IsPlainValue(PropertyInfo property) =>
        property.GetMethod is { IsStatic: false } getter && getter.GetParameters().Length == 0;

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;
}
