namespace BlobNotebooks;

/// <summary>The largest value of a density, which sets the time of blow-up.</summary>
internal static class Peaks
{
    private const int BlocksPerAxis = 16;
    private const int Climbs = 32;

    // A climb ends when its reach is this share of the box, or is near the rounding of its place.
    private const double FinestReach = 1e-10;
    private const double PlaceRounding = 1e-14;

    // Between the two sides of a jump lies a piece below this share of its radius. It holds only a
    // few doubles, and the indices of a scan of it would overflow.
    private const double Sliver = 1e-15;

    // Each step of a climb looks at a grid this many times finer than its reach.
    private const int Zoom = 4;

    public static double Of(InitialDensity density, int dimension)
    {
        if (density.AsRadial(dimension) is not { } form)
            return density.Support(dimension).Max(box => Within(box, x => density.At(x)));

        IEnumerable<SupportBox> pieces = form
            .Breaks.Prepend(0)
            .Zip(form.Breaks, (inner, outer) => new SupportBox([inner], [outer]))
            .Where(piece => piece.High[0] > piece.Low[0]);
        return pieces.Max(piece => OfPiece(piece, form.Profile));
    }

    private static double OfPiece(SupportBox piece, Func<double, double> profile)
    {
        double inner = piece.Low[0];
        double outer = piece.High[0];
        if (outer - inner < Sliver * outer)
            return Math.Max(profile(inner), profile(outer));
        return Within(piece, x => profile(Math.Abs(x[0])));
    }

    // The best sample of a scan need not lie on the highest peak, so the best of many blocks are
    // each followed uphill.
    private static double Within(SupportBox box, Func<double[], double> density)
    {
        double width = box.Low.Zip(box.High, (low, high) => high - low).Max();
        int samplesPerAxis = box.Low.Length switch
        {
            1 => 8192,
            2 => 512,
            _ => 64,
        };
        double spacing = width / samplesPerAxis;
        var best = new Dictionary<int, Sample>();
        Lattice.Visit([box], spacing, 0, (_, x) =>
        {
            int block = BlockOf(x, box, width);
            double value = density(x);
            if (value > best.GetValueOrDefault(block).Value)
                best[block] = new(value, [.. x]);
        });

        IEnumerable<Sample> starts = best
            .Values.OrderByDescending(start => start.Value)
            .Take(Climbs);
        return starts.Select(start => Climb(density, start, spacing, width)).DefaultIfEmpty().Max();
    }

    private static int BlockOf(double[] x, SupportBox box, double width)
    {
        int block = 0;
        for (int axis = 0; axis < x.Length; axis++)
        {
            int along = (int)((x[axis] - box.Low[axis]) / width * BlocksPerAxis);
            block = block * (BlocksPerAxis + 1) + along;
        }

        return block;
    }

    private static double Climb(
        Func<double[], double> density,
        Sample top,
        double reach,
        double width
    )
    {
        while (reach > FinestReach * width + PlaceRounding * Geometry.Length(top.Place))
        {
            double[] low = [.. top.Place.Select(x => x - reach)];
            double[] high = [.. top.Place.Select(x => x + reach)];
            Lattice.Visit([new SupportBox(low, high)], reach / Zoom, 0, (_, x) =>
            {
                double value = density(x);
                if (value > top.Value)
                    top = new(value, [.. x]);
            });
            reach /= Zoom;
        }

        return top.Value;
    }

    private readonly record struct Sample(double Value, double[] Place);
}
