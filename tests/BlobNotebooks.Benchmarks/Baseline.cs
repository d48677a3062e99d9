using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace BlobNotebooks.Benchmarks;

/// <summary>pair_sum.c, built as its header says, with one cloud to sum.</summary>
internal sealed class Baseline : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("blob-benchmark-");
    private readonly Cloud cloud;

    public Baseline(Cloud cloud)
    {
        this.cloud = cloud;

        // C gets the same instructions as we do.
        string[] width =
            RuntimeInformation.ProcessArchitecture != Architecture.X64 ? []
            : WideLanes.IsSupported ? ["-mprefer-vector-width=512"]
            : ["-mno-avx512f"];
        Execute(
            "gcc",
            [
                "-O3",
                "-march=native",
                .. width,
                "-ffast-math",
                "-fopenmp",
                Source("pair_sum.c"),
                "-o",
                In("pair_sum"),
                "-lm",
            ]
        );
        Particles particles = cloud.Particles;
        File.WriteAllLines(
            In("particles"),
            particles.Mass.Select(
                (m, i) =>
                    $"{Text.Exact(particles.Position[0][i])} {Text.Exact(particles.Position[1][i])} {Text.Exact(m)}"
            )
        );
    }

    public static string Source(string name) =>
        Path.Combine(AppContext.BaseDirectory, "baselines", name);

    public static double[] Numbers(string text) =>
        [
            .. text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
        ];

    /// <summary>
    /// Runs a program and returns what it printed. A variable with an empty value is unset.
    /// </summary>
    public static string Execute(
        string program,
        string[] arguments,
        params (string Name, string Value)[] variables
    )
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        foreach ((string name, string value) in variables)
            start.Environment[name] = value == "" ? null : value;
        try
        {
            using Process process = Process.Start(start)!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new InvalidOperationException(
                    $"{output}{program} failed with exit code {process.ExitCode}."
                );
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException(
                $"The benchmark needs {program}, which did not start: {error.Message}",
                error
            );
        }
    }

    /// <summary>The best time of one evaluation on one thread.</summary>
    public double Time() =>
        Numbers(
            Execute(
                In("pair_sum"),
                [
                    In("particles"),
                    Text.Exact(cloud.Delta),
                    cloud.Particles.Count > 5000 ? "2" : "60",
                    In("sums"),
                ],
                ("OMP_NUM_THREADS", "1")
            )
        )[0];

    /// <summary>
    /// The velocities and divergences that the last run wrote, as [component][i].
    /// </summary>
    public double[][] Sums()
    {
        double[][] rows = [.. Numbers(File.ReadAllText(In("sums"))).Chunk(3)];
        return
        [
            .. Enumerable
                .Range(0, 3)
                .Select(component => rows.Select(row => row[component]).ToArray()),
        ];
    }

    public void Dispose() => folder.Delete(recursive: true);

    private string In(string name) => Path.Combine(folder.FullName, name);
}
