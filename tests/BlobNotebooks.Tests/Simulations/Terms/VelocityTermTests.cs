namespace BlobNotebooks.Tests;

public class VelocityTermTests
{
    private static readonly Simulation Line = Simulation
        .InDimension(1)
        .WithInitialDensity(Densities.Polynomial(4))
        .WithSpacing(0.05);

    // x' = cos(3t) x has the solution x = α exp(sin(3t)/3).
    private static readonly Simulation Breathing = Line.WithVelocity(
        (x, t) => [Math.Cos(3 * t) * x[0]]
    );

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    [InlineData(2, true)]
    public void AUsersInteractionGivesTheBitsOfTheBuiltInOne(int dimension, bool isOnMesh)
    {
        Simulation start = Simulation
            .InDimension(dimension)
            .WithInitialDensity(Densities.Polynomial(2))
            .WithSpacing(0.2)
            .WithTracers([0.3], dimension > 1 ? [0.1] : null, dimension > 2 ? [0] : null)
            .WithSummation(isOnMesh ? SummationMethod.Mesh : SummationMethod.Direct);
        Solution builtIn = start.WithKernel(Kernels.Newtonian()).Run(0.3);
        Solution own = start.WithTerm(new Varying(Kernels.Newtonian(), _ => 1)).Run(0.3);
        Assert.Equal(builtIn.Bookmark.State.Values, own.Bookmark.State.Values);
        Assert.Equal(builtIn.Final.Energy, own.Final.Energy);
        Assert.Equal(builtIn.Statistics.MeshEvaluations, own.Statistics.MeshEvaluations);
        Assert.Equal(builtIn.Final.Resolution.Density, own.Final.Resolution.Density);
    }

    [Fact]
    public void AStrengthThatVariesOnlyChangesTheClock()
    {
        // ∫₀¹ (1 + cos 5t)/2 dt.
        double clock = (1 + Math.Sin(5) / 5) / 2;
        Simulation tight = Line.WithTolerance(1e-12);
        Snapshot steady = tight.WithKernel(Kernels.Newtonian()).Run(clock).Final;
        Snapshot varying = tight
            .WithTerm(new Varying(Kernels.Newtonian(), t => (1 + Math.Cos(5 * t)) / 2))
            .Run(1)
            .Final;
        Check.Close(steady.Position[0], varying.Position[0], 1e-11);
        Check.Close(steady.Density, varying.Density, 1e-11);
        Check.Close(steady.Energy * (1 + Math.Cos(5)) / 2, varying.Energy, 1e-11);
        Check.Close(varying.Velocity[0], varying.FieldAt(varying.Position[0]).Velocity[0], 1e-11);
    }

    [Theory]
    [InlineData("Euler", 1)]
    [InlineData("RungeKutta4", 4)]
    public void FixedStepsKeepTheirOrderWhenTheFlowVariesInTime(string method, double order)
    {
        double Error(double step) =>
            ErrorOfBreathing(
                method == "Euler" ? Steppers.Euler(step) : Steppers.RungeKutta4(step),
                1e-8
            );
        Assert.Equal(order, Math.Log2(Error(0.02) / Error(0.01)), 0.1);
    }

    [Fact]
    public void AdaptiveSteppersPassEachStageItsTime()
    {
        // With the wrong times either would fall to order 1, and need thousands of steps.
        Assert.InRange(ErrorOfBreathing(Steppers.DormandPrince(), 1e-11), 0, 1e-10);
        Assert.InRange(Breathing.WithTolerance(1e-11).Run(1).Statistics.Steps, 1, 30);

        // A stiff pull towards sin t takes many stages: x = (λ² sin t − λ cos t)/(λ² + 1) after a
        // moment.
        const double Pull = 1e4;
        Solution stiff = Line.WithVelocity((x, t) => [Pull * (Math.Sin(t) - x[0])], (_, _) => -Pull)
            .WithStepper(Steppers.Stabilised())
            .WithTolerance(1e-6)
            .Run(1);
        double exact = (Pull * Pull * Math.Sin(1) - Pull * Math.Cos(1)) / (Pull * Pull + 1);
        Check.Close(exact, stiff.Final.Position[0][0], 1e-5);
        Assert.InRange(stiff.Statistics.Steps, 1, 1000);
    }

    [Fact]
    public void APrescribedFlowCarriesTheDensityWithOrWithoutItsDivergence()
    {
        Simulation given = Line.WithVelocity(
            (x, t) => [Math.Cos(3 * t) * x[0]],
            (_, t) => Math.Cos(3 * t)
        );
        foreach (Simulation simulation in new[] { Breathing, given })
        {
            Snapshot end = simulation.Run(1).Final;
            Check.Close(
                Line.InitialParticles.Density.Select(rho => rho * Math.Exp(-Math.Sin(3) / 3)),
                end.Density,
                1e-8
            );
            Assert.False(end.HasEnergy);
            Check.Refused(() => end.Energy, "undefined", "\"velocity\"");
        }

        Simulation wrong = Line.WithVelocity((x, t) => [t * x[0]], (_, t) => -t, "stretch");
        Assert.Contains("\"stretch\"", wrong.Run(1).Status.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void APulseIsNotSteppedOverFromRest()
    {
        const double Width = 0.1;
        Snapshot end = Line.WithVelocity(
                (_, t) => [Math.Exp(-Math.Pow((t - 4.7) / Width, 2))],
                (_, _) => 0
            )
            .Run(10)
            .Final;
        Check.Close(Width * Math.Sqrt(Math.PI), end.CentreOfMass[0], 1e-6);
    }

    [Fact]
    public void AFlowThatStartsFromRestIsNotSteady()
    {
        Solution solution = Line.WithVelocity((_, t) => [Math.Sin(t)], (_, _) => 0)
            .RunToSteadyState(1e-6, 3);
        Assert.Equal(StopReason.NotSteady, solution.Status.Reason);

        Simulation gust = Line.WithVelocity((_, t) => [t is > 50 and < 60 ? 1 : 0], (_, _) => 0);
        Check.Close(10, gust.RunToSteadyState(1e-6, 50, 55, 60, 100).Final.CentreOfMass[0], 1e-6);
    }

    [Fact]
    public void ATermCanWeighTheSumsAndSeesTheWholeCloud()
    {
        // Under r²/2 with weights w, v = −Σ wⱼ (x − xⱼ).
        Simulation simulation = Simulation
            .InDimension(1)
            .WithoutMollifier()
            .WithParticles(Particles.FromArrays([1, 2], [0, 1]))
            .WithTracers([3]);
        var weighted = new Plain("weighted", (velocity, cloud) =>
        {
            Assert.Equal([1, 2, 0], cloud.Mass);
            velocity.Add(cloud.FieldOf(Kernels.Power(2), [5, -1]).Velocity);
        });
        Snapshot start = simulation.WithTerm(weighted).Run(0).Final;
        Check.Close([-1, -5], start.Velocity[0], 1e-13);
        Check.Close(-13, start.Tracers.Velocity[0][0], 1e-13);
        Check.Refused(() => start.Divergence, "\"weighted\" gives no divergence");
    }

    [Fact]
    public void ATermSeesTheSumOfBlobs()
    {
        Snapshot start = Line.WithTerm(
                new Plain("traffic", (velocity, cloud) => velocity.Add([cloud.BlobDensity()]))
            )
            .Run(0)
            .Final;
        Check.Close(start.BlobDensityAt(start.Position[0]), start.Velocity[0], 1e-12);
    }

    [Fact]
    public void TheOrderOfTheCallsChangesNoBit()
    {
        var term = new Varying(Kernels.Morse(2, 1, 1, 3), Math.Cos);
        Solution one = Breathing
            .WithTerm(term)
            .WithKernel(Kernels.Newtonian())
            .WithExternalPotential(Kernels.Power(2))
            .Run(0.2);
        Solution other = Line.WithExternalPotential(Kernels.Power(2))
            .WithKernel(Kernels.Newtonian())
            .WithTerm(term)
            .WithVelocity((x, t) => [Math.Cos(3 * t) * x[0]])
            .Run(0.2);
        Assert.Equal(one.Bookmark.State.Values, other.Bookmark.State.Values);
    }

    [Fact]
    public void NoFormulaMatchesATermThatItDoesNotKnow()
    {
        Simulation heat = Line.WithInitialDensity(Densities.Gaussian(0.2)).WithDiffusion(1);
        Simulation[] solved =
        [
            heat,
            .. new[] { Kernels.Newtonian(), Kernels.Power(2), Kernels.Power(3) }.Select(
                Line.WithKernel
            ),
        ];
        foreach (Simulation known in solved)
        {
            Assert.NotNull(ReferenceSolutions.Exact(known));
            Simulation unknown = known.WithVelocity((_, _) => [1]);
            Check.Refused(() => ReferenceSolutions.Exact(unknown), "No exact solution");
            Check.Refused(() => ReferenceSolutions.StickyParticles(unknown), "any other term");
            Assert.Equal([false], unknown.Hypotheses(0.1).Select(hypothesis => hypothesis.IsMet));
            Assert.Null(unknown.Hypotheses(0.1).PredictedOrder);
        }
    }

    [Fact]
    public void ATermsInteractionLosesResolutionLikeTheBuiltInOne()
    {
        Solution spreading = Line.WithTerm(new Varying(Kernels.Newtonian(), _ => -1)).Run(20);
        Assert.NotEmpty(spreading.Warnings);
    }

    [Fact]
    public void TheParticleMethodRefusesWhatItCannotFollow()
    {
        Simulation particles = Line.WithoutMollifier();
        Check.Refused(
            () => particles.WithTerm(new Varying(-Kernels.Newtonian(), _ => 1)).Run(1),
            "\"Varying\"",
            "cannot have a divergence"
        );
        var attracting = new Plain("pull", (velocity, _) =>
            velocity.AddInteraction(Kernels.Newtonian())
        );
        Check.Refused(
            () => particles.WithTerm(attracting).Run(1),
            "\"pull\"",
            "makes particles meet"
        );
    }

    private static double ErrorOfBreathing(Stepper stepper, double tolerance)
    {
        // The largest over time, as at any one time the leading term of the error may vanish.
        Solution solution = Breathing
            .WithStepper(stepper)
            .WithTolerance(tolerance)
            .Run(Times.UpTo(1, 5));
        double start = Line.InitialParticles.Position[0][0];
        return solution.Snapshots.Max(s =>
            Math.Abs(s.Position[0][0] / start - Math.Exp(Math.Sin(3 * s.Time) / 3))
        );
    }
}
