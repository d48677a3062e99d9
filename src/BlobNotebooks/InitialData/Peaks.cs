namespace BlobNotebooks;

/// <summary>The largest value of a density, which sets the time of blow-up.</summary>
internal static class Peaks
{
    private const int BlocksPerAxis = 16;
    private const int Climbs = 32;

    public static double Of(InitialDensity density, int dimension) =>
        density.AsRadial(dimension) is { } form
            ? form
                .Breaks.Prepend(0)
                .Zip(form.Breaks)
                .Where(piece => piece.Second > piece.First)
                .Max(piece =>
                    Within(new([piece.First], [piece.Second]), x => form.Profile(Math.Abs(x[0])))
                )
            : density.Support(dimension).Max(box => Within(box, x => density.At(x)));

    // The best sample of a scan need not lie on the highest peak, so the best of many blocks are
    // each followed uphill.
    private static double Within(SupportBox box, Func<double[], double> density)
    {
        double width = box.Low.Zip(box.High, (low, high) => high - low).Max();
        int samples = box.Low.Length switch
        {
            1 => 8192,
            2 => 512,
            _ => 64,
        };
        var best = new Dictionary<int, (double Value, double[] Place)>();
        Lattice.Visit([box], width / samples, 0, (_, x) =>
        {
            int block = 0;
            for (int axis = 0; axis < x.Length; axis++)
            {
                block =
                    block * (BlocksPerAxis + 1)
                    + (int)((x[axis] - box.Low[axis]) / width * BlocksPerAxis);
            }

            if (density(x) is var here && here > best.GetValueOrDefault(block).Value)
                best[block] = (here, [.. x]);
        });
        return best
            .Values.OrderByDescending(start => start.Value)
            .Take(Climbs)
            .Select(Climb)
            .DefaultIfEmpty()
            .Max();

        double Climb((double Value, double[] Place) top)
        {
            for (
                double reach = width / samples;
                reach > 1e-10 * width + 1e-14 * Geometry.Length(top.Place);
                reach /= 4
            )
            {
                var around = new SupportBox(
                    [.. top.Place.Select(x => x - reach)],
                    [.. top.Place.Select(x => x + reach)]
                );
                Lattice.Visit([around], reach / 4, 0, (_, x) =>
                    top = density(x) is var here && here > top.Value ? (here, [.. x]) : top
                );
            }

            return top.Value;
        }
    }
}
