namespace Cohilp.Model.Constraints;

/// <summary>
/// Sees two kinds of clash between several rows, which propagation of one row at a time would find only after trying
/// every plan: more districts that need a store than the budget pays for, and more stores needed than the spacing has room for.
/// </summary>
internal static class Coverage
{
    private const double Rounding = 1e-9;

    /// <summary>False only if no plan of the domain meets the rows.</summary>
    /// <param name="rules">The rules.</param>
    /// <param name="domain">The plans.</param>
    /// <param name="shouldStop">Ends the search for a clash, which compares every pair of rows.</param>
    public static bool CanMeetMinima(PlanRules rules, Domain domain, Func<bool> shouldStop)
    {
        Remainder[] rows = [.. rules.Rows.Where(row => row.IsPacking).Select(row => Remainder.Of(row, domain))];
        Remainder[] needs = [.. rows.Where(row => row.Needed > 0).OrderBy(row => row.Terms.Count)];
        Remainder[] limits =
        [
            .. rows.Where(row => row.Room < row.Terms.Values.Sum())
                .OrderBy(row => (double)row.Fitting / row.Terms.Count),
        ];
        bool HasRoom(Remainder limit) => LeastUse(limit, needs) <= limit.Room + Rounding * Math.Abs(limit.Room);
        bool IsSupplied(Remainder need) => MostSupply(need, limits) >= need.Needed * (1 - Rounding);
        return needs.Length == 0
            || (
                limits.TakeWhile(_ => !shouldStop()).All(HasRoom) && needs.TakeWhile(_ => !shouldStop()).All(IsSupplied)
            );
    }

    // Needs that share no column are met by different stores, each at best by those that take the least room.
    private static double LeastUse(Remainder limit, Remainder[] needs)
    {
        var taken = new HashSet<Column>();
        var sum = 0.0;
        var largest = 0.0;
        bool CanAvoidLimit(Remainder need) =>
            need.Terms.Keys.Where(column => !limit.Terms.ContainsKey(column)).Skip(need.Stores - 1).Any();
        foreach (var need in needs.Where(need => !CanAvoidLimit(need)))
        {
            var use = need
                .Terms.Keys.Select(column => limit.Terms.GetValueOrDefault(column))
                .Order()
                .Take(need.Stores)
                .Sum();
            largest = Math.Max(largest, use);
            if (!taken.Overlaps(need.Terms.Keys))
            {
                taken.UnionWith(need.Terms.Keys);
                sum += use;
            }
        }

        return Math.Max(sum, largest);
    }

    // Each column is counted toward one limit, the tightest first, which lets only so many of its own open. The count
    // ends once it has enough.
    private static double MostSupply(Remainder need, Remainder[] limits)
    {
        var left = new Dictionary<Column, double>(need.Terms);
        var supply = 0.0;
        foreach (var limit in limits.TakeWhile(_ => supply < need.Needed))
        {
            Column[] shared = [.. limit.Terms.Keys.Where(left.ContainsKey)];
            if (shared.Length > limit.Fitting)
            {
                supply += shared.Select(column => left[column]).OrderDescending().Take(limit.Fitting).Sum();
                Array.ForEach(shared, column => left.Remove(column));
            }
        }

        return supply + left.Values.Sum();
    }

    /// <summary>What a domain leaves of a row without negative coefficients.</summary>
    /// <param name="Terms">Its free columns.</param>
    /// <param name="Needed">What they must add.</param>
    /// <param name="Room">What they may add.</param>
    private sealed record Remainder(Dictionary<Column, double> Terms, double Needed, double Room)
    {
        /// <summary>The fewest columns that add enough.</summary>
        public int Stores { get; } = CountWithin(Terms.Values.OrderDescending(), Needed * (1 - Rounding)) + 1;

        /// <summary>The most columns that have room.</summary>
        public int Fitting { get; } = CountWithin(Terms.Values.Order(), Room * (1 + Rounding));

        public static Remainder Of(LinearRow row, Domain domain)
        {
            var terms = row.Columns.Zip(row.Coefficients).ToLookup(term => domain[term.First]);
            var activity = terms[Decision.Open].Sum(term => term.Second);
            var margin = Support.Rounding.Margin * activity;
            return new Remainder(
                terms[Decision.Free].ToDictionary(),
                row.Least - activity - margin,
                row.Most - activity + margin
            );
        }

        private static int CountWithin(IEnumerable<double> values, double limit)
        {
            var sum = 0.0;
            return values.TakeWhile(value => (sum += value) <= limit).Count();
        }
    }
}
