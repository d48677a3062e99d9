namespace BlobNotebooks;

/// <summary>Which points of the particle method can meet, and what follows.</summary>
internal static class Encounters
{
    /// <summary>The worst that any of a model's own kernels does.</summary>
    public static Encounter Of(Model model)
    {
        if (model.Interactions.Find(one => one.Encounter == Encounter.Merger) is not { } merging)
        {
            return model.Interactions.Exists(one => one.Encounter == Encounter.Collision)
                ? Encounter.Collision
                : Encounter.None;
        }

        if (model.Settings.Species.IsEmpty && model.Settings.Box is null)
            return Encounter.Merger;
        throw new InvalidOperationException(
            $"In the particle method {merging.Kernel} merges particles, which is followed only for "
                + "one species and with no periodic box. Use a mollifier."
        );
    }

    /// <summary>Whether points i and j of a state draw each other into one place.</summary>
    public static Func<int, int, bool> CanMeet(Model model, ParticleState state)
    {
        if (model.Species is not { } layout)
            return (i, j) => state.MassOf(i) + state.MassOf(j) > 0;

        bool Draws(string source, string moved) =>
            Between(model, moved, source)?.Encounter is not (null or Encounter.None);
        bool[] MetBy(string a) => Array.ConvertAll(layout.Names, b => Draws(a, b) || Draws(b, a));
        bool[][] meet = Array.ConvertAll(layout.Names, MetBy);

        // A point with no mass can stay only with a particle that moves as it does.
        return (i, j) =>
        {
            (int a, int b) = (layout.Of(i), layout.Of(j));
            double mass =
                a == b ? state.MassOf(i) + state.MassOf(j) : state.MassOf(i) * state.MassOf(j);
            return meet[a][b] && mass > 0;
        };
    }

    /// <summary>
    /// Whether more particles than before stand on another from which they feel an infinite force.
    /// The sums leave such a pair out, so a wall must never make one.
    /// </summary>
    public static bool HasNewPole(Model model, ParticleState state, ParticleState before)
    {
        int count = CountOnPoles(model, state);
        return count > 0 && count > CountOnPoles(model, before);
    }

    /// <summary>
    /// The species whose points do not move as one where they coincide. Null if all do: under a
    /// singular kernel, those that have one velocity must not be parted by rounding.
    /// </summary>
    public static SpeciesLayout? SpeciesThatPart(Model model)
    {
        bool haveOneVelocity =
            model.Species is { MoveAlike: true }
            && model.Settings.UsersTerms.All(term => term is PrescribedFlow);
        return haveOneVelocity && model.Interaction is { IsSingular: true } ? null : model.Species;
    }

    /// <summary>
    /// Refuses species that start in one place, if the force between them does not vanish there.
    /// Under attraction they have already collided. Under repulsion the compression ∫ ΔK dt, if it
    /// is carried, is infinite.
    /// </summary>
    public static void RequireSpeciesApart(Model model, ParticleState state)
    {
        if (!model.IsParticleMethod || SpeciesThatPart(model) is not { } layout)
            return;

        string Name(int i) => layout.Names[layout.Of(i)];
        bool CannotPart(int i, int j) =>
            Name(i) != Name(j)
            && state.MassOf(j) != 0
            && Between(model, Name(i), Name(j)) is { Origin.Exponent: <= 1 } interaction
            && (interaction.Encounter != Encounter.None || model.WhyNoDivergence is null);

        foreach (var group in new Coincidence(state).Pairs.GroupBy(pair => pair.Leader))
        {
            IEnumerable<int> together = group.Select(pair => pair.Follower).Prepend(group.Key);
            int[] kinds = [.. together.DistinctBy(i => (Name(i), state.MassOf(i) != 0))];
            foreach ((int i, int j) in kinds.SelectMany(i => kinds.Select(j => (i, j))))
            {
                if (!CannotPart(i, j))
                    continue;
                throw new InvalidOperationException(
                    $"The species {Text.Quoted(Name(i))} and {Text.Quoted(Name(j))} start in one "
                        + $"place, {Text.Call("", state.Point(i))}, where the particle method's "
                        + "force between them has no value. "
                        + "Use a mollifier, or part them, for instance by WithJitter."
                );
            }
        }
    }

    private static int CountOnPoles(Model model, ParticleState state)
    {
        static bool HasPole(Interaction? interaction) =>
            interaction is { IsSingular: true, Origin.Exponent: < 1 };
        if (!model.Interactions.Exists(HasPole))
            return 0;

        string? Name(int i) => model.Species?.Names[model.Species.Of(i)];
        bool Feels(int i, int j) => HasPole(Between(model, Name(i), Name(j)));
        return new Coincidence(state).Pairs.Count(pair =>
            state.MassOf(pair.Follower) != 0
            && state.MassOf(pair.Leader) != 0
            && (Feels(pair.Follower, pair.Leader) || Feels(pair.Leader, pair.Follower))
        );
    }

    private static Interaction? Between(Model model, string? moved, string? source)
    {
        PairKernels? pairs = model.Terms.OfType<PairKernels>().FirstOrDefault();
        InteractionKernel? kernel = model.Settings.Kernel ?? pairs?.Between(moved!, source!);
        return kernel is null ? null : model.InteractionOf(kernel, model.Settings.Rotation);
    }
}
