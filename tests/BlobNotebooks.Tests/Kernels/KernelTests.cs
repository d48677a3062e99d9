using MathNet.Numerics;

namespace BlobNotebooks.Tests;

public class KernelTests
{
    private const double Delta = 0.125;
    private static readonly double[] Radii =
    [
        0,
        1e-9,
        0.01,
        0.0625,
        0.124,
        0.125,
        0.126,
        0.2,
        0.25,
        0.4,
        1,
        2.5,
        40,
        1e6,
    ];

    public static TheoryData<int> Dimensions => [1, 2, 3];

    [Theory]
    [MemberData(nameof(Dimensions))]
    public void CustomKernelsEqualTheBuiltInOnes(int d)
    {
        (InteractionKernel, InteractionKernel)[] pairs =
        [
            (Kernels.Log(), Kernels.Custom("log", Math.Log, r => 1 / r)),
            (
                Kernels.Power(-0.5),
                Kernels.Custom("Riesz", r => -2 / Math.Sqrt(r), r => Math.Pow(r, -1.5))
            ),
            (Kernels.Power(4), Kernels.Custom("quartic", r => Math.Pow(r, 4) / 4, r => r * r * r)),
            (
                Kernels.Morse(2, 1, 2, 2),
                Kernels.Custom(
                    "Morse",
                    r => 2 * Math.Exp(-r) - 2 * Math.Exp(-r / 2),
                    r => Math.Exp(-r / 2) - 2 * Math.Exp(-r)
                )
            ),
        ];
        foreach ((InteractionKernel builtIn, InteractionKernel custom) in pairs)
        {
            AssertSame(
                builtIn.Mollify(Mollifiers.OfOrder(4), Delta, d),
                custom.Mollify(Mollifiers.OfOrder(4), Delta, d)
            );
        }
    }

    // The Gaussians' convolutions are held to the reference data; these take the route for any
    // profile.
    [Theory]
    [MemberData(nameof(Dimensions))]
    public void ACustomMollifierEqualsTheBuiltInOne(int d)
    {
        Mollifier custom = Mollifiers.Custom(d, r => Math.Exp(-r * r)).RaiseOrder();
        foreach (
            InteractionKernel kernel in new[]
            {
                Kernels.Log(),
                Kernels.PowerLaw(7, 1.5),
                Kernels.Exponential(2),
            }
        )
        {
            AssertSame(
                kernel.Mollify(Mollifiers.OfOrder(4), Delta, d),
                kernel.Mollify(custom, Delta, d)
            );
            AssertSame(
                kernel.Mollify(Mollifiers.Gaussian(), Delta, d),
                kernel.Mollify(Mollifiers.BealeMajda(2), Delta, d)
            );
        }
    }

    // The built-in Newtonian and quartic kernels have closed forms, which their custom twins do not
    // use.
    [Theory]
    [MemberData(nameof(Dimensions))]
    public void CompactAndOscillatingMollifiersGiveTheClosedForms(int d)
    {
        InteractionKernel builtIn = Kernels.Newtonian() + Kernels.Power(4);
        InteractionKernel custom = Kernels.Custom(
            "twin",
            r => builtIn.Value(r, d),
            r => builtIn.Derivative(r, d)
        );
        Mollifier[] mollifiers =
        [
            Mollifiers.BealeMajda(6),
            Mollifiers.Custom(d, r => Math.Pow(1 - r * r, 2), 1).RaiseOrder(),
            Mollifiers.Custom(d, r => Math.Exp(1 / (r * r - 1)), 1),
            Mollifiers.Custom(d, r => Math.Pow(1 - r, 2), 1),
        ];
        foreach (Mollifier mollifier in mollifiers)
        {
            AssertSame(
                builtIn.Mollify(mollifier, Delta, d),
                custom.Mollify(mollifier, Delta, d),
                Radii[..^1]
            );
        }
    }

    // r^a ∗ G_s at the origin is s^a Γ((a + d)/2)/Γ(d/2), and its Laplacian there 2a/s² times that.
    [Theory]
    [InlineData(1, -0.9)]
    [InlineData(2, -1.5)]
    [InlineData(3, -2.9)]
    [InlineData(2, 0.3)]
    [InlineData(3, 21)]
    public void PowersAreRightAtTheOrigin(int d, double a)
    {
        MollifiedKernel kernel = Kernels.Power(a).Mollify(Mollifiers.Gaussian(), Delta, d);
        double value =
            Math.Pow(Delta, a)
            * SpecialFunctions.Gamma((a + d) / 2)
            / SpecialFunctions.Gamma(d / 2.0)
            / a;
        Check.Close(value, kernel.Value(0), 1e-11);
        Check.Close(2 * a * value / (Delta * Delta), kernel.Laplacian(0), 1e-11);
        Check.Close(2 * a * value / (Delta * Delta) / d * 1e-12, kernel.Derivative(1e-12), 1e-11);
    }

    [Fact]
    public void AKinkAwayFromTheOriginIsResolved()
    {
        // The tent's second derivative is three point masses.
        const double Narrow = 0.01;
        InteractionKernel tent = Kernels.Custom(
            "tent",
            r => Math.Max(0, 1 - r),
            r => r < 1 ? -1 : 0
        );
        double Blob(double x) => Mollifiers.OfOrder(4).Value(Math.Abs(x) / Narrow, 1) / Narrow;
        double[] radii = [0, 0.013, 0.5, 0.93, 0.99, 1, 1.004, 1.05, 3];
        IEnumerable<double> expected = radii.Select(r => Blob(r - 1) - 2 * Blob(r) + Blob(r + 1));
        Check.Close(
            expected,
            radii.Select(tent.Mollify(Mollifiers.OfOrder(4), Narrow, 1).Laplacian),
            1e-11
        );
        FieldValues field = Simulation
            .InDimension(1)
            .WithKernel(tent)
            .WithDelta(Narrow)
            .CreateField()
            .Evaluate(Particles.FromArrays([1], [0]), radii);
        Check.Close(expected, field.Divergence.Select(value => -value), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Dimensions))]
    public void PolynomialsThatTheMollifierPreservesAreExact(int d)
    {
        MollifiedKernel kernel = Kernels.Power(4).Mollify(Mollifiers.OfOrder(4), 0.3, d);
        Assert.Equal(8, kernel.Derivative(2));
        Assert.Equal(4 * (d + 2), kernel.Laplacian(2));
        Assert.Equal(0.5, Kernels.Power(2).Mollify(Mollifiers.BealeMajda(4), 0.3, d).Value(1));
    }

    [Fact]
    public void CuspsThatCancelLoseNoDigits() =>
        Check.Close(0.5e-12, Kernels.Morse(1, 1, 2, 2).Derivative(1e-12, 2), 1e-11);

    [Fact]
    public void ANarrowWellFarOutIsAcceptedAndResolved()
    {
        // Two Gaussians convolve to one.
        static double Well(double r, double width) =>
            -Math.Exp(-Math.Pow((r - 2.05) / width, 2)) / width;
        InteractionKernel kernel = Kernels.Custom(
            "well",
            r => Well(r, 0.05),
            r => -2 * (r - 2.05) / 0.0025 * Well(r, 0.05)
        );
        double[] radii = [.. Enumerable.Range(0, 400).Select(k => k / 100.0)];
        double wide = double.Hypot(0.05, 0.02);
        FieldValues field = Simulation
            .InDimension(1)
            .WithKernel(kernel)
            .WithMollifier(Mollifiers.Gaussian())
            .WithDelta(0.02)
            .CreateField()
            .Evaluate(Particles.FromArrays([1], [0]), radii);
        Check.Close(
            radii.Select(r => 2 * (r - 2.05) / (wide * wide) * Well(r, wide)),
            field.Velocity[0],
            1e-11
        );
    }

    [Fact]
    public void LongAndShortLengthsAreCheckedFairly()
    {
        Check.Close(
            2e-8,
            Kernels
                .Custom(
                    "long",
                    r => 1 - Math.Exp(-r * r / 1e8),
                    r => 2e-8 * r * Math.Exp(-r * r / 1e8)
                )
                .Derivative(1, 1),
            1e-7
        );
        Check.Refused(
            () => Kernels.Custom("short", r => Math.Exp(-r / 1e-7), r => Math.Exp(-r / 1e-7)),
            "does not match"
        );
    }

    [Fact]
    public void TheSumKeepsItsDigitsForASteepKernel()
    {
        double[] radii = [.. Enumerable.Range(1, 200).Select(k => k / 50.0)];
        FieldValues field = Simulation
            .InDimension(1)
            .WithKernel(Kernels.Power(50))
            .WithoutMollifier()
            .CreateField()
            .Evaluate(Particles.FromArrays([1], [0]), radii);
        Assert.All(radii.Zip(field.Velocity[0]), pair =>
            Check.Close(-Math.Pow(pair.First, 49), pair.Second, 1e-11)
        );
    }

    [Fact]
    public void BadKernelsAreRefusedWithTheCause()
    {
        Check.Refused(() => Kernels.Custom("wrong", r => r * r, r => r), "wrong", "does not match");
        Check.Refused(
            () => Kernels.Custom("close", r => Math.Exp(-r), r => -1.00001 * Math.Exp(-r)),
            "does not match"
        );
        Check.Refused(
            () => Kernels.Custom("hole", r => Math.Sqrt(r - 1), r => 0.5 / Math.Sqrt(r - 1)),
            "NaN"
        );
        Check.Refused(
            () =>
                Kernels.Custom("Lennard-Jones", r => Math.Pow(r, -12), r => -12 * Math.Pow(r, -13)),
            "not locally integrable"
        );
        Check.Refused(
            () =>
                Simulation
                    .InDimension(1)
                    .WithKernel(Kernels.Custom("Coulomb", r => 1 / r, r => -1 / (r * r))),
            "not locally integrable in 1-D"
        );
        Check.Refused(
            () => Kernels.Power(-2).Mollify(Mollifiers.Gaussian(), 0.1, 2),
            "not locally integrable in 2-D"
        );
        Check.Refused(() => Kernels.Power(0), "Log()");
        Check.Refused(() => Kernels.Morse(1, -1, 2, 2), "lr is -1");
        Check.Refused(() => double.NaN * Kernels.Log(), "factor is NaN");
    }

    // To 1e-11 of the larger of the value and the column's size within 3δ, both directly and
    // through the sum's tables.
    private static void AssertSame(
        MollifiedKernel expected,
        MollifiedKernel actual,
        double[]? radii = null
    )
    {
        radii ??= Radii;
        int d = actual.Dimension;
        double[] zeros = new double[radii.Length];
        FieldValues field = Simulation
            .InDimension(d)
            .WithKernel(actual.Kernel)
            .WithMollifier(actual.Mollifier)
            .WithDelta(Delta)
            .CreateField()
            .Evaluate(
                Particles.FromArrays([1], [0], d > 1 ? [0] : null, d > 2 ? [0] : null),
                radii,
                d > 1 ? zeros : null,
                d > 2 ? zeros : null
            );
        Compare(expected.Value, radii.Select(actual.Value), "value");
        Compare(expected.Derivative, radii.Select(actual.Derivative), "derivative");
        Compare(expected.Laplacian, radii.Select(actual.Laplacian), "Laplacian");
        Compare(expected.Derivative, field.Velocity[0].Select(v => -v), "velocity");
        Compare(expected.Laplacian, field.Divergence.Select(v => -v), "divergence");

        void Compare(Func<double, double> function, IEnumerable<double> values, string name)
        {
            double size = radii.Where(r => r <= 3 * Delta).Max(r => Math.Abs(function(r)));
            foreach ((double r, double value) in radii.Zip(values))
            {
                Check.Close(
                    function(r),
                    value,
                    1e-11,
                    size,
                    FormattableString.Invariant($"{name} of {actual} at {r}")
                );
            }
        }
    }
}
