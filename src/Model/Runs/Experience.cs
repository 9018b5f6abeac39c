using System.ComponentModel;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Runs;

/// <summary>
/// What each run of the tree in a series on variants of one market leaves for the next. It holds only starting points, so it can
/// make a run quicker but never make its bound wrong.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Experience
{
    private Market? _market;

    /// <summary>The last run's best plan.</summary>
    public int[] Layout { get; private set; } = [];

    /// <summary>Its multipliers, which only the solver that left them understands.</summary>
    public object? Multipliers { get; set; }

    /// <summary>Whether the last run's market had the same columns and as many demands.</summary>
    public bool Suits(Market market) =>
        _market?.Columns == market.Columns && _market.Demand.Length == market.Demand.Length;

    /// <summary>Keeps the best plan of a run that has ended.</summary>
    public void Keep(Market market, int[] layout) => (_market, Layout) = (market, layout);

    /// <summary>An allowed layout with as much of the last plan as a variant's rules allow, or null if none is found at once.</summary>
    public int[]? LayoutFor(MarketRun run)
    {
        var rules = run.Market.Rules;
        if (!Suits(run.Market))
        {
            return null;
        }

        if (rules.Allows(Layout))
        {
            return Layout;
        }

        var domain = rules.RootDomain();
        int[] stores = [.. Layouts.OpenColumns(Layout).Select(run.Market.Columns.Of)];
        return rules.Propagate(domain)
            ? new Feasibility(rules, () => run.ShouldStop).Dive(domain, stores, stores.Length)
            : null;
    }
}
