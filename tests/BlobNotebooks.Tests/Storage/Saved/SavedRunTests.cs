using System.IO.Compression;

namespace BlobNotebooks.Tests;

public class SavedRunTests : ScratchFolder
{
    private static readonly Dictionary<string, Simulation> Cases = new()
    {
        ["stiff"] = Check.Newtonian(1, 0.05).WithTolerance(1e-5).WithTracers([0.33, 2]),
        ["mesh"] = Check
            .Newtonian(2, 0.25)
            .WithSummation(SummationMethod.Mesh, 1e-5)
            .WithJitter(0.1, 7)
            .WithSpacing(0.25, 0.5),
        ["particles"] = Simulation
            .InDimension(3)
            .WithKernel(-0.5 * Kernels.Newtonian() + Kernels.Power(2))
            .WithoutMollifier()
            .WithParticles(Check.RandomCloud(3, 20, seed: 1)),
        ["merging"] = Check.Newtonian(1, 0.2).WithKernel(Kernels.Power(1.5)).WithoutMollifier(),
        ["fixed"] = Check
            .Newtonian(1, 0.1)
            .WithMollifier(Mollifiers.BealeMajda(4).RaiseOrder())
            .WithDelta(0.3)
            .WithStepper(Steppers.RungeKutta4(0.07))
            .WithInitialDensity(
                (Densities.Bump() + Densities.Gaussian(0.1).Shifted(-0.3))
                    .Dilated(0.7)
                    .WithMass(1.0 / 3)
            ),
        ["diffusion"] = Simulation
            .InDimension(1)
            .WithInitialDensity(Densities.Barenblatt(2, 0.1, 1))
            .WithSpacing(0.1)
            .WithDiffusion(2, 0.5)
            .WithExternalPotential(Kernels.Power(2), 0.3)
            .WithTolerance(1e-5)
            .WithTracers([0.05]),
        ["vortex"] = Check.Newtonian(2, 0.3).WithRotation(-Math.PI / 2),
        ["samples"] = Check
            .Newtonian(2, 0.25)
            .WithInitialDensity(Densities.ReadCsv(Sample("density.csv")).WithMass(0.1))
            .WithTracers([0.1], [0.1]),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ContinuingAfterLoadGivesTheBitsOfOneRun(string name)
    {
        Solution whole = Cases[name].Run(0.5, 4, 9);
        Cases[name].Run(0.5, 4).Save(In("run.npz"));
        Solution.Load(In("run.npz")).Save(In("run.npz"));
        Solution resumed = Solution.Load(In("run.npz")).Continue(9);
        Assert.Equal(Everything(whole), Everything(resumed));
        Assert.Equal(whole.Statistics.Steps, resumed.Statistics.Steps);
        Assert.Equal(whole.Warnings.Count, resumed.Warnings.Count);
        Assert.Equal(
            SettingsJson.Write(Cases[name].Settings).ToJsonString(),
            SettingsJson.Write(resumed.Simulation.Settings).ToJsonString()
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ARunFileGivesTheBitsOfItsSimulation(string name)
    {
        Cases[name].SaveRunFile(In("sub/run.json"), Times.UpTo(0.7, 6));
        RunFile file = RunFile.Load(In("sub/run.json"));
        Assert.Equal(
            Everything(Cases[name].Run(Times.UpTo(0.7, 6))),
            Everything(file.Simulation.Run(file.Times))
        );
    }

    [Fact]
    public void AFileOfFormat1StillOpensAndGoesOn()
    {
        Solution saved = Solution.Load(Sample("format-1.npz"));
        Simulation simulation = RunFile.Load(Sample("format-1.json")).Simulation;
        Assert.Equal([0, 0.25, 0.5], saved.Snapshots.Select(snapshot => snapshot.Time));
        Check.Close(Everything(simulation.Run(0.25, 0.5, 1)), Everything(saved.Continue(1)), 1e-9);
    }

    [Fact]
    public void ACrashLosesOnlyTheTimeSinceTheLastCheckpoint()
    {
        // An exception from the listener leaves the run as abruptly as a kill does.
        Simulation simulation = Cases["stiff"];
        var crash = new RunTests.Listener(update =>
            _ = update.Fraction < 0.7 ? 0 : throw new TimeoutException()
        );
        Assert.Throws<TimeoutException>(() =>
            simulation.RunWithCheckpoints(In("run.npz"), [1, 9], TimeSpan.Zero, progress: crash)
        );
        Solution checkpoint = Solution.Load(In("run.npz"));
        Assert.Equal(StopReason.Checkpoint, checkpoint.Status.Reason);
        Assert.InRange(checkpoint.Status.Time, 3, 6.3);
        Check.Refused(() => checkpoint.Final, "Unfinished");

        Solution whole = simulation.Run(1, 9);
        Solution resumed = simulation.RunWithCheckpoints(In("run.npz"), [1, 9]);
        Assert.Equal(Everything(whole), Everything(resumed));
        Check.SameLedger(whole, resumed);
        Assert.Equal(whole.Statistics.FieldEvaluations + 2, resumed.Statistics.FieldEvaluations);
        Assert.Equal(Everything(whole), Everything(checkpoint.Continue()));
        Assert.Equal(
            Everything(whole.Continue(10)),
            Everything(simulation.RunWithCheckpoints(In("run.npz"), [1, 9, 10]))
        );
        Assert.Single(Folder.GetFiles());
    }

    [Fact]
    public void AnotherRunsFileIsNeverOverwritten()
    {
        Simulation simulation = Check.Newtonian(1, 0.25);
        simulation.RunWithCheckpoints(In("run.npz"), [0.2, 0.4]);
        byte[] before = File.ReadAllBytes(In("run.npz"));
        Check.Refused(
            () => simulation.WithSpacing(0.2).RunWithCheckpoints(In("run.npz"), [0.2, 0.4]),
            "another simulation",
            "spacing is 0.25"
        );
        Check.Refused(
            () => simulation.RunWithCheckpoints(In("run.npz"), [0.2]),
            "other output times"
        );
        Check.Refused(
            () => simulation.RunWithCheckpoints(Written("notes.txt", "mine"), [0.2]),
            "notes.txt"
        );
        Assert.Equal(before, File.ReadAllBytes(In("run.npz")));
    }

    [Fact]
    public void ACustomFunctionIsAskedForOnlyToContinue()
    {
        static Simulation With(double c) =>
            Check
                .Newtonian(1, 0.25)
                .WithMollifier(Mollifiers.Custom(1, r => Math.Exp(-r * r)))
                .WithKernel(
                    Kernels.Power(2)
                        + Kernels.Custom("my \"cube\" \\", r => c * r * r * r, r => 3 * c * r * r)
                )
                .WithInitialDensity(Densities.Custom(x => 1 + x, 1));
        Solution whole = With(1).Run(0.1, 0.2);
        With(1).Run(0.1).Save(In("run.npz"));
        Solution bare = Solution.Load(In("run.npz"));
        Assert.Equal(whole.At(0.1).Energy, bare.Final.Energy);
        Assert.False(bare.Simulation.Hypotheses(0.1).AreMet);
        Check.Refused(() => bare.Continue(0.2), "Custom(", "Solution.Load(path, simulation)");
        Check.Refused(() => Solution.Load(In("run.npz"), With(2)), "other velocities");
        Assert.Equal(
            Everything(whole),
            Everything(Solution.Load(In("run.npz"), With(1)).Continue(0.2))
        );
        Check.Refused(() => Save(With(1)), "C# function");

        int Save(Simulation simulation)
        {
            simulation.SaveRunFile(In("run.json"), 1);
            return 0;
        }
    }

    [Fact]
    public void TruncatedDamagedForeignAndNewerFilesAreRefusedByName()
    {
        byte[] good = File.ReadAllBytes(Sample("format-1.npz"));
        void Refused(byte[] bytes, string cause)
        {
            File.WriteAllBytes(In("bad.npz"), bytes);
            Check.Refused(() => Solution.Load(In("bad.npz")), "bad.npz", cause);
        }

        byte[] WithHeader(Func<string, string> edit)
        {
            using var stream = new MemoryStream();
            stream.Write(good);
            using (var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
            {
                string header = archive.GetEntry("header.json")!.ReadText();
                archive.GetEntry("header.json")!.Delete();
                archive.WriteText("header.json", edit(header));
            }

            return stream.ToArray();
        }

        Refused([], "truncated");
        Refused(good[..^30], "truncated");
        Refused(
            [.. good.Select((value, k) => k == good.Length / 3 ? (byte)~value : value)],
            "damaged"
        );
        Refused(WithHeader(_ => "{}"), "no BlobNotebooks solution");
        Refused(
            WithHeader(header =>
                header.Replace("\"format\": 1", "\"format\": 4", StringComparison.Ordinal)
            ),
            "format 4"
        );
        Refused(
            WithHeader(header =>
                header.Replace(
                    "\"snapshots\": 3",
                    "\"snapshots\": 2000000000",
                    StringComparison.Ordinal
                )
            ),
            "shape"
        );
    }

    [Theory]
    [InlineData("\"spacng\": 0.1", "\"spacng\" is no known key; the nearest is \"spacing\"")]
    [InlineData("\"spacing\": -1", "in \"spacing\": spacing is -1")]
    [InlineData("\"spacing\": true", "expected a number")]
    [InlineData("\"spacing\": 0.1, \"spacing\": 0.2", "Duplicate")]
    [InlineData("\"spacing\": 0.1, \"mollifier\": \"OfOder(4)\"", "the nearest is \"OfOrder\"")]
    [InlineData("\"spacing\": 0.1, \"mollifier\": \"OfOrder(4, 2)\"", "OfOrder(order)")]
    [InlineData("\"spacing\": 0.1, \"format\": 3, \"future\": 1", "format is 3")]
    [InlineData("\"spacing\": \"1/n\"", "\"n\" is no known name")]
    [InlineData("\"delta\": 0.1", "\"spacing\" is missing")]
    [InlineData("\"spacing\": 0,1", "not JSON at line 1")]
    public void AFaultyRunFileIsRefusedWithTheKey(string more, string cause) =>
        Check.Refused(
            () =>
                RunFile.Load(
                    Written(
                        "run.json",
                        $$"""{ "dimension": 1, "kernel": "Newtonian()", "density": "Bump()", "times": [1], {{more}} }"""
                    )
                ),
            "run.json",
            cause
        );

    [Fact]
    public void AContinuedSteadyRunOpensWithItsSimulation()
    {
        Simulation well = Check
            .Newtonian(1, 0.2)
            .WithKernel(Kernels.Custom("spring", r => r * r / 2, r => r));
        Solution longer = well.RunToSteadyState(1e-7, 100).Continue(30);
        longer.Save(In("steady.npz"));
        Assert.Equal(
            longer.Continue(31).Final.Position[0],
            Solution.Load(In("steady.npz"), well).Continue(31).Final.Position[0]
        );
        Check.Refused(() => well.RunWithCheckpoints(In("steady.npz"), [31]), "tolerance");
    }

    [Fact]
    public void ARunFileMayHoldCommentsParametersAndArithmetic()
    {
        RunFile file = RunFile.Load(
            Written(
                "run.json",
                """
                // A ring.
                { "dimension": 2, "parameters": { "a": 4 }, "kernel": "Kernels.PowerLaw(a, a/2 - 0.5)", "density": "Polynomial(2).WithMass(8 * pi)",
                  "spacing": "2/19", "times": "UpTo(2, a)", }
                """
            )
        );
        Assert.Equal("PowerLaw(4, 1.5)", $"{file.Simulation.Settings.Kernel}");
        Assert.Equal(
            (2.0 / 19, 8 * Math.PI),
            (file.Simulation.Spacing, file.Simulation.Settings.Density!.Mass(2))
        );
        Assert.Equal([0, 0.5, 1, 1.5, 2], file.Times);
    }

    private static double[] Everything(Solution solution) =>
        [
            .. solution.Snapshots.SelectMany(s =>
                s.NamedColumns()
                    .Concat(s.Tracers.NamedColumns())
                    .SelectMany(column => column.Values)
                    .Append(s.Time)
                    .Append(s.Energy)
            ),
        ];
}
