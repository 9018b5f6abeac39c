using System.Numerics;
using Cohilp.Checker.Arithmetic;

namespace Cohilp.Tests;

/// <summary>The checker's intervals hold the true value, which is worked out here in whole numbers.</summary>
public sealed class IntervalTests
{
    // Every double that is used here is a whole number of these units.
    private const int Bits = 400;
    private static readonly BigInteger One = BigInteger.One << Bits;

    [Fact]
    public void SumsProductsQuotientsAndRootsAreRoundedOutwards() =>
        Check.Each(Enumerable.Range(0, 2000).Select(RandomInstances.Seeded), random =>
        {
            var a = Math.ScaleB(1 + random.NextDouble(), random.Next(-60, 60));
            var b = Math.ScaleB(1 + random.NextDouble(), random.Next(-60, 60));
            Holds(Exact(a) + Exact(b), (Interval)a + b);
            Holds(Exact(a) * Exact(b) / One, (Interval)a * b);
            Holds(Exact(a) * One / Exact(b), (Interval)a / b);
            Holds(BigInteger.Abs(Exact(a) - Exact(b)), Interval.Between(a, b));
            Holds(Exact(a) * One / (One + Exact(a)), ((Interval)a).Share());
            var root = ((Interval)a).Sqrt();
            Assert.InRange(Exact(a) * One, BigInteger.Pow(Exact(root.Low), 2), BigInteger.Pow(Exact(root.High), 2));
        });

    // This is the assumption about the platform that docs/certificates.md states.
    [Fact]
    public void ThePlatformsPowersExponentialsAndSinesAreCloseEnough() =>
        Check.Each(Enumerable.Range(0, 300).Select(RandomInstances.Seeded), random =>
        {
            var x = 40 * random.NextDouble();
            Holds(Series(Exact(x), n => 1), Interval.Exp(x, x));
            Holds(One * One / Series(Exact(x), n => 1), Interval.Exp(-x, -x));

            var (low, high) = ((Interval)x).Log();
            Assert.InRange(Exact(x), Series(Exact(low), n => 1), Series(Exact(high), n => 1));

            var power = ((Interval)x).Pow(2.5);
            Assert.InRange(
                BigInteger.Pow(Exact(x), 5) >> (3 * Bits),
                BigInteger.Pow(Exact(power.Low), 2),
                BigInteger.Pow(Exact(power.High), 2)
            );

            var sine = random.NextDouble();
            var angle = ((Interval)sine).Asin();
            Assert.InRange(Exact(sine), Sine(Exact(angle.Low)), Sine(Exact(angle.High)));

            // Near pi, adding its own sine triples the digits that are right.
            var pi = Enumerable.Range(0, 3).Aggregate(Exact(Math.PI), (near, _) => near + Sine(near));
            Holds(Sine(Exact(2 * x) * pi / One / 180), ((Interval)(2 * x)).SinOfDegrees());
        });

    private static BigInteger Exact(double value) => new(Math.ScaleB(value, Bits));

    private static void Holds(BigInteger exact, Interval interval)
    {
        Assert.InRange(exact, Exact(interval.Low), Exact(interval.High));
        Check.AtMost(1e-13 * interval.High, interval.High - interval.Low);
    }

    private static BigInteger Sine(BigInteger x) => Series(x, n => n % 2 * (2 - n % 4));

    // The sum of sign(n) * x^n / n!.
    private static BigInteger Series(BigInteger x, Func<int, int> sign)
    {
        var sum = BigInteger.Zero;
        var term = One;
        for (var n = 0; !term.IsZero; n++)
        {
            sum += sign(n) * term;
            term = term * x / One / (n + 1);
        }

        return sum;
    }
}
