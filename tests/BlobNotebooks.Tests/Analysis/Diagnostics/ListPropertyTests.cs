using System.Collections;
using System.Reflection;

namespace BlobNotebooks.Tests;

public class ListPropertyTests
{
    // A loop such as snapshot.Radii[i] reads the property once for each particle.
    [Fact]
    public void NoPublicListIsMadeAnewOrCanBeChanged()
    {
        Simulation simulation = Simulation
            .InDimension(1)
            .WithDomain(Domains.Box([-2], [2]))
            .WithSpecies("a", Densities.Polynomial(2))
            .WithKernel(Kernels.Power(2))
            .WithSpacing(0.25);
        Solution run = simulation.Run(0.1);
        object[] owners =
        [
            simulation,
            simulation.InitialParticles,
            simulation.CreateField().Evaluate(simulation.InitialParticles),
            run,
            run.Final,
            run.Final.Species("a"),
            run.Final.GrowthRates(1),
            Claim.Below("A claim.", "a quantity", 1, 2),
        ];
        MethodInfo[] getters =
        [
            .. typeof(Snapshot)
                .Assembly.GetExportedTypes()
                .Where(type => !type.IsNested)
                .SelectMany(type => type.GetMethods())
                .Where(method => method.Name.StartsWith("get_", StringComparison.Ordinal))
                .Where(method =>
                    method.ReturnType.Name.StartsWith("IReadOnly", StringComparison.Ordinal)
                ),
        ];

        HashSet<string> seen = [];
        foreach (object owner in owners)
        {
            foreach (
                MethodInfo getter in getters.Where(getter =>
                    OwnerOf(getter).IsInstanceOfType(owner)
                )
            )
            {
                object Read() => getter.Invoke(owner, getter.IsStatic ? [owner] : [])!;
                Assert.True(ReferenceEquals(Read(), Read()), $"{getter.Name} is made anew");
                Assert.False(
                    Read() is Array or IList { IsReadOnly: false },
                    $"{getter.Name} can be changed"
                );
                seen.Add(getter.Name);
            }
        }

        Assert.Superset(new HashSet<string> { "get_Radii", "get_IsOnWall", "get_Density" }, seen);
    }

    // The getter of an extension property is static, and takes its owner.
    private static Type OwnerOf(MethodInfo getter) =>
        getter.IsStatic
            ? getter.GetParameters().FirstOrDefault()?.ParameterType ?? typeof(void)
            : getter.DeclaringType!;
}
