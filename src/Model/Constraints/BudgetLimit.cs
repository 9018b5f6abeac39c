using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>A budget: the most that the new stores may take in investment, in all or in one phase.</summary>
public sealed class BudgetLimit : PlanConstraint
{
    // Three stores of 0.1 fit into a budget of 0.3, whatever their sum rounds to.
    private const double Rounding = 1e-12;

    private readonly Instance _instance;
    private readonly SiteOptions _sites;
    private readonly int? _year;

    /// <param name="instance">The instance.</param>
    /// <param name="sites">Its sites.</param>
    /// <param name="year">The year of a phase, or null for the whole plan.</param>
    internal BudgetLimit(Instance instance, SiteOptions sites, int? year = null)
    {
        _instance = instance;
        _sites = sites;
        _year = year;
        Amount = (year is { } phase ? instance.Phases[phase - 1].Budget : instance.Budget) ?? double.PositiveInfinity;
        Rows = IsLimited ? [Row()] : [];
    }

    internal bool IsLimited => double.IsFinite(Amount);

    /// <summary>Infinite without a budget.</summary>
    internal double Amount { get; }

    /// <summary>The largest sum of investments that counts as within the budget.</summary>
    public double Spendable => Amount * (1 + Rounding);

    /// <summary>The least sizes are in the order of levels, so a layout is affordable exactly if it is at those.</summary>
    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => $"the {Name} is {Wording.Amount(Amount)}";

    public override string Name => _year is null ? "budget" : $"budget of year {_year}";

    public override InstanceParts Lift(InstanceParts parts) =>
        _year is { } year ? parts.WithPhase(year, phase => phase with { Budget = null }) : parts with { Budget = null };

    public override string Explain(int[] layout) =>
        Invariant(
            $"the new stores take at least {Rows[0].Activity(layout):#,0.##########}, but the {Name} is {Amount:#,0.##########}"
        );

    public override string Describe(double activity) => $"an investment of at least {Wording.Amount(activity)}";

    internal double FixedInvestment(int site, int level) =>
        Covers(site) ? StoreCosts.Invested(_instance, _instance.Sites[site], level).Fixed : 0;

    public double UnitInvestment(int site, int level) =>
        Covers(site) ? StoreCosts.Invested(_instance, _instance.Sites[site], level).Unit : 0;

    internal double Investment(int site, int level, double size) =>
        FixedInvestment(site, level) + UnitInvestment(site, level) * size;

    internal double Investment(int[] layout, double[] sizes) =>
        Layouts.OpenColumns(layout).Sum(store => Investment(store.Site, store.Level, sizes[store.Site]));

    private bool Covers(int site) => _sites.IsNew(site) && (_year is null || _instance.Sites[site].Opens == _year);

    private LinearRow Row()
    {
        double AtLeastSize(Column column) =>
            Investment(
                column.Site,
                column.Level,
                _instance.Sites[column.Site].Attractiveness ?? _instance.Levels[column.Level].MinAttractiveness
            );

        Column[] columns = [.. _sites.AllowedColumns.Where(column => Covers(column.Site))];
        return new LinearRow(
            _year is null ? "budget" : $"budget_year_{_year}",
            columns,
            Array.ConvertAll(columns, AtLeastSize),
            double.NegativeInfinity,
            Spendable
        )
        {
            PerSize = Array.ConvertAll(columns, column => UnitInvestment(column.Site, column.Level)),
        };
    }
}
