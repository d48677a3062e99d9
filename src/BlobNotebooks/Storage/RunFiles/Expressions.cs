using Parameters = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace BlobNotebooks;

/// <summary>
/// Turns text such as "Power(4) - Newtonian()" back into what it names. Class names are optional,
/// and letter case is free.
/// </summary>
internal static class Expressions
{
    // Far beyond any order that double precision can show.
    private const int HighestRaisedOrder = 100;

    private static readonly Vocabulary KernelWords = new(nameof(Kernels))
    {
        { "Newtonian", "", (_, _) => Kernels.Newtonian() },
        { "Power", "a", (_, x) => Kernels.Power(x[0]) },
        { "Log", "", (_, _) => Kernels.Log() },
        { "PowerLaw", "a, b", (_, x) => Kernels.PowerLaw(x[0], x[1]) },
        { "Exponential", "l", (_, x) => Kernels.Exponential(x[0]) },
        { "Gaussian", "l", (_, x) => Kernels.Gaussian(x[0]) },
        { "Morse", "cr, lr, ca, la", (_, x) => Kernels.Morse(x[0], x[1], x[2], x[3]) },
        { "Cosine", "nx, ny?, nz?", (_, x) => Kernels.Cosine(Array.ConvertAll(x, Whole)) },
    };

    private static readonly Vocabulary MollifierWords = new(nameof(Mollifiers))
    {
        { "OfOrder", "order", (_, x) => Mollifiers.OfOrder(Whole(x[0])) },
        { "Gaussian", "", (_, _) => Mollifiers.Gaussian() },
        { "BealeMajda", "order", (_, x) => Mollifiers.BealeMajda(Whole(x[0])) },
        { ".RaiseOrder", "", (mollifier, _) => Raised((Mollifier)mollifier!) },
    };

    private static readonly Vocabulary DensityWords = new(nameof(Densities))
    {
        { "Polynomial", "p", (_, x) => Densities.Polynomial(x[0]) },
        { "Patch", "", (_, _) => Densities.Patch() },
        { "Uniform", "lx, ly?, lz?", (_, x) => Densities.Uniform(x) },
        { "Bump", "", (_, _) => Densities.Bump() },
        { "Star", "", (_, _) => Densities.Star() },
        {
            "Gaussian",
            "sigma, radius?",
            (_, x) => Densities.Gaussian(x[0], x.Length > 1 ? x[1] : null)
        },
        {
            "Barenblatt",
            "exponent, time, dimension",
            (_, x) => Densities.Barenblatt(x[0], x[1], Whole(x[2]))
        },
        { ".WithMass", "mass", (density, x) => ((InitialDensity)density!).WithMass(x[0]) },
        { ".Shifted", "x, y?, z?", (density, x) => ((InitialDensity)density!).Shifted(x) },
        { ".Dilated", "s", (density, x) => ((InitialDensity)density!).Dilated(x[0]) },
    };

    private static readonly Vocabulary DomainWords = new(nameof(Domains), knowsInfinity: true)
    {
        { "Periodic", "lx, ly?, lz?", (_, x) => Domains.Periodic(x) },
        {
            "Box",
            "[lower], [upper]",
            (_, x) => Domains.Box(x[..(x.Length / 2)], x[(x.Length / 2)..])
        },
        { "Ball", "radius", (_, x) => Domains.Ball(x[0]) },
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

    /// <summary>
    /// Whether an expression names a user's function or samples, which it cannot bring back on its
    /// own.
    /// </summary>
    public static bool NamesUserData(string text) => text.Contains('"', StringComparison.Ordinal);

    public static InteractionKernel Kernel(string text, Parameters? parameters = null) =>
        KernelWords.Read<InteractionKernel>(text, parameters);

    public static InteractionKernel SavedKernel(string text) =>
        KernelWords.Read<InteractionKernel>(text, parameters: null, isLimited: false);

    public static Mollifier Mollifier(string text, Parameters? parameters = null) =>
        MollifierWords.Read<Mollifier>(text, parameters);

    /// <summary>With a folder, Read("file") reads samples from a path relative to it.</summary>
    public static InitialDensity Density(
        string text,
        Parameters? parameters = null,
        string? folder = null
    )
    {
        object ReadFile(object[] arguments) =>
            DensityFile.Read(DataKeys.FromArguments(arguments, folder!));
        return DensityWords.Read<InitialDensity>(
            text,
            parameters,
            folder is null ? null : ReadFile
        );
    }

    public static Domain Domain(string text, Parameters? parameters = null) =>
        DomainWords.Read<Domain>(text, parameters);

    public static Stepper Stepper(string text, Parameters? parameters = null) =>
        StepperWords.Read<Stepper>(text, parameters);

    public static double[] OutputTimes(string text, Parameters? parameters = null) =>
        TimeWords.Read<double[]>(text, parameters);

    public static double Number(string text, Parameters? parameters = null) =>
        NumberWords.Read<double>(text, parameters);

    private static int Whole(double value) =>
        value == (int)value
            ? (int)value
            : throw new FormatException($"{Text.Exact(value)} must be a whole number");

    private static Mollifier Raised(Mollifier mollifier) =>
        mollifier.Order < HighestRaisedOrder
            ? mollifier.RaiseOrder()
            : throw new FormatException(
                Text.Of($"RaiseOrder is limited to order {HighestRaisedOrder}")
            );
}
