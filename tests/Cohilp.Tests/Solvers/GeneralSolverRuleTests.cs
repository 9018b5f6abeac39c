namespace Cohilp.Tests;

/// <summary>A general solver's tolerances never let a plan break a rule, and never cost the optimum.</summary>
public sealed class GeneralSolverRuleTests
{
    private static readonly ISolver[] Solvers = [new SbbSolver(), new ScipSolver()];

    private static readonly InstanceParts Street = new(
        [
            new Level(1, 0)
            {
                MinAttractiveness = 5,
                MaxAttractiveness = 5,
                Investment = 2e6,
            },
        ],
        [.. Enumerable.Range(0, 6).Select(n => new Customer($"c{n}", new Point(9 * n, 0), [30 + n]))]
    )
    {
        Competitors = [new Competitor("rival", new Point(20, 4), 1, 12)],
    };

    [Theory]
    [InlineData(5_999_999.5, 2)]
    [InlineData(1_999_999.9, 0)]
    [InlineData(1e-20, 0)]
    [InlineData(0, 0)]
    public void ABudgetThatFallsJustShortOrIsNothingIsKept(double budget, int stores) =>
        ProveTheOptimum(Street with { Budget = budget }, stores);

    [Theory]
    [InlineData(1, null, 0.9)]
    [InlineData(-1, -0.9, null)]
    public void ARuleThatThreeStoresBreakByAHairIsKept(int sign, double? min, double? max)
    {
        var weights = Street.Customers.ToImmutableDictionary(customer => customer.Id, _ => sign * 0.30000001);
        ProveTheOptimum(
            Street with
            {
                StoreRules =
                [
                    new StoreRule("staff")
                    {
                        Weights = weights,
                        Min = min,
                        Max = max,
                    },
                ],
            },
            2
        );
    }

    [Fact]
    public void DrawnMarketsGetHonestResults() => Check.Seeds(Check.Cases / 2, seed =>
        {
            var market = new Instance(
                DrawnMarkets.Draw(seed, mostPlans: 40, mostCustomers: 4).Parts with
                {
                    Reaction = null,
                }
            );

            // The algebraic model refuses some limits on loss, and a steep decay gives it coefficients that SCIP refuses.
            if (market.MaxLoss is null && market.Decay.Exponent < 10)
            {
                var result = Solvers[seed % 2]
                    .Solve(
                        market,
                        new SolveOptions
                        {
                            Gap = 1e-4,
                            Threads = 1,
                            TimeLimit = TimeSpan.FromSeconds(20),
                        }
                    );
                Check.Honest(market, PlainModel.BruteForce(market), result, 1e-4, 1e-6);
            }
        });

    private static void ProveTheOptimum(InstanceParts parts, int stores) => Check.Each(Solvers, solver =>
        {
            var market = new Instance(parts);
            var result = solver.Solve(market);
            Assert.Equal((SolveStatus.Optimal, stores), (result.Status, result.Best?.Facilities.Length));
            Check.Close(PlainModel.BruteForce(market), result.Profit);
        });
}
