using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Model.Solving;

/// <summary>
/// The allowed layout that every solver starts from. Propagation nearly always finds one, or shows that there is none. Where
/// tight rules defeat it, the tree looks for one, since its fractional plans keep all rules at once.
/// </summary>
/// <param name="Layout">Null if none was found.</param>
/// <param name="Clash">Where it is proved that there is none: why.</param>
public sealed record FirstPlan(int[]? Layout, string? Clash)
{
    // A search that has met this many is lost under an early decision.
    private const int MostDeadEnds = 100;

    // Narrowing a clash takes dozens of trials. One that is not decided so soon keeps its rules.
    private const int DeadEndsPerTrial = 10;
    private const int RoundsPerTrial = 50;

    /// <param name="run">The run.</param>
    /// <param name="known">An allowed layout to fall back on, if there is one.</param>
    internal static FirstPlan Find(MarketRun run, int[]? known)
    {
        // Even a run without any time may use its overrun to find a plan.
        var search = new Feasibility(run.Market.Rules, () => run.IsOverdue)
        {
            MostDeadEnds =
                known is not null ? 0
                : IProver.Installed is null ? int.MaxValue
                : MostDeadEnds,
        };
        if ((search.Smallest() ?? known) is { } layout)
        {
            return new FirstPlan(layout, null);
        }

        if (!search.WasStopped)
        {
            return new FirstPlan(null, search.Clash);
        }

        var (found, isImpossible) = run.ShouldStop ? (null, false) : ByTree(run, run.Market.Rules, int.MaxValue);
        return new FirstPlan(
            found,
            isImpossible
                ? ClashingRules.Describe(run.Market.Rules, some => AllowsNone(run, some), () => run.ShouldStop)
                : null
        );
    }

    /// <summary>An incumbent for a tree that knows no plan. It earns less than any plan can.</summary>
    public static ScoredLayout StandIn(Market market) => new(market.Rules.Today(), -1 - 2 * MostCost(market));

    private static bool AllowsNone(MarketRun run, PlanRules rules)
    {
        var search = new Feasibility(rules, () => run.ShouldStop) { MostDeadEnds = DeadEndsPerTrial };
        return !run.ShouldStop
            && search.Smallest() is null
            && (!search.WasStopped || ByTree(run, rules, RoundsPerTrial).IsImpossible);
    }

    // A layout is allowed exactly if it is at its least sizes.
    private static (int[]? Layout, bool IsImpossible) ByTree(MarketRun run, PlanRules rules, int mostRounds)
    {
        var parts = run.Market.Instance.Parts with
        {
            Levels =
            [
                .. run.Market.Instance.Levels.Select(level =>
                    level with
                    {
                        MaxAttractiveness = level.MinAttractiveness,
                    }
                ),
            ],
            Reaction = null,
            IsDerived = true,
        };
        var own = run.Within(run.Market.With(parts, threads: 1, rules));
        var standIn = StandIn(own.Market);
        var incumbent = new Incumbent(new Objective(own.Scale, gap: 0), standIn);
        var isImpossible = IProver.Installed?.ProvesNoBetterPlan(own, incumbent, mostRounds) == true;
        return (ReferenceEquals(incumbent.Plan, standIn) ? null : incumbent.Layout, isImpossible);
    }

    private static double MostCost(Market market) =>
        market.Instance.Sites.Sum(site => site.ClosingCost)
        + Enumerable
            .Range(0, market.Columns.Count)
            .Select(number => market.Columns[number])
            .Sum(column => market.Cost(column.Site, column.Level, market.Sizes.Least(column.Site, column.Level)));
}
