namespace BlobNotebooks.Tests;

public class FunctionFailureTests : ScratchFolder
{
    private static readonly Simulation Line = Check.Newtonian(1, 0.1);

    public static TheoryData<string> Functions =>
        ["flow", "term", "observer", "condition", "potential"];

    [Theory]
    [MemberData(nameof(Functions))]
    public void AnExceptionNamesTheFunctionAndTheTimeAndTheRunIsKept(string function)
    {
        static double Until(double time) =>
            time > 0.3 ? throw new KeyNotFoundException("no data") : 0;
        double drift = 0;
        Simulation failing = function switch
        {
            "flow" => Line.WithVelocity((_, t) => [Until(t)], name: function),
            "term" => Line.WithTerm(new Plain(function, (_, cloud) => Until(cloud.Time))),
            "observer" => Line.WithObserver(snapshot => Until(snapshot.Time)),
            "condition" => Line.StopWhen(snapshot => Until(snapshot.Time) > 0, function),
            _ => Line.WithObserver(snapshot => drift = 2 * snapshot.Time)
                .WithExternalPotential(_ => 0, _ => [Until(drift)]),
        };
        Solution solution = failing.Run(0.1, 0.2, 0.5, 0.6);
        Assert.Equal(StopReason.FunctionFailed, solution.Status.Reason);
        Assert.Matches(
            $"{function}.* failed at t = 0\\.[2-5].*KeyNotFoundException: no data",
            solution.Status.Detail
        );
        Assert.IsType<KeyNotFoundException>(solution.Status.Error);
        Assert.Equal(Line.Run(0.1, 0.2).Final.Position[0], solution.At(0.2).Position[0]);
        Check.Refused(() => solution.Final, "no data");

        solution.Save(In("run.npz"));
        Assert.Equal($"{solution.Status}", $"{Solution.Load(In("run.npz")).Status}");
    }

    [Fact]
    public void AtTheStartThereIsNoRunToKeep()
    {
        Check.Refused(
            () =>
                Line.WithVelocity((_, _) => throw new FormatException("oops"), name: "wind").Run(1),
            "\"wind\"",
            "t = 0",
            "oops"
        );
        Check.Refused(
            () =>
                Line.WithExternalPotential(
                    _ => throw new FormatException("oops"),
                    x => x,
                    name: "well"
                ),
            "\"well\"",
            "oops"
        );
    }

    [Fact]
    public void ARunWhoseEnergyIsNaNCanBeOpenedAgain()
    {
        // The cloud drifts past x = 2, where the potential has a slope but no value.
        Simulation drifting = Line.WithExternalPotential(
            x => x[0] < 2 ? -x[0] : double.NaN,
            _ => [-1],
            _ => 0
        );
        drifting.WithKernel(Kernels.Power(2)).Run(3).Save(In("run.npz"));
        Assert.Equal(
            double.NaN,
            Solution.Load(In("run.npz"), drifting.WithKernel(Kernels.Power(2))).Final.Energy
        );
    }

    [Fact]
    public void AWrongLengthIsRefusedByName()
    {
        Check.Refused(
            () => Line.WithVelocity((_, _) => [1, 2], name: "wind").Run(1),
            "\"wind\"",
            "is 2, but must be 1"
        );
        Check.Refused(
            () => Line.WithVelocity((_, _) => null!, name: "wind").Run(1),
            "\"wind\"",
            "null"
        );
        Simulation shortOne = Line.WithTracers([0])
            .WithTerm(
                new Plain("short", (velocity, cloud) =>
                    velocity.Add([new double[cloud.ParticleCount]])
                )
            );
        Check.Refused(() => shortOne.Run(1), "\"short\"", "tracers included");
        Check.Refused(
            () =>
                Line.WithTerm(new Plain("far", (velocity, cloud) => velocity.Add(cloud.Count, [1])))
                    .Run(1),
            "\"far\"",
            "i is"
        );
    }

    [Fact]
    public void NaNIsRefusedByNameAndTheRunReachesItsEdge()
    {
        Check.Refused(
            () => Line.WithVelocity((_, _) => [double.NaN], name: "wind").Run(1),
            "\"wind\"",
            "NaN"
        );
        Check.Refused(
            () => Line.WithVelocity((_, _) => [0], (_, _) => double.NaN, "wind").Run(1),
            "\"wind\"",
            "NaN"
        );
        Check.Refused(
            () => Line.WithTerm(new Varying(Kernels.Power(2), _ => double.NaN)).Run(1),
            "\"Varying\"",
            "NaN"
        );

        Solution solution = Line.WithVelocity(
                (x, t) => [t > 0.3 ? double.NaN : 0 * Math.Sign(x[0])],
                name: "wind"
            )
            .Run(0.5);
        Assert.Equal(StopReason.FunctionFailed, solution.Status.Reason);
        Assert.Matches("\"wind\".* t = 0\\.3\\..*NaN", solution.Status.Detail);
        Check.Close(0.3, solution.Last.Time, 1e-12);
    }
}
