using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>The budget: the most that the new stores may take in investment.</summary>
public sealed class BudgetLimit : PlanConstraint
{
    // Three stores of 0.1 fit into a budget of 0.3, whatever their sum rounds to.
    private const double Rounding = 1e-12;

    private readonly Instance _instance;
    private readonly SiteOptions _sites;

    internal BudgetLimit(Instance instance, SiteOptions sites)
    {
        _instance = instance;
        _sites = sites;
        Amount = instance.Budget ?? double.PositiveInfinity;
        Rows = IsLimited ? [Row()] : [];
    }

    internal bool IsLimited => _instance.Budget is not null;

    /// <summary>Infinite without a budget.</summary>
    internal double Amount { get; }

    /// <summary>The largest sum of investments that counts as within the budget.</summary>
    public double Spendable => Amount * (1 + Rounding);

    /// <summary>The least sizes are in the order of levels, so a layout is affordable exactly if it is at those.</summary>
    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => $"the budget is {Wording.Amount(Amount)}";

    public override string Name => "budget";

    public override InstanceParts Lift(InstanceParts parts) => parts with { Budget = null };

    public override string Explain(int[] layout) =>
        Invariant(
            $"the new stores take at least {Rows[0].Activity(layout):#,0.##########}, but the budget is {Amount:#,0.##########}"
        );

    public override string Describe(double activity) => $"an investment of at least {Wording.Amount(activity)}";

    internal double FixedInvestment(int site, int level) =>
        _sites.IsNew(site) ? _instance.Sites[site].Investment?[level] ?? _instance.Levels[level].Investment : 0;

    public double UnitInvestment(int site, int level) =>
        _sites.IsNew(site) ? _instance.Levels[level].AttractivenessInvestment : 0;

    internal double Investment(int site, int level, double size) =>
        FixedInvestment(site, level) + UnitInvestment(site, level) * size;

    internal double Investment(int[] layout, double[] sizes) =>
        Layouts.OpenColumns(layout).Sum(store => Investment(store.Site, store.Level, sizes[store.Site]));

    private LinearRow Row()
    {
        double AtLeastSize(Column column) =>
            Investment(
                column.Site,
                column.Level,
                _instance.Sites[column.Site].Attractiveness ?? _instance.Levels[column.Level].MinAttractiveness
            );

        Column[] columns = [.. _sites.AllowedColumns.Where(column => _sites.IsNew(column.Site))];
        return new LinearRow(
            "budget",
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
