using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Trees;

/// <summary>A certificate's plan. If it exists, it keeps every rule.</summary>
internal sealed class CheckedPlan
{
    private readonly Market _market;
    private readonly Rules _rules;

    // By column; null for one that is closed.
    private readonly double?[] _sizes;

    /// <exception cref="InputException">It breaks a rule, or rounding leaves that open.</exception>
    public CheckedPlan(Market market, Rules rules, CertificateReader reader)
    {
        _market = market;
        _rules = rules;
        _sizes = new double?[market.Columns.Length];
        foreach (var column in reader.List(market.Columns.Length, "a column"))
        {
            _sizes[column] = reader.NotNegative();
        }

        Stores = [.. market.Columns.Where(Has).Select(column => (column, _sizes[column.Number].GetValueOrDefault()))];
        if (FirstFault() is { } fault)
        {
            throw new InputException($"its plan does not keep {fault}");
        }
    }

    /// <summary>In the order of the sites.</summary>
    public (Column Column, double Size)[] Stores { get; }

    public Interval Costs =>
        Sum(Stores.Select(store => store.Column.Cost(store.Size)))
        + Sum(
            _rules
                .Successions.Where(succession => !succession.Sites.Any(HasStoreAt))
                .Select(closed => (Interval)closed.Store.ClosingCost)
        );

    /// <summary>What it earns if the competitor stands still.</summary>
    public Interval RevenueIn(Market market) => Sum(market.Demands.Select(demand => Earnings(demand, demand.Others)));

    /// <summary>What it earns from a demand against some other pull.</summary>
    public Interval Earnings(Demand demand, Pull others)
    {
        var weighed = demand.Weighed(Has);
        var ours = weighed.Select(offer =>
            offer.Pull * demand.Strength(_sizes[offer.Column.Number].GetValueOrDefault())
        );
        return weighed.Length == 0
            ? 0
            : demand.Worth
                * ours.Aggregate((sum, pull) => sum + pull).Against(demand.Beside(weighed.Length, others)).Share();
    }

    private static Interval Sum(IEnumerable<Interval> terms) => terms.Aggregate((Interval)0, (sum, term) => sum + term);

    private bool Has(Column column) => _sizes[column.Number] is not null;

    private bool HasStoreAt(int site) => _market.ColumnsAt(site).Any(Has);

    private string? FirstFault()
    {
        var mayGo = _rules.Successions.SelectMany(succession => succession.Sites).ToHashSet();
        var shared = Stores
            .Where(store => store.Column.IsShared)
            .Select(store => (store.Column.Level, store.Size))
            .Distinct()
            .Order()
            .ToArray();
        (bool Holds, string What)[] checks =
        [
            (Stores.All(store => store.Column.IsAllowed), "to the levels that each site allows"),
            (Stores.DistinctBy(store => store.Column.Site).Count() == Stores.Length, "to one store at each site"),
            (
                _market.Columns.All(column => column.IsNew || mayGo.Contains(column.Site) || HasStoreAt(column.Site)),
                "today's stores"
            ),
            (
                Stores.All(store => store.Size >= store.Column.Least && store.Size <= store.Column.Most),
                "the limits on attractiveness"
            ),
            (
                shared
                    .Zip(shared.Skip(1))
                    .All(pair => pair.First.Level < pair.Second.Level && pair.First.Size <= pair.Second.Size),
                "to one attractiveness for each level, in order"
            ),
            (_rules.Budgets.TrueForAll(Keeps), "the budget"),
            (
                Stores.All(one =>
                    Stores.All(other =>
                        other.Column.Site <= one.Column.Site
                        || _rules.Conflict(one.Column.Site, other.Column.Site) == false
                    )
                ),
                "the spacing"
            ),
            .. _rules.Rows.Select(row => (Keeps(row), row.Name)),
        ];
        return checks.Where(check => !check.Holds).Select(check => check.What).FirstOrDefault();
    }

    private bool Keeps(Budget budget)
    {
        var buysSize = Stores.Any(store =>
            budget.Covers(store.Column) && store.Column.UnitInvestment > 0 && store.Size > store.Column.Least
        );
        return budget.Investment(Stores).High <= budget.Most
            && !(buysSize && budget.SpendsAll(Stores.Select(store => store.Column)));
    }

    private bool Keeps(Row row)
    {
        double[] weights = [.. row.Terms.Where(term => Has(term.Column)).Select(term => term.Weight)];
        var slack = row.IsWhole ? 0.5 : 0;
        return weights.Aggregate(0.0, (sum, weight) => Down(sum + weight)) - row.Least >= -slack
            && weights.Aggregate(0.0, (sum, weight) => Up(sum + weight)) - row.Most <= slack;
    }
}
