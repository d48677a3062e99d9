namespace BlobNotebooks;

/// <summary>Takes the place of a user's terms and conditions in a loaded solution.</summary>
internal static class AbsentFunctions
{
    public static InvalidOperationException Ask(string name) =>
        new(
            $"{name} was yours, and a saved solution holds only its name. Give it again: "
                + "Solution.Load(path, simulation), with the simulation that was run."
        );

    /// <summary>A condition that has ended its run is not needed to go on.</summary>
    public static Settings AddTo(Settings settings, JsonFields fields, RunStatus status)
    {
        StopCondition Condition(string name)
        {
            bool isSpent = status.Reason == StopReason.Condition && status.Detail == name;
            return new(name, _ => isSpent ? false : throw Ask("It"));
        }

        IEnumerable<VelocityTerm> terms = UsersFunctionsJson
            .ReadTerms(fields)
            .Select(term => new AbsentTerm(term.Name, term.HasDivergence, term.HasEnergy));
        return settings with
        {
            Terms = settings.Terms.AddRange(terms),
            Conditions = [.. UsersFunctionsJson.ReadConditions(fields).Select(Condition)],
        };
    }

    private sealed class AbsentTerm(string name, bool hasDivergence, bool hasEnergy) : VelocityTerm
    {
        public override string Name => name;

        public override bool HasDivergence => hasDivergence;

        public override bool HasEnergy => hasEnergy;

        public override void AddTo(VelocitySum velocity, ParticleCloud cloud) => throw Ask("It");

        public override double Energy(ParticleCloud cloud) => throw Ask("It");
    }
}
