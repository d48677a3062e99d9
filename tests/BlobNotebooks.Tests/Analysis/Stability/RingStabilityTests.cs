namespace BlobNotebooks.Tests;

public class RingStabilityTests
{
    [Theory]
    [InlineData(4, 1.5, 12)]
    [InlineData(6, 1, 176)]
    [InlineData(3, 0.5, 40)]
    [InlineData(2, 0, 10)]
    public void TheRateIsThatOfTheParticlesOwnField(double a, double b, int count)
    {
        const double Step = 1e-6;
        VelocityField field = Simulation
            .InDimension(2)
            .WithKernel(Kernels.PowerLaw(a, b))
            .WithoutMollifier()
            .CreateField();

        // The outward speed of the particle on the x axis, which a zigzag moves outwards.
        double Speed(double radius, double zigzag)
        {
            int[] all = [.. Enumerable.Range(0, count)];
            double Radius(int j) => radius + (j % 2 == 0 ? zigzag : -zigzag);
            var ring = Particles.FromArrays(
                all.Select(_ => 1.0 / count),
                all.Select(j => Radius(j) * double.CosPi(2.0 * j / count)),
                all.Select(j => Radius(j) * double.SinPi(2.0 * j / count))
            );
            return field.Evaluate(ring).Velocity[0][0];
        }

        double steady = MathNet.Numerics.RootFinding.Brent.FindRoot(
            r => Speed(r, 0),
            0.3,
            1,
            1e-12
        );
        double expected = (Speed(steady, -Step) - Speed(steady, Step)) / (2 * Step);

        Check.Close(expected, RingStability.ZigzagDecayRate(a, b, count), 1e-5, scale: 1);
    }

    [Fact]
    public void AnOddCountAndAWrongOrderOfExponentsAreRefused()
    {
        Check.Refused(() => RingStability.ZigzagDecayRate(4, 1, 7), "count", "even");
        Check.Refused(() => RingStability.ZigzagDecayRate(1, 4, 8), "below a");
    }
}
