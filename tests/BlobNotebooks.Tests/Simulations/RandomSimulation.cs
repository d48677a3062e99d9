namespace BlobNotebooks.Tests;

/// <summary>
/// A small simulation, drawn from every setting of the builder. One seed gives the same problem
/// under each <see cref="Variation"/>. It is drawn about the origin, and then moved.
/// </summary>
internal sealed class RandomSimulation
{
    private const double Period = 2.5;
    private const double Wavenumber = 2 * Math.PI / Period;

    // How often a setting is drawn although it is known not to fit those before it.
    private const double ChanceOfClash = 0.03;

    // The suite takes its seeds from below this. A longer search has time for more.
    private const int FirstSlowSeed = 100;

    private readonly Random random;
    private readonly Variation variation;
    private readonly int d;
    private readonly double h;
    private readonly double offset;
    private readonly Place place;
    private readonly bool isBare;
    private readonly bool isSigned;
    private readonly bool hasGrid;
    private readonly string[] species;
    private bool isTurned;
    private bool isOneSided;

    // Whether the draw may use C# functions, which a run file cannot hold.
    private readonly bool hasFunctions;

    // Whether it may use kernels and mollifiers whose tables take far longer than the run.
    private readonly bool hasSlowTables;

    public RandomSimulation(int seed, Variation variation)
    {
        // Near seeds would give near first numbers.
        random = new(new Random(seed).Next() ^ (seed * 7919));
        this.variation = variation;
        d = Pick(1, 1, 1, 2, 2, 2, 3);
        h =
            Period
            / (
                d == 1 ? Pick(20, 32)
                : d == 2 ? 10
                : 6
            );
        offset = Pick(0, 0, 0.5, -0.3);
        place = Pick(
            Place.Free,
            Place.Free,
            Place.Free,
            Place.Periodic,
            Place.Periodic,
            Place.Box,
            Place.Ball
        );
        hasFunctions = Chance(0.45);
        hasSlowTables = Chance(0.2) && (d == 1 || seed >= FirstSlowSeed);
        isBare = Chance(0.2);
        isSigned = Chance(0.2);
        hasGrid = Chance(0.7);
        species = Pick<string[]>([], [], [], ["a"], ["b", "a"], ["a", "b"], ["b", "c", "a"]);
        if (d == 3 && seed < FirstSlowSeed)
            species = [];

        Simulation = Simulation
            .InDimension(d)
            .WithSpacing(h, variation.IsReflected && offset < 0 ? -offset : offset);
        DrawDomain();
        DrawData();
        DrawBlobs();
        DrawKernels();
        DrawOtherTerms();
        DrawMethod();
        DrawWatchers();
    }

    private enum Place
    {
        Free,
        Periodic,
        Box,
        Ball,
    }

    public static double[] Times { get; } = [0.1, 0.25, 0.4];

    public Simulation Simulation { get; private set; }

    // A ball is about the origin.
    private double Shift => place == Place.Ball ? 0 : variation.Shift * h;

    /// <summary>A point as it was drawn, before the variation moved it.</summary>
    public double[] Unmoved(double[] x) =>
        [.. x.Select((value, axis) => Sign(axis) * (axis == 0 ? value - Shift : value))];

    /// <summary>Σ |m| cos(k·x + 1), which is the same under every variation.</summary>
    public double Mode(
        IReadOnlyList<double> masses,
        IReadOnlyList<IReadOnlyList<double>> position
    ) =>
        masses
            .Select(
                (m, i) =>
                    Math.Abs(m)
                    * Math.Cos(Wavenumber * Unmoved(Column.Point(position, i)).Sum() + 1)
            )
            .Sum() / masses.Sum(Math.Abs);

    // One offset serves all axes, so a grid with no mirror symmetry is reflected in all of them.
    private int Sign(int axis) => variation.IsReflected && (axis == 0 || offset < 0) ? -1 : 1;

    private double Moved(double x, int axis) => Sign(axis) * x + (axis == 0 ? Shift : 0);

    private double[] AlongFirstAxis(double value) => [Sign(0) * value, .. new double[d - 1]];

    private bool Chance(double chance) => random.NextDouble() < chance;

    private bool Chance(double chance, bool clashes) =>
        Chance(clashes ? chance * ChanceOfClash : chance);

    private double Between(double low, double high) =>
        Math.Round(low + (high - low) * random.NextDouble(), 6);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double[] Point(double reach) =>
        [.. Enumerable.Range(0, d).Select(axis => Moved(Between(-reach, reach), axis))];

    // As one list for each axis, with null for those that are not there.
    private double[]?[] Axes(double[][] points) =>
        [
            .. Enumerable
                .Range(0, 3)
                .Select(axis => axis < d ? Array.ConvertAll(points, x => x[axis]) : null),
        ];

    private void Add(Func<Simulation, Simulation> setting) => Simulation = setting(Simulation);

    private void DrawDomain()
    {
        const double Open = double.PositiveInfinity;
        bool IsOpen(int axis) => axis > 0 && Chance(0.3);
        (double Lower, double Upper) Sides(int axis)
        {
            double lower = Between(-0.8, -0.66);
            double upper = Chance(0.3) ? Open : lower + h * Math.Ceiling(1.5 / h);
            (double a, double b) = IsOpen(axis) ? (-Open, Open) : (lower, upper);
            (a, b) = (Moved(a, axis), Moved(b, axis));
            return (Math.Min(a, b), Math.Max(a, b));
        }

        double[] periods = [.. Enumerable.Range(0, d).Select(axis => IsOpen(axis) ? Open : Period)];
        (double Lower, double Upper)[] sides = [.. Enumerable.Range(0, d).Select(Sides)];
        Domain? domain = place switch
        {
            Place.Periodic => Domains.Periodic(periods),
            Place.Box => Domains.Box(
                [.. sides.Select(side => side.Lower)],
                [.. sides.Select(side => side.Upper)]
            ),
            Place.Ball => Domains.Ball(Between(0.8, 1.1)),
            _ => null,
        };
        if (domain is not null)
            Add(s => s.WithDomain(domain));
    }

    private InitialDensity Bump()
    {
        InitialDensity shape = Pick(
            Densities.Polynomial(2),
            Densities.Polynomial(4),
            Densities.Bump(),
            Densities.Patch(),
            Densities.Gaussian(0.3, radius: 1),
            hasFunctions
                ? Densities.Radial(r => 1 - r, 1, "cone")
                : Densities.Barenblatt(2, 0.05, d)
        );
        return shape.Dilated(Between(0.65, 0.85)).WithMass(Between(0.3, 1)).Shifted(Point(0.25));
    }

    private Particles Cloud()
    {
        // Within every wall.
        double reach = 0.65 / Math.Sqrt(d);

        // Only sums of over 300 points are shared among threads.
        int count = !isBare && species.Length < 2 && Chance(0.3) ? 330 : random.Next(1, 12);
        (double Mass, double[] Place)[] drawn =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => (Between(isSigned ? -1 : 0.1, 1) / count, Point(reach))),
        ];
        if (count > 2 && Chance(0.3))
            (drawn[1].Place, drawn[2].Mass) = (drawn[0].Place, 0);
        if (variation.IsReordered)
            Array.Reverse(drawn);
        double[] masses = [.. drawn.Select(one => one.Mass)];
        double[]?[] axes = Axes([.. drawn.Select(one => one.Place)]);
        Particles particles = isSigned
            ? Particles.Signed(masses, axes[0]!, axes[1], axes[2])
            : Particles.FromArrays(masses, axes[0]!, axes[1], axes[2]);
        return Chance(0.5) ? particles.WithDensities(masses.Select(m => count * m)) : particles;
    }

    private void DrawData()
    {
        InitialDensity Density() =>
            isSigned ? Bump() - Bump()
            : Chance(0.2) ? Bump() + Bump()
            : Bump();
        Func<Simulation, Simulation> DrawSpecies(string name)
        {
            (InitialDensity density, Particles cloud) = (Density(), Cloud());
            bool isSampled = hasGrid || Chance(0.3);
            return s => isSampled ? s.WithSpecies(name, density) : s.WithSpecies(name, cloud);
        }

        if (species.Length == 0)
            Add(s => hasGrid ? s.WithInitialDensity(Density()) : s.WithParticles(Cloud()));
        Func<Simulation, Simulation>[] all = Array.ConvertAll(species, DrawSpecies);
        if (variation.IsReordered)
            Array.Reverse(all);
        Array.ForEach(all, Add);
    }

    private void DrawBlobs()
    {
        if (Chance(0.4))
        {
            Add(s =>
                s.WithMollifier(
                    Pick(
                        Mollifiers.Gaussian(),
                        Mollifiers.OfOrder(6),
                        hasSlowTables ? Mollifiers.BealeMajda(6) : Mollifiers.OfOrder(4),
                        hasFunctions && hasSlowTables
                            ? Mollifiers.Custom(d, r => Math.Pow(1 - r * r / 4, 6), radius: 2)
                            : Mollifiers.OfOrder(2)
                    )
                )
            );
        }

        if (isBare)
            Add(s => s.WithoutMollifier());
        if (Chance(0.15))
            Add(s => s.WithLengthScale(Between(0.5, 2)));
        if (!hasGrid || Chance(0.2))
            Add(s => s.WithDelta(Between(1.3, 1.8) * h));
        else if (Chance(0.2))
            Add(s => s.WithDeltaExponent(Between(0.7, 0.9)));
    }

    private InteractionKernel Kernel()
    {
        List<InteractionKernel> fitting = [Kernels.Gaussian(0.4)];
        if (hasFunctions && hasSlowTables)
        {
            fitting.Add(
                Kernels.Custom(
                    "bell",
                    r => Math.Exp(-4 * r * r),
                    r => -8 * r * Math.Exp(-4 * r * r)
                )
            );
        }
        if (Chance(1, clashes: place != Place.Periodic))
            fitting.Add(0.3 * Kernels.Cosine([1, .. new int[d - 1]]));
        if (Chance(1, clashes: place == Place.Periodic))
            fitting.AddRange(Kernels.Power(2), 0.3 * Kernels.Power(3));
        if (Chance(1, clashes: isBare && isSigned && !isTurned))
        {
            fitting.AddRange(Kernels.Newtonian(), Kernels.Newtonian());
            if (hasSlowTables || isBare)
                fitting.AddRange(Kernels.Exponential(0.2), Kernels.Morse(1, 0.1, 0.7, 0.2));
            if (place != Place.Periodic)
                fitting.Add(Kernels.PowerLaw(2, 1.5));
        }

        return Pick(-1, 1) * Between(0.3, 1) * Pick([.. fitting]);
    }

    private void DrawKernels()
    {
        bool hasWalls = place is Place.Box or Place.Ball;
        isTurned = d == 2 && Chance(0.4, clashes: hasWalls);
        if (isTurned)
            Add(s => s.WithRotation(Sign(0) * Sign(1) * Pick(-Math.PI / 2, Math.PI / 2, 0.7)));

        if (species.Length > 0 && Chance(0.6))
        {
            isOneSided = true;
            InteractionKernel[] kernels = [Kernel(), Kernel()];
            Add(s => s.WithKernel(species[0], species[^1], kernels[0]));
            foreach (string moved in species)
                Add(s => s.WithKernel(moved, Pick(species), Pick(kernels)));
        }
        else if (isTurned || Chance(0.85))
        {
            Add(s => s.WithKernel(Kernel()));
        }
    }

    private void DrawOtherTerms()
    {
        string? owner = species.Length > 0 ? Pick(species) : null;
        if (Chance(0.4, clashes: isBare || isSigned))
        {
            (double m, double nu) = (Pick(1, 1.5, 2), Between(0.02, 0.15));
            Add(s => owner is null ? s.WithDiffusion(m, nu) : s.WithDiffusion(owner, m, nu));
        }

        owner = species.Length > 0 && Chance(0.6) ? Pick(species) : null;
        double Phase(double[] x) => Wavenumber * Unmoved(x)[0];
        double Value(double[] x) => 0.3 * Math.Sin(Phase(x));
        double[] Gradient(double[] x) => AlongFirstAxis(0.3 * Wavenumber * Math.Cos(Phase(x)));
        if (hasFunctions && Chance(0.3))
        {
            Add(s =>
                owner is null
                    ? s.WithExternalPotential(Value, Gradient)
                    : s.WithExternalPotential(owner, Value, Gradient)
            );
        }
        else if (Chance(0.35, clashes: place == Place.Periodic))
        {
            InteractionKernel well = Pick(
                Kernels.Power(2),
                -Kernels.Power(2),
                Kernels.PowerLaw(4, 2),
                -Kernels.Power(1.5)
            );
            double[] centre = Point(0.3);
            Add(s =>
                owner is null
                    ? s.WithExternalPotential(well, centre)
                    : s.WithExternalPotential(owner, well, centre)
            );
        }

        if (hasFunctions && Chance(0.4))
        {
            Add(s =>
                s.WithVelocity(
                    (x, t) => AlongFirstAxis(Math.Cos(7 * t) * (1 + Math.Sin(Phase(x)) / 2))
                )
            );
        }
        if (hasFunctions && Chance(0.2))
            Add(s => s.WithTerm(new Varying(Kernels.Gaussian(0.3), t => 0.5 - t)));
        if (Simulation.Settings.Terms.IsEmpty)
            Add(s => s.WithKernel(Kernel()));
    }

    private void DrawMethod()
    {
        bool cannotRemesh = isBare || !hasGrid || place is Place.Box or Place.Ball;
        bool isRemeshed = Chance(0.65, clashes: cannotRemesh);
        if (isRemeshed)
            Add(s => s.WithRemeshing(Pick<int?>(null, null, 400)));
        if (Chance(0.2, clashes: isRemeshed || !hasGrid))
            Add(s => s.WithJitter(0.3, random.Next(100)));
        if (Chance(0.35))
        {
            double[]?[] x = Axes([Point(0.35), Point(0.35)]);
            Add(s =>
                species.Length > 0
                    ? s.WithTracers(Pick(species), x[0]!, x[1], x[2])
                    : s.WithTracers(x[0]!, x[1], x[2])
            );
        }

        Stepper[] others =
        [
            Steppers.DormandPrince(),
            Steppers.RungeKutta4(0.02),
            Steppers.Euler(0.007),
        ];
        if (Chance(0.15, clashes: isSigned || isTurned || isOneSided))
            Add(s => s.WithStepper(Steppers.Stabilised()).WithTolerance(1e-6));
        else if (Chance(0.35))
            Add(s => s.WithStepper(Pick(others)));
        else if (Chance(0.5))
            Add(s => s.WithTolerance(Pick(1e-6, 1e-7)));
        if (Chance(0.15))
            Add(s => s.WithSummation(Pick(SummationMethod.Direct, SummationMethod.Tree), 1e-9));
        if (Chance(0.2))
            Add(s => s.WithThreads(2));
    }

    private void DrawWatchers()
    {
        if (Chance(0.15))
            Add(s => s.UntilSteady(Between(0.5, 0.95), relative: true));
        if (Chance(0.15))
            Add(s => s.WithObserver(snapshot => Assert.True(snapshot.Time > 0)));
        if (hasFunctions && Chance(0.25))
        {
            double from = Between(0.02, 0.38);
            Add(s => s.StopWhen(snapshot => snapshot.Time > from && snapshot.Time < from + 0.005));
        }

        if (hasFunctions && Chance(0.25))
        {
            Simulation start = Simulation;
            double First() => Mode(start.InitialParticles.Mass, start.InitialParticles.Position);
            Add(s => s.StopWhen(now => Math.Abs(Mode(now.Mass, now.Position) - First()) > 0.05));
        }
    }
}
