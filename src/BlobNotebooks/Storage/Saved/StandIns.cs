using System.Text.Json.Nodes;
using static BlobNotebooks.AbsentFunctions;

namespace BlobNotebooks;

/// <summary>
/// Takes the place of a user's functions in a loaded solution. Each keeps its name, and asks for
/// the function if it is used.
/// </summary>
internal sealed class StandIns(JsonFields fields, int mollifierOrder) : SettingsJson.Source(fields)
{
    public override InteractionKernel Kernel(string text) =>
        Expressions.NamesUserData(text)
            ? new(text, (1, new AbsentTerm(text)))
            : Expressions.SavedKernel(text);

    public override Mollifier Mollifier(string text) =>
        Expressions.NamesUserData(text)
            ? new(text, mollifierOrder, _ => throw Ask(text)) { IsAbsent = true, IsCustom = true }
            : base.Mollifier(text);

    public override InitialDensity Density(string text) =>
        Expressions.NamesUserData(text) ? new AbsentDensity(text) : base.Density(text);

    // The saved particles take the place of this one when they have been read.
    public override Particles Particles(JsonNode? node) =>
        new(new double[Fields.Whole(Fields["dimension"])], [1]);

    /// <summary>Whether a loaded run's field depends on a function that is not there.</summary>
    public static bool AreNeededToEvaluate(Settings settings) =>
        (settings with { Density = null, Species = [] }).CustomFunctions.Any();

    private sealed record AbsentTerm(string Expression) : KernelTerm
    {
        public override string UserName => Expression;

        public override double Value(double r, int dimension) => throw Ask(Expression);

        public override double Derivative(double r, int dimension) => throw Ask(Expression);

        public override double SecondDerivative(double r, int dimension) => throw Ask(Expression);

        public override Singularity[] NearOrigin(int dimension) => [new(2, 0)];
    }

    private sealed class AbsentDensity(string expression)
        : InitialDensity(expression, expression, null)
    {
        internal override double? Smoothness => null;

        internal override double At(ReadOnlySpan<double> x) => throw Ask(Expression);

        internal override IEnumerable<SupportBox> Support(int dimension) => [];

        internal override double Integral(int dimension, int axis = -1) => throw Ask(Expression);

        internal override bool IsAbsent => true;

        internal override bool IsCustom => true;
    }
}
