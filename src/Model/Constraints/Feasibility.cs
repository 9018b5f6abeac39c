using System.Diagnostics;

namespace Cohilp.Model.Constraints;

/// <summary>Finds an allowed layout that changes little of today's, or proves that there is none and says why.</summary>
/// <param name="rules">The rules.</param>
/// <param name="shouldStop">Ends the search, which could otherwise take for ever.</param>
public sealed class Feasibility(PlanRules rules, Func<bool> shouldStop)
{
    // A plan that keeps every store is only the better start, so it is not looked for long.
    private const int DeadEndsWithToday = 20;

    private const int DeadEndsOfDive = 2;

    // The numbers behind a clash, where a count has shown it.
    private string? _reason;

    /// <summary>A search gives up after so many.</summary>
    public long MostDeadEnds { get; init; } = long.MaxValue;

    /// <summary>Whether the last search was stopped or gave up, so that finding no layout proves nothing.</summary>
    internal bool WasStopped { get; private set; }

    /// <summary>Once a search has proved that there is no layout: which limits clash, with the numbers.</summary>
    internal string Clash => _reason ??= ClashingRules.Describe(rules, AllowsNone, shouldStop);

    /// <summary>A search for a caller without a time limit of its own, which gives up after two seconds.</summary>
    internal static Feasibility Brief(PlanRules rules)
    {
        var clock = Stopwatch.StartNew();
        return new Feasibility(rules, () => clock.Elapsed > TimeSpan.FromSeconds(2));
    }

    internal int[]? Smallest() => Smallest([.. Enumerable.Range(0, rules.Sites.Columns.Sites)]);

    /// <summary>Prefers the sites that come first in an order.</summary>
    internal int[]? Smallest(int[] siteOrder)
    {
        WasStopped = false;
        if (Filled(siteOrder, rules.Counts.Least) is { } fromToday)
        {
            return fromToday;
        }

        if (rules.Counts.Fill(rules.Sites.Required(), siteOrder, rules.Counts.Least) is not { } filled)
        {
            _reason = rules.Counts.FindClash();
            return null;
        }

        // The counts and one more row are an assignment problem, which a search by propagation could take long over.
        var overfull = rules.Rows.Index().Where(row => row.Item.IsPacking && row.Item.Activity(filled) > row.Item.Most);
        foreach (
            var (number, row) in rules.Counts.Least.Any(least => least > 0)
                ? overfull.TakeWhile(_ => !shouldStop())
                : []
        )
        {
            var cheapest = new CheapestLayout(rules, number).Find();
            if (row.Activity(cheapest) > row.Most && row.Activity(rules.Sites.Required()) <= row.Most)
            {
                var owner = rules.Constraints.First(constraint => constraint.Rows.Contains(row));
                _reason =
                    $"the levels' minOpen takes {owner.Describe(row.Activity(cheapest))}, but {owner.Description}";
                return null;
            }

            if (rules.Allows(cheapest))
            {
                return cheapest;
            }
        }

        var search = new RepairSearch(rules, siteOrder, shouldStop);
        var found = KeepingToday(search) ?? search.Run(rules.RootDomain(), MostDeadEnds);
        WasStopped = search.WasStopped;
        return found;
    }

    /// <summary>Today's layout with at least these counts, if filling them in the given order makes an allowed one.</summary>
    internal int[]? Filled(int[] siteOrder, int[] counts)
    {
        // A replacement beside its store is never allowed.
        int[] additions = Array.FindAll(siteOrder, rules.Sites.IsAddition);
        return rules.Counts.Fill(rules.Today(), additions, counts) is { } layout && rules.Allows(layout)
            ? layout
            : null;
    }

    /// <summary>The same, or any allowed layout where the counts are no more than every plan has.</summary>
    public int[]? WithCounts(int[] siteOrder, int[] counts) =>
        counts.Zip(rules.Counts.Least).All(count => count.First <= count.Second)
            ? Smallest(siteOrder)
            : Filled(siteOrder, counts);

    /// <summary>
    /// Opens some columns in turn, each unless propagation shows that it leaves no plan, and then adds what the rules still
    /// ask for. If that fails, it goes back to when half of them were open.
    /// </summary>
    /// <param name="start">What is decided already.</param>
    /// <param name="wishes">The columns' numbers, the most wanted first.</param>
    /// <param name="stores">It opens no more of them once there are so many stores.</param>
    public int[]? Dive(Domain start, int[] wishes, int stores)
    {
        List<Domain> stages = [start.Copy()];
        foreach (var column in wishes.TakeWhile(_ => !shouldStop()))
        {
            if (stages[^1][column] == Decision.Free && stages[^1].Columns.Count(Decision.Open) < stores)
            {
                var with = stages[^1].Copy();
                with.Decide(column, Decision.Open);
                if (rules.Propagate(with))
                {
                    stages.Add(with);
                }
            }
        }

        var wishedSites = wishes.Select(column => start.Numbers[column].Site);
        var search = new RepairSearch(
            rules,
            [.. wishedSites.Union(Enumerable.Range(0, start.Numbers.Sites))],
            shouldStop
        );
        int[]? found = null;
        for (var stage = stages.Count - 1; stage > 0 && found is null; stage /= 2)
        {
            found = search.Run(stages[stage], DeadEndsOfDive);
        }

        return found;
    }

    // A trial that is stopped keeps its rules, so the set is then still a clash but may not be the smallest.
    private bool AllowsNone(PlanRules some)
    {
        var trial = new Feasibility(some, shouldStop) { MostDeadEnds = MostDeadEnds };
        return trial.Smallest() is null && !trial.WasStopped;
    }

    private int[]? KeepingToday(RepairSearch search)
    {
        var domain = rules.RootDomain();
        foreach (var store in Layouts.OpenColumns(rules.Today()))
        {
            domain.Decide(domain.Numbers.Of(store), Decision.Open);
        }

        return rules.Sites.Successions.Length == 0
            ? null
            : search.Run(domain, Math.Min(DeadEndsWithToday, MostDeadEnds));
    }
}
