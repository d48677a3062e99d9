using MathNet.Numerics;

namespace BlobNotebooks.Tests;

public class MollifierTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    [InlineData(3.1)]
    public void OfOrderGivesThePapersThree(double r)
    {
        static double Fourth(double x) =>
            (4 * Math.Exp(-x * x) / 3 - Math.Exp(-x * x / 4) / 6) / Math.Sqrt(Math.PI);
        Check.Close(Fourth(r), Mollifiers.OfOrder(4).Value(r, 1), 1e-14);
        Check.Close(
            16 * Fourth(r) / 15 - Fourth(r / 2) / 30,
            Mollifiers.OfOrder(6).Value(r, 1),
            1e-14
        );
        Check.Close(
            (2 * Math.Exp(-r * r) - Math.Exp(-r * r / 2) / 2) / Math.PI,
            Mollifiers.OfOrder(4).Value(r, 2),
            1e-14
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void MomentsVanishExactlyBelowTheOrder(int d)
    {
        Mollifier cap = Mollifiers.Custom(d, r => Math.Pow(1 - r * r, 3), radius: 1);
        Mollifier[] all =
        [
            Mollifiers.Gaussian(),
            Mollifiers.OfOrder(8),
            Mollifiers.BealeMajda(4),
            Mollifiers.BealeMajda(8),
            Mollifiers.BealeMajda(4).RaiseOrder(),
            cap,
            cap.RaiseOrder().RaiseOrder(),
        ];
        Assert.Equal([2, 8, 4, 8, 6, 2, 6], all.Select(mollifier => mollifier.Order));
        foreach (Mollifier mollifier in all)
        {
            double Moment(int k) =>
                Geometry.SphereArea(d)
                * Enumerable
                    .Range(0, 800)
                    .Sum(panel =>
                        Integrate.GaussLegendre(
                            r => Math.Pow(r, k + d - 1) * mollifier.Value(r, d),
                            panel / 10.0,
                            (panel + 1) / 10.0,
                            16
                        )
                    );
            Check.Close(1, Moment(0), 1e-7);
            for (int k = 2; k < mollifier.Order; k += 2)
                Assert.Equal(0, Moment(k), 1e-7);
            Check.Close(Moment(mollifier.Order), mollifier.Moment(mollifier.Order, d), 1e-5);
            Assert.True(Math.Abs(Moment(mollifier.Order)) > 0.01);
        }
    }

    [Fact]
    public void ACustomMollifiersMassAndOrderAreMeasured()
    {
        static double Profile(double r) => 7 * (2 - r * r) * Math.Exp(-r * r);
        Mollifier plane = Mollifiers.Custom(2, Profile);
        Assert.Equal(4, plane.Order);
        Assert.Equal(2, Mollifiers.Custom(3, Profile).Order);
        Check.Close(Mollifiers.BealeMajda(4).Value(0.6, 2), plane.Value(0.6, 2), 1e-13);
        Check.Close(0.5, Mollifiers.Custom(1, r => r < 1 ? 3 : 0).Value(0.2, 1), 1e-13);
    }

    [Fact]
    public void AnyEvenOrderWorks()
    {
        MollifiedKernel kernel = Kernels.Power(3).Mollify(Mollifiers.OfOrder(200), 0.01, 1);
        Check.Close(4, kernel.Derivative(2), 1e-12);
    }

    [Fact]
    public void BadMollifiersAreRefused()
    {
        Check.Refused(() => Mollifiers.OfOrder(3), "order is 3", "even");
        Check.Refused(() => Mollifiers.BealeMajda(0), "order is 0");
        Check.Refused(() => Mollifiers.Custom(1, r => 1 / (1 + r * r)), "decay");
        Check.Refused(() => Mollifiers.Custom(1, r => (1 - 2 * r * r) * Math.Exp(-r * r)), "mass");
        Check.Refused(() => Mollifiers.Custom(1, r => Math.Sqrt(1 - r * r)), "NaN");
        Check.Refused(
            () => Simulation.InDimension(2).WithMollifier(Mollifiers.Custom(1, r => 1 - r, 1)),
            "dimension is 2",
            "must be 1"
        );
        Check.Refused(
            () => Kernels.Power(3).Mollify(Mollifiers.Custom(1, _ => 1, 1), 0.1, 1),
            "discontinuous"
        );
    }
}
