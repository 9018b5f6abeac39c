using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Enumeration;

/// <summary>Counts allowed layouts without visiting them, by tallying how many reach each vector of counts.</summary>
internal static class PlanCount
{
    private const int Bits = 16;
    private const long MostSteps = 2_000_000;

    /// <summary>
    /// The base-10 logarithm of the count. If tallying would be slow, an upper estimate that ignores count limits.
    /// </summary>
    public static (double Log10, bool Exact) Log10(Market market, int mostFacilities)
    {
        var rules = market.Rules;
        mostFacilities = Math.Min(mostFacilities, rules.MostStores);

        // The tally knows only of the counts, and of rows that limit all the stores that a plan may add.
        var free = rules.Sites.AllowedColumns.Count(column => rules.IsFree(column.Site));
        var isExact =
            rules.Nonlinear.Length == 0
            && rules
                .Rows.Skip(market.Levels)
                .All(row =>
                    row is { Least: <= 0, PerSize: null }
                    && row.Columns.Length == free
                    && row.Coefficients.All(weight => weight == 1)
                );
        int[] levels = [.. Enumerable.Range(0, market.Levels)];

        // A place's blueprints exclude each other, so together they are like one site that may have a level in several ways.
        var places = Array.ConvertAll(rules.Sites.Places, sites =>
            (
                IsFree: rules.IsFree(sites[0]),
                Levels: sites.SelectMany(site => levels.Where(level => rules.Allows(site, level))).ToArray()
            )
        );
        var unlimited = places.Sum(place => Math.Log10(place.Levels.Length + (place.IsFree ? 1 : 0)));
        if (
            mostFacilities >= market.SiteCount
            && levels.All(level => rules.Counts.Least[level] == 0 && rules.Counts.Most[level] == market.SiteCount)
        )
        {
            return (unlimited, isExact);
        }

        static int Count(ulong counts, int level) => (int)(counts >> Bits * level) & (1 << Bits) - 1;
        var ways = new Dictionary<ulong, double> { [0] = 1 };
        var steps = 0L;
        foreach (var place in places)
        {
            if ((steps += ways.Count) > MostSteps)
            {
                return (unlimited, false);
            }

            var next = place.IsFree ? new Dictionary<ulong, double>(ways) : [];
            foreach (
                var (counts, number) in ways.Where(state =>
                    levels.Sum(level => Count(state.Key, level)) < mostFacilities
                )
            )
            {
                foreach (var level in place.Levels.Where(level => Count(counts, level) < rules.Counts.Most[level]))
                {
                    var more = counts + (1UL << Bits * level);
                    next[more] = next.GetValueOrDefault(more) + number;
                }
            }

            ways = next;
        }

        var total = ways.Where(state => levels.All(level => Count(state.Key, level) >= rules.Counts.Least[level]))
            .Sum(state => state.Value);
        return double.IsFinite(total) ? (Math.Log10(total), isExact) : (unlimited, false);
    }
}
