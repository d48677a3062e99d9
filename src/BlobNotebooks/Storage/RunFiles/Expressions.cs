using Parameters = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace BlobNotebooks;

/// <summary>Turns text such as "Power(4) - Newtonian()" back into what it names. Class names are optional.</summary>
internal static class Expressions
{
    private static readonly Vocabulary KernelWords = new(nameof(Kernels))
    {
        { "Newtonian", "", (_, _) => Kernels.Newtonian() },
        { "Power", "a", (_, x) => Kernels.Power(x[0]) },
        { "Log", "", (_, _) => Kernels.Log() },
        { "PowerLaw", "a, b", (_, x) => Kernels.PowerLaw(x[0], x[1]) },
        { "Exponential", "l", (_, x) => Kernels.Exponential(x[0]) },
        { "Gaussian", "l", (_, x) => Kernels.Gaussian(x[0]) },
        { "Morse", "cr, lr, ca, la", (_, x) => Kernels.Morse(x[0], x[1], x[2], x[3]) },
    };

    private static readonly Vocabulary MollifierWords = new(nameof(Mollifiers))
    {
        { "OfOrder", "order", (_, x) => Mollifiers.OfOrder(Whole(x[0])) },
        { "Gaussian", "", (_, _) => Mollifiers.Gaussian() },
        { "BealeMajda", "order", (_, x) => Mollifiers.BealeMajda(Whole(x[0])) },
        { ".RaiseOrder", "", (mollifier, _) => ((Mollifier)mollifier!).RaiseOrder() },
    };

    private static readonly Vocabulary DensityWords = new(nameof(Densities))
    {
        { "Polynomial", "p", (_, x) => Densities.Polynomial(x[0]) },
        { "Patch", "", (_, _) => Densities.Patch() },
        { "Bump", "", (_, _) => Densities.Bump() },
        { "Star", "", (_, _) => Densities.Star() },
        { "Gaussian", "sigma, radius?", (_, x) => Densities.Gaussian(x[0], x.Length > 1 ? x[1] : null) },
        { "Barenblatt", "exponent, time, dimension", (_, x) => Densities.Barenblatt(x[0], x[1], Whole(x[2])) },
        { ".WithMass", "mass", (density, x) => ((InitialDensity)density!).WithMass(x[0]) },
        { ".Shifted", "x, y?, z?", (density, x) => ((InitialDensity)density!).Shifted(x) },
        { ".Dilated", "s", (density, x) => ((InitialDensity)density!).Dilated(x[0]) },
    };

    private static readonly Vocabulary StepperWords = new(nameof(Steppers))
    {
        { "Auto", "", (_, _) => Steppers.Auto() },
        { "DormandPrince", "", (_, _) => Steppers.DormandPrince() },
        { "Stabilised", "", (_, _) => Steppers.Stabilised() },
        { "RungeKutta4", "step", (_, x) => Steppers.RungeKutta4(x[0]) },
        { "Euler", "step", (_, x) => Steppers.Euler(x[0]) },
    };

    private static readonly Vocabulary TimeWords = new(nameof(Times))
    {
        { "UpTo", "end, intervals", (_, x) => Times.UpTo(x[0], Whole(x[1])) },
        { "Between", "start, end, intervals", (_, x) => Times.Between(x[0], x[1], Whole(x[2])) },
    };

    private static readonly Vocabulary NumberWords = new("numbers");

    /// <summary>Whether an expression names a user's function or samples, which it cannot bring back on its own.</summary>
    public static bool NamesUserData(string text) => text.Contains('"', StringComparison.Ordinal);

    public static InteractionKernel Kernel(string text, Parameters? parameters = null) => KernelWords.Read<InteractionKernel>(text, parameters);

    public static Mollifier Mollifier(string text, Parameters? parameters = null) => MollifierWords.Read<Mollifier>(text, parameters);

    /// <summary>With a folder, ReadCsv("file") reads samples from a path relative to it.</summary>
    public static InitialDensity Density(string text, Parameters? parameters = null, string? folder = null) =>
        DensityWords.Read<InitialDensity>(text, parameters, folder is null ? null : file => Densities.ReadCsv(Path.Combine(folder, file)));

    public static Stepper Stepper(string text, Parameters? parameters = null) => StepperWords.Read<Stepper>(text, parameters);

    public static double[] OutputTimes(string text, Parameters? parameters = null) => TimeWords.Read<double[]>(text, parameters);

    public static double Number(string text, Parameters? parameters = null) => NumberWords.Read<double>(text, parameters);

    private static int Whole(double value) => value == (int)value ? (int)value : throw new FormatException($"{Text.Exact(value)} must be a whole number");

    private sealed class Vocabulary(string className) : Dictionary<string, (string Parameters, Func<object?, double[], object> Make)>
    {
        public void Add(string name, string parameters, Func<object?, double[], object> make) => Add(name, (parameters, make));

        public T Read<T>(string text, Parameters? parameters, Func<string, object>? readCsv = null)
        {
            object Call(object? target, string name, object[]? arguments) => (target, name, arguments) switch
            {
                (null, _, null) when parameters?.TryGetValue(name, out double value) == true => value,
                (null, "pi", null) => Math.PI,
                (null, _, null) when name == className => this,
                (null, _, null) when !ContainsKey(name) => throw new FormatException(Spelling.Unknown("name", name, [.. parameters?.Keys ?? [], "pi", .. Keys.Where(key => key[0] != '.')])),
                (null or Vocabulary, "ReadCsv", [string file]) when readCsv is not null => readCsv(file),
                (_, "Custom" or "Radial", _) => throw new FormatException($"{name} stands for a C# function, which a file cannot hold"),
                _ => Make(target is null or Vocabulary ? name : target is T ? "." + name : throw new FormatException($"a number has no .{name}"), target, arguments),
            };
            return new ExpressionReader(text, Call).Read() is T result ? result : throw new FormatException($"expected one of the {className}, but found {Text.Quoted(text)}");
        }

        private object Make(string key, object? target, object[]? arguments)
        {
            if (!TryGetValue(key, out var word))
                throw new FormatException(Count == 0 ? $"a number cannot call {key}" : Spelling.Unknown("name", key, Keys));
            string[] parameters = word.Parameters.Split(", ", StringSplitOptions.RemoveEmptyEntries);
            double[] numbers = [.. arguments?.OfType<double>() ?? []];
            return numbers.Length == arguments?.Length && numbers.Length <= parameters.Length && numbers.Length >= parameters.Count(p => !p.EndsWith('?'))
                ? word.Make(target, numbers)
                : throw new FormatException($"{key} is written {key}({word.Parameters})");
        }
    }
}
