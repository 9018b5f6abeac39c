namespace Cohilp.Tests;

/// <summary>Every rule meets every other, and every option of a run, and all that a run claims is held to brute force.</summary>
public sealed class RuleAndOptionTests
{
    private static readonly (string, string)[] Impossible =
    [
        ("auto", "bnb"),
        ("auto", "enumerate"),
        ("bnb", "enumerate"),
        ("a certificate", "enumerate"),
        ("a certificate", nameof(ModelRules.MaxLoss)),
        ("a pole", "a steep decay"),
        .. DrawnMarkets.OfOutlook.SelectMany(
            _ => new[] { ModelRules.Reaction, ModelRules.MaxLoss },
            (feature, rule) => (feature, $"{rule}")
        ),
    ];

    [Fact]
    public void EveryClaimOfARunHoldsUnderEveryPairOfRulesAndOptions()
    {
        var pairs = new PairCount();
        Check.Seeds(10 * Check.Cases, seed =>
        {
            var run = new DrawnRun(seed);
            CheckAnswers(run);
            Audit(run);

            // A market that allows no plan tests little of its other features.
            pairs.Add(run.Ranked.Length > 0 ? run.Features : []);
        });
        string[] features = [.. DrawnMarkets.Features, .. DrawnRun.AllOptions];
        pairs.AssertAllMet(features, features, Impossible);
    }

    private static void CheckAnswers(DrawnRun run)
    {
        using var certificate = run.Certifies ? new MemoryStream() : null;
        var result = run.Inquiry.Solve(run.Solver, run.Market, run.Options with { Certificate = certificate });
        CheckRank(run, run.Ranked, result, "the best plan");
        CheckAlternatives(run, result);
        foreach (var cost in result.RuleCosts?.Where(cost => cost.Without is not null) ?? [])
        {
            var lifted = DrawnMarkets.Ranked(Without(run.Market, cost.Rule));
            CheckRank(run, lifted, cost.Without!, $"without {cost.Rule}");
            CheckLoss(cost.Loss, lifted, run.Ranked, result);
        }

        foreach (var regret in result.Regrets ?? [])
        {
            var site = run.Market.Sites.Select(site => site.Id).ToList().IndexOf(regret.Site);
            var otherwise = Array.FindAll(run.Ranked, plan => plan.Levels[site] > 0 != regret.IsInPlan);
            CheckRank(run, otherwise, regret.Result, $"the regret of {regret.Site}");
            CheckLoss(regret.Loss, run.Ranked, otherwise, result);
        }

        if (certificate is not null)
        {
            var found = Certified.Verify(run.Market, certificate.ToArray());
            Certified.IsTrue(run.Market, found, run.Ranked.FirstOrDefault()?.Profit, "the certificate");
            Assert.True(
                result.Best is null ? found.IsInfeasible : found.IsOptimal(run.Options.Gap),
                $"{result}, but {found}"
            );
        }
    }

    private static void CheckAlternatives(DrawnRun run, SolveResult result)
    {
        if (run.Inquiry.Plans is not { } wanted || result.Best is null)
        {
            return;
        }

        SolveResult[] listed = [result, .. result.Alternatives!];
        Assert.Equal(
            Math.Min(wanted, run.Ranked.Length),
            listed
                .DistinctBy(plan => string.Join(' ', plan.Best!.Facilities.Select(store => store.ToFacility())))
                .Count()
        );
        foreach (var (rank, plan) in listed.Index())
        {
            var rest = Array.FindAll(run.Ranked, other => !listed[..rank].Any(better => other.Is(better.Best!)));
            CheckRank(run, rest, plan, $"rank {rank + 1}");
        }
    }

    // The result is proved, its plan is one of these and earns what it says, and none of them beats its bound.
    private static void CheckRank(DrawnRun run, PlainModel.Optimum[] ranked, SolveResult result, string what)
    {
        var expected = ranked.Length == 0 ? SolveStatus.Infeasible : SolveStatus.Optimal;
        Assert.True(result.Status == expected, $"{what}: {result}");
        if (ranked.Length > 0)
        {
            var own = Assert.Single(ranked, plan => plan.Is(result.Best!));
            Check.AtMost(
                Check.Slack(result, own.Profit, 1e-8),
                Math.Abs(own.Profit - result.Profit!.Value),
                $"{what}: {result}"
            );
            Check.Claims(result, ranked[0].Profit, run.Options.Gap);
        }
    }

    private static void CheckLoss(
        ProfitLoss? claimed,
        PlainModel.Optimum[] free,
        PlainModel.Optimum[] restricted,
        SolveResult result
    )
    {
        Assert.Equal(restricted.Length > 0, claimed is not null);
        if (claimed is { } loss)
        {
            var truth = free[0].Profit - restricted[0].Profit;
            var slack = Check.Slack(result, free[0].Profit, 1e-8) + Check.Slack(result, restricted[0].Profit, 1e-8);
            Check.AtMost(truth + slack, loss.AtLeast, "the least loss");
            Check.AtLeast(truth - slack, loss.AtMost, "the most loss");
        }
    }

    // The audit names the step that cuts a plan off, even where another plan happens to hide that from the result.
    private static void Audit(DrawnRun run)
    {
        foreach (var plan in run.Ranked.Take(3))
        {
            var solver = new BranchAndBoundSolver { Parameters = run.Parameters, Audit = plan.Plan };
            var result = solver.Solve(run.Market, run.Options with { Plans = run.Inquiry.Plans });
            CheckRank(run, run.Ranked, result, "the audited run");
        }
    }

    private static Instance Without(Instance market, string rule)
    {
        var parts = market.Parts;
        return new Instance(
            rule switch
            {
                "maxNew" => parts with { MaxNew = null },
                _ when rule.Split(" of year ") is [var key, var year] => parts.WithPhase(
                    int.Parse(year, CultureInfo.InvariantCulture),
                    phase => key == "budget" ? phase with { Budget = null } : phase with { MaxNew = null }
                ),
                "minNew" => parts with { MinNew = null },
                "budget" => parts with { Budget = null },
                "maxClosed" => parts with { MaxClosed = null },
                "spacing" => parts with { Spacing = null },
                "maxLoss" => parts with { MaxLoss = null },
                "the levels' minOpen and maxOpen" => parts with
                {
                    Levels = [.. parts.Levels.Select(level => level with { MinOpen = 0, MaxOpen = null })],
                },
                _ => parts with
                {
                    StoreRules = parts.StoreRules.Remove(parts.StoreRules.Single(own => own.Name == rule)),
                },
            }
        );
    }
}
