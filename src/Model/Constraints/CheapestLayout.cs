namespace Cohilp.Model.Constraints;

/// <summary>
/// The layout that meets every level's minOpen for the least activity of a row. That is an assignment problem, solved by
/// adding one store at a time along the cheapest chain: take a closed site, and pass sites on from level to level.
/// </summary>
internal sealed class CheapestLayout(PlanRules rules, int row)
{
    private readonly int[] _layout = rules.Sites.Required();
    private readonly int _levels = rules.Counts.Least.Length;

    /// <summary>For rules whose counts can be met.</summary>
    public int[] Find()
    {
        for (var level = 0; level < _levels; level++)
        {
            for (var count = _layout.AsSpan().Count(level); count < rules.Counts.Least[level]; count++)
            {
                foreach (var change in CheapestChain(CheapestChanges(), level, visited: 1 << level).Changes)
                {
                    _layout[change.Site] = change.Level;
                }
            }
        }

        return _layout;
    }

    // By the level that a site has (closed first) and the level that it would get: the cheapest such change.
    private (double Cost, int Site)?[,] CheapestChanges()
    {
        var cheapest = new (double Cost, int Site)?[_levels + 1, _levels];
        foreach (var site in Enumerable.Range(0, _layout.Length).Where(rules.IsFree))
        {
            var from = _layout[site];
            var paid = from == Layouts.Closed ? 0 : Cost(site, from);
            for (var to = 0; to < _levels; to++)
            {
                var cost = Cost(site, to) - paid;
                if (rules.Allows(site, to) && !(cheapest[from + 1, to]?.Cost <= cost))
                {
                    cheapest[from + 1, to] = (cost, site);
                }
            }
        }

        return cheapest;
    }

    // With at most four levels, every chain can be tried.
    private (double Cost, Column[] Changes) CheapestChain((double Cost, int Site)?[,] changes, int to, int visited)
    {
        (double Cost, Column[] Changes) best = (double.PositiveInfinity, []);
        for (var from = Layouts.Closed; from < _levels; from++)
        {
            var isVisited = from != Layouts.Closed && (visited >> from & 1) != 0;
            if (isVisited || changes[from + 1, to] is not { } change)
            {
                continue;
            }

            var before = from == Layouts.Closed ? (0, []) : CheapestChain(changes, from, visited | 1 << from);
            if (before.Cost + change.Cost < best.Cost)
            {
                best = (before.Cost + change.Cost, [.. before.Changes, new Column(change.Site, to)]);
            }
        }

        return best;
    }

    private double Cost(int site, int level)
    {
        var cost = 0.0;
        foreach (var entry in rules.RowsOf(rules.Sites.Columns.Of(site, level)))
        {
            cost += entry.Row == row ? entry.Coefficient : 0;
        }

        return cost;
    }
}
