namespace BlobNotebooks;

/// <summary>
/// The explicit Runge-Kutta method of order 8 by Dormand and Prince, with error estimates of orders
/// 5 and 3 (Hairer, Nørsett and Wanner's DOP853). MathNet has only fixed steps.
/// </summary>
internal sealed class DormandPrince(IOdeSystem system, double tolerance)
    : ExplicitRungeKutta(system, Tableau)
{
    public const int Stages = 12;

    // csharpier-ignore
    private static readonly double[][] Tableau =
    [
        [0.05260015195876773],
        [0.0197250569845379, 0.0591751709536137],
        [0.02958758547680685, 0, 0.08876275643042054],
        [0.2413651341592667, 0, -0.8845494793282861, 0.924834003261792],
        [0.037037037037037035, 0, 0, 0.17082860872947386, 0.12546768756682242],
        [0.037109375, 0, 0, 0.17025221101954405, 0.06021653898045596, -0.017578125],
        [0.03709200011850479, 0, 0, 0.17038392571223998, 0.10726203044637328,
         -0.015319437748624402, 0.008273789163814023],
        [0.6241109587160757, 0, 0, -3.3608926294469414, -0.868219346841726, 27.59209969944671,
         20.154067550477894, -43.48988418106996],
        [0.47766253643826434, 0, 0, -2.4881146199716677, -0.590290826836843, 21.230051448181193,
         15.279233632882423, -33.28821096898486, -0.020331201708508627],
        [-0.9371424300859873, 0, 0, 5.186372428844064, 1.0914373489967295, -8.149787010746927,
         -18.52006565999696, 22.739487099350505, 2.4936055526796523, -3.0467644718982196],
        [2.273310147516538, 0, 0, -10.53449546673725, -2.0008720582248625, -17.9589318631188,
         27.94888452941996, -2.8589982771350235, -8.87285693353063, 12.360567175794303,
         0.6433927460157636],
        [0.054293734116568765, 0, 0, 0, 0, 4.450312892752409, 1.8915178993145003,
         -5.801203960010585, 0.3111643669578199, -0.1521609496625161, 0.20136540080403034,
         0.04471061572777259],
    ];

    // csharpier-ignore
    private static readonly double[] FifthOrderError =
        [0.01312004499419488, 0, 0, 0, 0, -1.2251564463762044, -0.4957589496572502,
         1.6643771824549864, -0.35032884874997366, 0.3341791187130175, 0.08192320648511571,
         -0.022355307863886294];

    // csharpier-ignore
    private static readonly double[] ThirdOrderError =
        [-0.18980075407240762, 0, 0, 0, 0, 4.450312892752409, 1.8915178993145003,
         -5.801203960010585, -0.4226823213237919, -0.1521609496625161, 0.20136540080403034,
         0.02265179219836082];

    public override int Order => 8;

    public override int ErrorOrder => 8;

    /// <summary>
    /// The last accepted step times the largest rate of decay. Stability holds it below about 6.
    /// </summary>
    public double Stiffness { get; private set; }

    public override double Attempt(OdePoint from, double step, OdePoint to)
    {
        Advance(from, step, to);

        // The authors' blend of the two estimates, which is of order 8.
        double fifth = Size(FifthOrderError);
        double third = Size(ThirdOrderError);
        double blend = Math.Sqrt(fifth * fifth + 0.01 * third * third);
        bool isLostInUnderflow = fifth == 0 || blend == 0;
        double error = isLostInUnderflow ? 0 : fifth * fifth / blend;
        if (!(error <= 1))
            return error;

        // The last stage and the result stand at the same time, so their rates differ by the
        // Jacobian.
        System.Rate(to.Time, to.State, to.Rate);
        double distance = CoupledDistance(to.State, Stage);
        Stiffness = distance > 0 ? step * CoupledDistance(to.Rate, Slopes[^1]) / distance : 0;
        return error;

        double Size(double[] weights)
        {
            // The second slope has no weight in the result or the estimates, so its array is free.
            double[] estimate = Combine(null, weights, step, Slopes[1]);
            return ScaledSize(estimate, from.State, to.State, tolerance);
        }
    }

    private double CoupledDistance(double[] a, double[] b) =>
        Geometry.Distance(a.AsSpan(0, System.CoupledSize), b.AsSpan(0, System.CoupledSize));
}
