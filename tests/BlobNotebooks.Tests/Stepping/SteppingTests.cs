using MathNet.Numerics;

namespace BlobNotebooks.Tests;

public class SteppingTests
{
    [Theory]
    [InlineData("Euler")]
    [InlineData("RungeKutta4")]
    [InlineData("Stabilised")]
    [InlineData("DormandPrince")]
    public void EachMethodHasTheOrderThatItDeclares(string name)
    {
        var system = new Spiral();
        StepMethod method = name switch
        {
            "Euler" => new Euler(system),
            "RungeKutta4" => new RungeKutta4(system),
            "Stabilised" => new RungeKuttaChebyshev(system, 1),
            _ => new DormandPrince(system, 1),
        };
        double Error(int steps)
        {
            double[] state = [2, 0];
            double[] rate = new double[2];
            system.Rate(0, state, rate);
            for (int k = 0; k < steps; k++)
            {
                // Seven stages, whatever the step.
                (method as RungeKuttaChebyshev)?.SpectralRadius = 15.0 * steps;
                double[] next = new double[2];
                double[] nextRate = new double[2];
                method.Attempt(new(0, state, rate), 2.0 / steps, new(2.0 / steps, next, nextRate));
                (state, rate) = (next, nextRate);
            }

            return Geometry.Distance(state, Spiral.At(2));
        }

        int[] counts =
        [
            .. Enumerable
                .Range(0, 16)
                .Select(k => (int)(16 * Math.Pow(1.5, k)))
                .TakeWhile(steps => Error(steps) > 1e-13)
                .TakeLast(3),
        ];
        double slope = Fit.Line(
            [.. counts.Select(steps => -Math.Log(steps))],
            [.. counts.Select(steps => Math.Log(Error(steps)))]
        ).B;
        Assert.Equal(method.Order, slope, 0.06 * method.Order);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-9)]
    [InlineData(1e-13)]
    public void TheErrorFollowsTheTolerance(double tolerance)
    {
        var integrator = new Integrator(
            new Spiral(),
            Steppers.DormandPrince(),
            tolerance,
            0,
            [2, 0],
            new()
        );
        integrator.Start();
        while (integrator.Time < 5)
            Assert.True(integrator.Step(5));
        Assert.InRange(Geometry.Distance(integrator.State, Spiral.At(5)), 0, 10 * tolerance);
    }

    [Fact]
    public void AStiffRunSwitchesAndNeedsAFifthOfTheEvaluations()
    {
        Simulation collapse = Check.Newtonian(1, 0.01).WithTolerance(1e-5);
        Solution auto = collapse.Run(100);
        Solution plain = collapse.WithStepper(Steppers.DormandPrince()).Run(100);
        Assert.InRange(auto.Statistics.StabilisedSteps, 1, auto.Statistics.Steps - 1);
        Assert.InRange(5 * auto.Statistics.FieldEvaluations, 0, plain.Statistics.FieldEvaluations);
        Check.Close(plain.Final.Position[0], auto.Final.Position[0], 1e-4, 1);
        Check.Close(plain.Final.LogCompression, auto.Final.LogCompression, 1e-4);
    }

    [Fact]
    public void AutoSwitchesBackWhenTheStiffnessEnds()
    {
        var integrator = new Integrator(
            new FadingStiffness(),
            Steppers.Auto(),
            1e-6,
            0,
            [1, 0],
            new()
        );
        integrator.Start();
        while (integrator.Time < 30)
            Assert.True(integrator.Step(30));
        Assert.True(integrator.Control.StabilisedSteps > 20);
        Assert.False(integrator.Control.IsStabilised);
        Assert.Equal(Math.Cos(30), integrator.State[0], 1e-3);
    }

    [Fact]
    public void FixedStepsLandOnTheOutputTimes()
    {
        // Two unit masses under r²/2 close at the rate 2.
        Simulation pair = Simulation
            .InDimension(1)
            .WithKernel(Kernels.Power(2))
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1, 1], [-1, 1]));
        Solution euler = pair.WithStepper(Steppers.Euler(0.1)).Run(1, 1.05);
        Check.Close(Math.Pow(0.8, 10) * 0.9, euler.Final.Position[0][1], 1e-13);
        Assert.Equal(11, euler.Statistics.Steps);
        Check.Close(
            Math.Exp(-2),
            pair.WithStepper(Steppers.RungeKutta4(0.01)).Run(1).Final.Position[0][1],
            1e-8
        );
        Assert.Equal(
            StopReason.StepTooSmall,
            pair.WithStepper(Steppers.Euler(100)).Run(1e5).Status.Reason
        );
    }

    // r' = r(1 − r²) and θ' = 1.
    private sealed class Spiral : IOdeSystem
    {
        public int Size => 2;

        public int CoupledSize => 2;

        public static double[] At(double t) =>
            1 / Math.Sqrt(1 - 0.75 * Math.Exp(-2 * t)) is var r
                ? [r * Math.Cos(t), r * Math.Sin(t)]
                : [];

        public void Rate(double time, double[] state, double[] rate)
        {
            double growth = 1 - Geometry.SquaredLength(state);
            (rate[0], rate[1]) = (growth * state[0] - state[1], growth * state[1] + state[0]);
        }
    }

    // y = cos t, pulled onto that curve at the rate 10⁴ e^(−t).
    private sealed class FadingStiffness : IOdeSystem
    {
        public int Size => 2;

        public int CoupledSize => 1;

        public void Rate(double time, double[] state, double[] rate) =>
            (rate[0], rate[1]) = (
                -1e4 * Math.Exp(-state[1]) * (state[0] - Math.Cos(state[1])) - Math.Sin(state[1]),
                1
            );
    }
}
