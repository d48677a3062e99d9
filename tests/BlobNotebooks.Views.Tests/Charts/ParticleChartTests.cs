using static BlobNotebooks.Views.Tests.Samples;

namespace BlobNotebooks.Views.Tests;

public class ParticleChartTests
{
    [Fact]
    public void EachParticleIsDrawnWithItsOwnDensity()
    {
        var trace = Charts.DensityFromAbove(Disc.Final).Json()["data"]![0]!;
        double[] x = trace["x"].Numbers();
        double[] y = trace["y"].Numbers();
        double[] colours = trace["marker"]!["color"].Numbers();

        // Under r²/2 the profile (1 − r²)² shrinks by e^(−M) and grows by e^(2M).
        double growth = Math.Exp(2 * Disc.Final.TotalMass);
        Assert.Equal(Disc.Final.Count, colours.Length);
        Assert.All(colours, (colour, i) =>
            Assert.Equal(
                growth * Math.Pow(1 - growth * (x[i] * x[i] + y[i] * y[i]), 2),
                colour,
                1e-4
            )
        );
    }

    [Fact]
    public void TheSideViewPlotsDensityAgainstX()
    {
        var trace = Charts.DensityFromSide(Disc.Final).Json()["data"]![0]!;
        AssertClose(Disc.Final.Density.Order(), trace["y"].Numbers());
        AssertClose(Disc.Final.Position[0].Order(), trace["x"].Numbers().Order());
    }

    [Fact]
    public void ConstantDensityIsNotStretchedOverTheColourScale()
    {
        Snapshot patch = Contracting(2, 0.2).WithInitialDensity(Densities.Patch()).Run(0.5).Final;
        Assert.Equal(
            0,
            (double)Charts.DensityFromAbove(patch).Json()["data"]![0]!["marker"]!["cmin"]!
        );
        Assert.Equal(
            Disc.Final.Density.Min(),
            (double)Charts.DensityFromAbove(Disc.Final).Json()["data"]![0]!["marker"]!["cmin"]!
        );
    }

    [Fact]
    public void SpaceTimeHasOneGappedPathForEachParticleAskedFor()
    {
        double[] times = Charts.SpaceTime(Disc, most: 7).Json()["data"]![0]!["z"].Numbers();
        Assert.Equal(
            Enumerable.Repeat(new[] { 0, 0.5, 1, double.NaN }, 7).SelectMany(path => path),
            times
        );
    }

    [Fact]
    public void ExactPathsEndAtTheBlowUpAndAStoppedRunSaysWhy()
    {
        var paths = Charts
            .Trajectories(Line.Run(0.5, 1, 1.5), ReferenceSolutions.Exact(Line))
            .Json()["data"]!;
        Assert.Equal([1, 1.5], paths.AsArray().Select(trace => trace!["y"].Numbers().Max()));
        Assert.Contains(
            "collision",
            (string)Charts.Trajectories(Stopped).Json()["layout"]!["annotations"]![0]!["text"]!,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EachStepOfTheSliderShowsItsOwnTime(int dimension)
    {
        Solution run = Contracting(dimension, 0.4).Run(0.25, 1);
        var figure = Charts.Animation(run).Json();
        var steps = figure["layout"]!["sliders"]![0]!["steps"]!.AsArray();

        Assert.Equal(["0", "0.25", "1"], steps.Select(step => (string)step!["label"]!));
        Assert.All(steps, (step, k) =>
            AssertClose(
                run.Snapshots[k].Position[0],
                figure["frames"]!
                    .AsArray()
                    .Single(frame => (string)frame!["name"]! == (string)step!["args"]![0]![0]!)![
                    "data"
                ]![0]!
                    ["x"]
                    .Numbers()
            )
        );
    }

    [Fact]
    public void ALargeCloudIsLightAndKeepsItsOutlier()
    {
        var random = new Random(1);
        double[] Axis() => [.. Enumerable.Range(0, 100_000).Select(_ => random.NextDouble()), 1.5];

        int[] shown = Thinning.Visible([Axis(), Axis()], Thinning.MostPoints);

        Assert.InRange(shown.Length, Thinning.MostPoints / 2, Thinning.MostPoints);
        Assert.Contains(100_000, shown);
    }

    [Fact]
    public void AThinnedCloudSaysSo()
    {
        Solution run = Contracting(2, 0.012).Run(0);
        var figure = Charts.Positions(run.At(0)).Json();
        string remark = FormattableString.Invariant(
            $"{figure["data"]![0]!["x"]!.AsArray().Count:N0} of {run.At(0).Count:N0} particles shown"
        );
        Assert.Equal(remark, (string?)figure["layout"]!["annotations"]![0]!["text"]);
    }

    [Fact]
    public void ALongAnimationIsLight()
    {
        var chart = Charts.Animation(Contracting(2, 0.3).Run(Times.UpTo(1, 400)));
        Assert.Equal(100, chart.Json()["frames"]!.AsArray().Count);
        Assert.InRange(ChartJson.Of(chart).Length, 1, 200_000);
    }

    [Fact]
    public void ARadialProfileFollowsACloudThatMoves()
    {
        Solution run = Contracting(2, 0.2).WithExternalPotential(Kernels.Power(2), 3, 0).Run(1);
        AssertClose(
            [run.Final.Radii.Max()],
            [Charts.Density(run, times: 1).Json()["data"]![0]!["x"].Numbers().Max()]
        );
    }

    [Fact]
    public void AReferenceIsDrawnWhileItHasADensity() =>
        Assert.Equal(
            4,
            Charts
                .Density(Line.Run(0.5, 1.5), ReferenceSolutions.StickyParticles(Line), 0.5, 1.5)
                .Json()["data"]!
                .AsArray()
                .Count
        );

    [Fact]
    public void AReferenceOfAnotherDimensionIsRefused()
    {
        ReferenceSolution onLine = ReferenceSolutions.Exact(Line);
        Assert.Contains(
            "exact.Dimension",
            Assert.ThrowsAny<ArgumentException>(() => Charts.Density(Disc, onLine)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "exact.Dimension",
            Assert.ThrowsAny<ArgumentException>(() => Charts.Trajectories(Disc, onLine)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void APlaneChartRefusesAnotherDimension() =>
        Assert.Contains(
            "2 for this chart",
            Assert.ThrowsAny<ArgumentException>(() => Charts.SpaceTime(Stopped)).Message,
            StringComparison.Ordinal
        );
}
