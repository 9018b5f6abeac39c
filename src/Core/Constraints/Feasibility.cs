namespace Cohilp.Core.Constraints;

/// <summary>Finds a small allowed layout, or proves that there is none and says why.</summary>
/// <param name="rules">The rules.</param>
/// <param name="checkStop">Is called now and then during a long search, and may throw.</param>
internal sealed class Feasibility(PlanRules rules, Action? checkStop = null)
{
    /// <summary>Once a search has found no layout: which limits clash, with the numbers.</summary>
    public string? Clash { get; private set; }

    public int[]? Smallest() => Smallest([.. Enumerable.Range(0, rules.Sites.Columns.Sites)]);

    /// <summary>Prefers the sites that come first in an order.</summary>
    public int[]? Smallest(int[] siteOrder)
    {
        if (rules.Counts.Fill(siteOrder, rules.Counts.Least) is not { } filled)
        {
            Clash = rules.Counts.FindClash();
            return null;
        }

        if (rules.Allows(filled))
        {
            return filled;
        }

        // The counts and one more row are an assignment problem, which a search by propagation could take long over.
        foreach (
            var (number, row) in rules
                .Rows.Index()
                .Where(row => row.Item.IsPacking && row.Item.Activity(filled) > row.Item.Most)
        )
        {
            var cheapest = new CheapestLayout(rules, number).Find();
            if (row.Activity(cheapest) > row.Most)
            {
                var owner = rules.Constraints.First(constraint => constraint.Rows.Contains(row));
                Clash = $"the levels' minOpen takes {owner.Describe(row.Activity(cheapest))}, but {owner.Description}";
                return null;
            }

            if (rules.Allows(cheapest))
            {
                return cheapest;
            }
        }

        var found = Search(siteOrder);
        Clash = found is null
            ? $"these cannot all hold: {string.Join("; ", rules.Constraints.Select(rule => rule.Description))}"
            : null;
        return found;
    }

    /// <summary>A layout with at least these counts, if filling them in the given order makes an allowed one.</summary>
    public int[]? WithCounts(int[] siteOrder, int[] counts)
    {
        if (counts.Zip(rules.Counts.Least).All(count => count.First <= count.Second))
        {
            return Smallest(siteOrder);
        }

        return rules.Counts.Fill(siteOrder, counts) is { } layout && rules.Allows(layout) ? layout : null;
    }

    // Depth first: a column that helps a broken row is opened, and on the way back closed.
    private int[]? Search(int[] siteOrder)
    {
        var rank = new int[siteOrder.Length];
        foreach (var (place, site) in siteOrder.Index())
        {
            rank[site] = place;
        }

        var open = new Stack<Domain>([rules.RootDomain()]);
        while (open.TryPop(out var domain))
        {
            checkStop?.Invoke();
            if (!rules.Propagate(domain))
            {
                continue;
            }

            var layout = domain.Layout();
            if (rules.Allows(layout))
            {
                return layout;
            }

            if (Helpful(domain, layout).OrderBy(column => rank[column.Site]).Take(1).ToArray() is [var helpful])
            {
                var with = domain.Copy();
                with.Decide(domain.Numbers.Of(helpful), Decision.Open);
                domain.Decide(domain.Numbers.Of(helpful), Decision.Closed);
                open.Push(domain);
                open.Push(with);
            }
        }

        return null;
    }

    // The free columns that move a broken row toward its range. Where only a check beyond the rows fails, any may help.
    private IEnumerable<Column> Helpful(Domain domain, int[] layout)
    {
        var broken = Array.Find(rules.Rows, row => !row.Allows(row.Activity(layout)));
        var sign = broken?.Activity(layout) < broken?.Least ? 1 : -1;
        var columns = broken?.Columns.Where((_, n) => sign * broken.Coefficients[n] > 0) ?? rules.Sites.AllowedColumns;
        return columns.Where(column => domain[column] == Decision.Free);
    }
}
