using System.Text;

namespace BlobNotebooks.Tests;

public class ExpressionTests
{
    private static readonly Dictionary<string, double> Parameters = new() { ["l"] = 2, ["L"] = 3 };

    private static readonly (string Text, Func<string, object> Read)[] Samples =
    [
        ("Kernels.Power(4) - 0.5 * Newtonian() + -(Morse(2, 1, 2, l) * 3) + PowerLaw(4, 2)", text =>
            Expressions.Kernel(text, Parameters)
        ),
        ("(Gaussian(0.1, 1).Shifted(1, 2) + Patch().Dilated(L)).WithMass(pi)", text =>
            Expressions.Density(text, Parameters)
        ),
        ("Barenblatt(2, 0.5, 1) + Polynomial(2)", text => Expressions.Density(text)),
        ("BealeMajda(6).RaiseOrder()", text => Expressions.Mollifier(text)),
        ("OfOrder(4)", text => Expressions.Mollifier(text)),
        ("RungeKutta4(1/100)", text => Expressions.Stepper(text)),
        ("Between(0.5, 2, 4)", text => Expressions.OutputTimes(text)),
        ("2 / (l + 1e-3) * -pi", text => Expressions.Number(text, Parameters)),
    ];

    [Fact]
    public void FunctionsTakeAnyLetterCaseButParametersKeepTheirs()
    {
        Assert.Equal(
            "Power(4) - Morse(2, 3, 2, 3)",
            $"{Expressions.Kernel("power(4) - KERNELS.morse(l, L, l, L)", Parameters)}"
        );
        Assert.Equal(Math.PI, Expressions.Density("patch().withmass(PI)").Mass(2));
    }

    [Fact]
    public void RandomArithmeticHasTheValueThatCSharpGives() => Fuzz.Run(500, (random, show) =>
        {
            (string text, double value, _) = Arithmetic(random, depth: 5);
            show(text);
            Assert.Equal(value, Expressions.Number(text, Parameters));
        });

    [Fact]
    public void AnyTextIsRefusedOrReadsBackAsItself()
    {
        string[] words =
        [
            "(",
            ")",
            ",",
            ".",
            "-",
            "*",
            "/0",
            "e300",
            "e-300",
            "0",
            "99",
            "'",
            "\"",
            "[1]",
            "a:",
            "true",
            "Kernels",
            "\0",
            "\\",
            ".Shifted(1)",
            ".WithMass(1)",
            ".RaiseOrder()",
            "+Star()",
            "Read('a')",
            new('(', 5000),
            new('-', 5000),
            new('[', 5000),
        ];
        Fuzz.Run(1000, (random, show) =>
        {
            (string sample, Func<string, object> read) = random.Pick(Samples);
            string text = Encoding.UTF8.GetString(
                random.Mutated(Encoding.UTF8.GetBytes(sample), words)
            );
            show(text);
            object value;
            try
            {
                value = read(text);
            }
            catch (Exception refusal) when (refusal is FormatException || IsOurRefusal(refusal))
            {
                return;
            }

            if (value is InteractionKernel or InitialDensity or Mollifier or Stepper)
                Assert.Equal($"{value}", $"{read($"{value}")}");
        });
    }

    [Fact]
    public void EndlessChainsAreRefused()
    {
        static string Refusal(Func<object> read) => Assert.ThrowsAny<Exception>(read).Message;
        static string Chain(string first, string link) =>
            first + string.Concat(Enumerable.Repeat(link, 10_000));
        Assert.Contains(
            "5,000 terms",
            Refusal(() => Expressions.Density(Chain("Patch()", " + Patch()"))),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "1,000 operations",
            Refusal(() => Expressions.Density(Chain("Patch()", ".Shifted(1)"))),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "1,000 operations",
            Refusal(() => Expressions.Kernel(Chain("Log()", " + Log()"))),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "order 100",
            Refusal(() => Expressions.Mollifier(Chain("Gaussian()", ".RaiseOrder()"))),
            StringComparison.Ordinal
        );
    }

    // The library's own checks say what is allowed; the framework's do not.
    private static bool IsOurRefusal(Exception error) =>
        error is ArgumentException && error.TargetSite?.Module == typeof(Kernels).Module;

    // Rank 0 is a sum, 1 a product and 2 an atom. Brackets are written only where they are needed.
    private static (string Text, double Value, int Rank) Arithmetic(Random random, int depth)
    {
        if (depth == 0 || random.OneIn(5))
        {
            double number = random.NextDouble() * Math.Pow(10, random.Next(-9, 9));
            return random.Pick(
                (Text.Exact(number), number, 2),
                ("-" + Text.Exact(number), -number, 2),
                ("l", 2, 2),
                ("L", 3, 2)
            );
        }

        char symbol = random.Pick('+', '-', '*', '/');
        int rank = symbol is '+' or '-' ? 0 : 1;
        var left = Arithmetic(random, depth - 1);
        var right = Arithmetic(random, depth - 1);
        string leftText = left.Rank < rank ? $"({left.Text})" : left.Text;
        string rightText = right.Rank <= rank ? $"({right.Text})" : right.Text;
        double value = symbol switch
        {
            '+' => left.Value + right.Value,
            '-' => left.Value - right.Value,
            '*' => left.Value * right.Value,
            _ => left.Value / right.Value,
        };
        return (leftText + random.Pick("", " ") + symbol + rightText, value, rank);
    }
}
