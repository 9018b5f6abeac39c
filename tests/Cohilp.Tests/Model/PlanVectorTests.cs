using Cohilp.Model.Plans;

namespace Cohilp.Tests;

/// <summary>Plans as vectors, which heuristics in other languages use, are held to brute force under every rule.</summary>
public sealed class PlanVectorTests
{
    [Fact]
    public void AVectorScoresItsPlansProfitOrElseBreaksARule() => Check.Seeds(2 * Check.Cases, seed =>
        {
            var market = DrawnMarkets.Draw(seed + 39_000_000, mostCustomers: 8);
            var vectors = new PlanVectors(market);
            var allowed = Allowed(vectors);
            var random = RandomInstances.Seeded(seed);
            byte[] Drawn(int _) =>
                [
                    .. vectors.Entries.Select(_ =>
                        (byte)(random.Next(3) == 0 ? 1 + random.Next(market.Levels.Length) : 0)
                    ),
                ];
            byte[][] plans =
            [
                .. allowed.Keys.Take(100).Select(Convert.FromHexString),
                .. Enumerable.Range(0, 50).Select(Drawn),
            ];

            foreach (var (plan, profit) in plans.Zip(vectors.Score(plans, default)))
            {
                if (allowed.TryGetValue(Convert.ToHexString(plan), out var expected))
                {
                    AssertEarns(market, expected, profit);
                }
                else
                {
                    Assert.Equal(double.NegativeInfinity, profit);
                }
            }
        });

    [Fact]
    public void TheMovesLeadToEveryAllowedNeighbourAndToNoOther() => Check.Seeds(2 * Check.Cases, seed =>
        {
            var market = DrawnMarkets.Draw(seed + 39_500_000, mostCustomers: 8);
            var vectors = new PlanVectors(market);
            var allowed = Allowed(vectors);
            var random = RandomInstances.Seeded(seed);
            foreach (var start in allowed.Keys.OrderBy(_ => random.Next()).Take(2).Select(Convert.FromHexString))
            {
                var plan = vectors.Prepared.Begin(vectors.PlanOf(start));
                VectorMove[] moves = [.. vectors.Moves(plan, withSwaps: true)];
                Assert.Equal(
                    allowed.Keys.Where(other => IsOneMoveApart(start, Convert.FromHexString(other))).Order(),
                    moves.Select(move => After(start, move)).Order()
                );
                foreach (var move in moves.OrderBy(_ => random.Next()).Take(1))
                {
                    vectors.Apply(plan, move.Close, move.Open, move.Level);
                    Assert.Equal(After(start, move), Convert.ToHexString(vectors.VectorOf(plan)));
                    AssertEarns(market, allowed[After(start, move)], plan.Profit);
                }
            }
        });

    private static void AssertEarns(Instance market, double expected, double actual) =>
        Check.AtMost(
            1e-6 * (Math.Abs(expected) + 1e-3 * market.TotalDemand),
            Math.Abs(expected - actual),
            $"{actual} for {expected}"
        );

    // Every allowed plan's profit by brute force, under its vector as a text.
    private static Dictionary<string, double> Allowed(PlanVectors vectors)
    {
        string VectorOf(Plan plan)
        {
            var levels = new byte[vectors.Entries.Length];
            foreach (var store in plan.Facilities)
            {
                levels[vectors.Entries.IndexOf((store.Site, store.Design, store.Opens ?? 1))] = (byte)store.Level;
            }

            return Convert.ToHexString(levels);
        }

        return DrawnMarkets
            .Ranked(vectors.Prepared.Instance)
            .ToDictionary(plan => VectorOf(plan.Plan), plan => plan.Profit);
    }

    private static bool IsOneMoveApart(byte[] before, byte[] after)
    {
        var changed = before.Zip(after).Where(entry => entry.First != entry.Second).ToArray();
        return changed.Length > 0
            && changed.Count(entry => entry.First > 0) <= 1
            && changed.Count(entry => entry.Second > 0) <= 1;
    }

    private static string After(byte[] before, VectorMove move) =>
        Convert.ToHexString([
            .. before.Select(
                (level, entry) =>
                    (byte)(
                        entry == move.Open ? move.Level
                        : entry == move.Close ? 0
                        : level
                    )
            ),
        ]);
}
