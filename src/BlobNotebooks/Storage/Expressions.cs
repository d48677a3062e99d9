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

    private static readonly Vocabulary DensityWords = new(nameof(Densities))
    {
        { "Polynomial", "p", (_, x) => Densities.Polynomial(x[0]) },
        { "Patch", "", (_, _) => Densities.Patch() },
        { "Bump", "", (_, _) => Densities.Bump() },
        { "Star", "", (_, _) => Densities.Star() },
        { "Gaussian", "sigma, radius?", (_, x) => Densities.Gaussian(x[0], x.Length > 1 ? x[1] : null) },
        { ".WithMass", "mass", (density, x) => ((InitialDensity)density!).WithMass(x[0]) },
        { ".Shifted", "x, y?, z?", (density, x) => ((InitialDensity)density!).Shifted(x) },
        { ".Dilated", "s", (density, x) => ((InitialDensity)density!).Dilated(x[0]) },
    };

    public static InteractionKernel Kernel(string text) => KernelWords.Read<InteractionKernel>(text);

    public static InitialDensity Density(string text) => DensityWords.Read<InitialDensity>(text);

    private sealed class Vocabulary(string className) : Dictionary<string, (string Parameters, Func<object?, double[], object> Make)>
    {
        public void Add(string name, string parameters, Func<object?, double[], object> make) => Add(name, (parameters, make));

        public T Read<T>(string text) => new ExpressionReader(text, Call<T>).Read() is T value ? value : throw new FormatException($"expected one of {className}");

        private object Call<T>(object? target, string name, object[]? arguments)
        {
            if (target is null && arguments is null && name == className)
                return this;
            string key = target is T ? "." + name : name;
            if (!TryGetValue(key, out var word))
                throw new FormatException(Spelling.Unknown("name", key, Keys));
            string[] parameters = word.Parameters.Split(", ", StringSplitOptions.RemoveEmptyEntries);
            double[] numbers = [.. arguments?.OfType<double>() ?? []];
            return numbers.Length == arguments?.Length && numbers.Length <= parameters.Length && numbers.Length >= parameters.Count(p => !p.EndsWith('?'))
                ? word.Make(target, numbers)
                : throw new FormatException($"{name} is written {name}({word.Parameters})");
        }
    }
}
