using System.Text.Json.Nodes;
using Plotly.NET;

namespace BlobNotebooks.Views.Tests;

public class DensityFieldTests
{
    private static readonly Simulation Plane = Samples
        .Contracting(2, 0.04)
        .WithInitialDensity(Densities.Polynomial(4).Shifted(2, -1));

    private static readonly Snapshot Start = Plane.Run(0).Final;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheFieldIsTheDensityInItsPlace(bool hasMollifier)
    {
        // Two unlike bumps, so that a mirrored or transposed picture would fail.
        InitialDensity bumps = Densities.Polynomial(4) + Densities.Polynomial(4).Shifted(1, 0.3);
        Simulation simulation = Plane.WithInitialDensity(bumps);
        Snapshot start = (hasMollifier ? simulation : simulation.WithoutMollifier()).Run(0).Final;

        GenericChart chart = Charts.DensityField(start);

        Assert.All(Pixels(chart), p =>
            Assert.Equal(Bump(p.X, p.Y) + Bump(p.X - 1, p.Y - 0.3), p.Value, 0.01)
        );
        Assert.Equal(
            !hasMollifier,
            Remarks.Of(chart).Contains("particle method", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void OnALineItIsACurveWithTheExactDensity()
    {
        // With K = r²/2 and mass M, lengths shrink by e^(−Mt).
        Solution run = Samples
            .Contracting(1, 0.01)
            .WithInitialDensity(Densities.Polynomial(4))
            .Run(0.5);
        double growth = Math.Exp(0.5 * 256 / 315);

        JsonNode curve = Charts.DensityField(run.Final).Json()["data"]![0]!;

        Assert.All(curve["x"].Numbers().Zip(curve["y"].Numbers()), point =>
            Assert.Equal(growth * Bump(growth * point.First, 0), point.Second, 0.01)
        );
    }

    [Fact]
    public void ASliceGoesThroughTheCentreOfMassOrWhereItIsAsked()
    {
        Snapshot ball = Samples
            .Contracting(3, 0.1)
            .WithInitialDensity(Densities.Polynomial(4).Shifted(0, 1, 2))
            .Run(0)
            .Final;

        GenericChart central = Charts.DensityField(ball);
        GenericChart aside = Charts.DensityField(ball, slice: Slice.X(0.5));

        // Blobs as wide as these lower the peak by about 2%.
        Assert.All(Pixels(central), p => Assert.Equal(Bump(p.X, p.Y - 1), p.Value, 0.05));
        Assert.All(Pixels(aside), p => Assert.Equal(Bump(p.X - 1, p.Y - 2, 0.5), p.Value, 0.05));
        Assert.Contains("slice z = 2", Remarks.Of(central), StringComparison.Ordinal);
        Assert.Equal("<i>z</i>", (string?)aside.Json()["layout"]!["yaxis"]!["title"]!["text"]);
    }

    [Fact]
    public void BlobsNarrowerThanThePicturesCellsKeepTheirMass()
    {
        GenericChart chart = Charts.DensityField(Samples.Disc.Final, blobWidth: 1e-6);

        double cell = (double)chart.Json()["data"]![0]!["dx"]!;
        Assert.Equal(
            1,
            Pixels(chart).Sum(p => p.Value) * cell * cell / Samples.Disc.Final.TotalMass,
            0.01
        );
        Assert.Contains("single blobs", Remarks.Of(chart), StringComparison.Ordinal);
        Assert.Contains("negative values", Remarks.Of(chart), StringComparison.Ordinal);
        Assert.DoesNotMatch("single|negative", Remarks.Of(Charts.DensityField(Start)));
    }

    [Fact]
    public void LogarithmicColoursAreLabelledWithTheirDensities()
    {
        GenericChart chart = Charts.DensityField(Start, logarithmic: true, range: (1e-3, 10));

        JsonNode bar = chart.Json()["data"]![0]!["colorbar"]!;
        Assert.Equal([-3, -2, -1, 0, 1], bar["tickvals"].Numbers());
        Assert.Equal("10<sup>−3</sup>", (string?)bar["ticktext"]![0]);
        Assert.All(Pixels(chart), p =>
            Assert.Equal(Bump(p.X - 2, p.Y + 1), double.Exp10(p.Value), 0.01)
        );
    }

    [Fact]
    public void ALostRunIsGreyAndHasNoSayInACommonScale()
    {
        Solution stalled = Simulation
            .InDimension(2)
            .WithDiffusion(1)
            .WithInitialDensity(Densities.Gaussian(0.1))
            .WithSpacing(0.1)
            .WithTolerance(1e-3)
            .Run(5);
        GenericChart lost = Charts.DensityField(stalled.Final, range: (0, 100));

        JsonNode figure = Charts
            .Panels(2, ("", lost), ("", Charts.DensityField(Start)))
            .OnOneColourScale()
            .Json();

        Assert.Contains("not the solution", Remarks.Of(lost), StringComparison.Ordinal);
        Assert.Equal(Style.Guide, (string?)figure["data"]![0]!["colorscale"]![1]![1]);
        Assert.Equal(1, (double)figure["data"]![1]!["zmax"]!, 0.01);
        Assert.Contains(
            "not the solution",
            Remarks.Of(Charts.Streamlines(stalled.Final)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void PanelsOnOneScaleHaveOneBarAndTheHighestPeak()
    {
        GenericChart[] fields =
        [
            .. Samples.Disc.Snapshots.Select(snapshot => Charts.DensityField(snapshot)),
        ];

        JsonArray traces = Charts
            .Panels(3, fields.Select(field => ("", field)))
            .OnOneColourScale()
            .Json()["data"]!.AsArray();

        double peak = Pixels(fields[^1]).Max(p => p.Value);
        Assert.All(traces, trace => Assert.Equal(peak, (double)trace!["zmax"]!, 1e-3 * peak));
        Assert.Single(traces, trace => (bool)trace!["showscale"]!);
        Assert.True((double)fields[0].Json()["data"]![0]!["zmax"]! < peak / 2);
    }

    [Fact]
    public void WhatHasNoMeaningIsRefused()
    {
        Snapshot disc = Samples.Disc.Final;
        GenericChart mixed = Charts.Panels(
            2,
            ("", Charts.DensityField(disc)),
            ("", Charts.DensityField(disc, true))
        );
        Assert.All<Action>(
            [
                () => Charts.DensityField(disc, slice: Slice.Z()),
                () => Charts.DensityField(disc, logarithmic: true, range: (0, 1)),
                () => Charts.DensityField(disc, range: (1, 1)),
                () => Charts.DensityField(disc, blobWidth: 0),
                () => Slice.X(double.NaN),
                () => mixed.OnOneColourScale(),
                () => Charts.Positions(disc).OnOneColourScale(),
            ],
            call => Assert.ThrowsAny<ArgumentException>(call)
        );
    }

    [Fact]
    public void FieldsIgnoreTheCulture() =>
        Samples.AssertSameInEveryCulture(() =>
            ChartJson.Of(Charts.Streamlines(Samples.Disc.Final, overDensity: true, lines: 4))
        );

    private static double Bump(double x, double y, double z = 0) =>
        Math.Pow(Math.Max(0, 1 - x * x - y * y - z * z), 4);

    private static (double X, double Y, double Value)[] Pixels(GenericChart chart)
    {
        JsonNode field = chart.Json()["data"]![0]!;
        (double x0, double dx) = ((double)field["x0"]!, (double)field["dx"]!);
        (double y0, double dy) = ((double)field["y0"]!, (double)field["dy"]!);
        return
        [
            .. field["z"]!
                .AsArray()
                .SelectMany(
                    (row, j) =>
                        row.Numbers().Select((value, i) => (x0 + i * dx, y0 + j * dy, value))
                ),
        ];
    }
}
