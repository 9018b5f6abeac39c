using Cohilp.Auto;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Model.Constraints;

namespace Cohilp.Tests;

/// <summary>Small markets at the edges of the proofs, with values that can be worked out by hand.</summary>
public sealed class ProofEdgeTests : Workspace
{
    private static readonly Level OfSizeOne = new(0, 0) { MinAttractiveness = 1, MaxAttractiveness = 1 };

    [Fact]
    public void TheCutOfALossLimitLetsEveryPlanThroughThatClosesItsStore()
    {
        // The near site takes the whole customer from today's store, so what is left for another to take is next to 0.
        var market = new Instance(
            new InstanceParts([OfSizeOne], [new Customer("a", new Point(0, 0), [10])])
            {
                Sites =
                [
                    new Site("today", new Point(5, 0)) { Open = 1, MayClose = true },
                    new Site("near", new Point(1, 0)),
                    new Site("other", new Point(2, 0)),
                ],
                Competitors = [new Competitor("rival", new Point(3, 0), 1, 1)],
                MaxLoss = 0.5,
            }
        );
        var rules = Trees.Run(market).Market.Rules;
        var domain = rules.RootDomain();
        domain.Decide(1, Decision.Open);
        var cuts = new Cut?[rules.Rows.Length];
        rules.Separate(new CutRequest(domain, [1, 1, 1], [2, 0], 1, () => { }), cuts);
        var cut = Assert.Single(cuts.OfType<Cut>());
        Check.AtMost(cut.Most, cut.Coefficients[2], "without today's store");
        Check.AtLeast(cut.Most + 1, cut.Coefficients[0], "with it");
    }

    [Theory]
    [InlineData(DecayFunction.Exponential, 2, false)]
    [InlineData(DecayFunction.Exponential, 2, true)]
    [InlineData(DecayFunction.Power, 200, false)]
    [InlineData(DecayFunction.Power, 200, true)]
    public void ARivalWhosePullUnderflowsIsBeatenByAnySizeButNotByNone(
        DecayFunction function,
        double exponent,
        bool isHuff
    )
    {
        var market = new Instance(
            new InstanceParts([new Level(4, 1)], [new Customer("a", new Point(0, 0), [30])])
            {
                Competitors = [new Competitor("far", new Point(9000, 0), 1, 5)],
                Decay = new Decay(function, exponent),
                Choice = isHuff ? ChoiceRule.Huff : new ChoiceRule(),
            }
        );
        var (result, certificate) = Certified.Solve(market);
        var found = Certified.Verify(market, certificate);
        Assert.True(found.IsOptimal(), $"{found}");
        Check.Close(26, found.Profit);
        Check.Close(26, result.Profit);
        Check.Close(-4, new Evaluator(market).Evaluate(new Plan([new Facility("a", 1) { Attractiveness = 0 }])).Profit);
    }

    [Fact]
    public void AMixtureIsRefusedWhereOurStorePushesARivalOut()
    {
        // Our store is nearer than the rival and so wins all 80. Scored beside the rival, it would win only 64.
        var market = new Instance(
            new InstanceParts([OfSizeOne], [new Customer("a", new Point(0, 0), [80])])
            {
                Competitors = [new Competitor("rival", new Point(1, 0), 1, 1)],
                Choice = new ChoiceRule { Together = 1 },
            }
        );
        var head = new CertificateBytes().Whole(1, 1, 1, 0, 0);
        var mixture = head.Whole((int)StepKind.Mixture, 0, 1).List().Whole(1).List().Numbers(1, 0).List().List();
        var certificate = mixture.Whole((int)StepKind.End, 0).Packed;
        Check.Refused(() => Certified.Verify(market, certificate), "a mixture of replies", "push");
        Check.Close(
            64,
            Certified.Verify(new Instance(market.Parts with { Choice = new ChoiceRule() }), certificate).Bound
        );
    }

    [Fact]
    public void RulesThatNoSearchCanSettleEndWithTheRunAndDoNotHoldUpACheck()
    {
        // Even weights never add up to an odd number, which neither propagation nor a linear bound sees.
        var random = RandomInstances.Seeded(5);
        var parts = InstanceGenerator.Market(new MarketDesign(80)).Parts;
        StoreRule Equality(int number) =>
            new($"rule {number}")
            {
                Weights = new Instance(parts).Sites.ToImmutableDictionary(
                    site => site.Id,
                    _ => 2.0 * random.Next(1, 60)
                ),
                Min = 2001,
                Max = 2001,
            };

        var market = new Instance(parts with { StoreRules = [.. Enumerable.Range(0, 400).Select(Equality)] });
        Check.Each<ISolver>([new AutoSolver(), new SearchSolver()], solver =>
            Assert.Equal(SolveStatus.Unknown, solver.Solve(market, cancellation: new CancellationToken(true)).Status)
        );
        var few = new Instance(parts with { StoreRules = market.StoreRules[..3] });
        Assert.Equal(0, Cli("check", Put("market.json", few)).Code);
    }
}
