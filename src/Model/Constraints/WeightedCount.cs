using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>One of the user's own rules.</summary>
internal sealed class WeightedCount : PlanConstraint
{
    private readonly StoreRule _rule;

    /// <param name="sites">The sites.</param>
    /// <param name="rule">The rule.</param>
    /// <param name="number">Its place among the rules, from 1. A model file shows that, and never the user's text.</param>
    public WeightedCount(SiteOptions sites, StoreRule rule, int number)
    {
        _rule = rule;
        var weights = rule
            .Weights?.SelectMany(pair => sites.NumbersOf(pair.Key), (pair, site) => (site, pair.Value))
            .ToDictionary();
        IEnumerable<int>?[] conditions =
        [
            rule.Sites?.SelectMany(sites.NumbersOf),
            rule.Group is null ? null : sites.InGroup(rule.Group),
            weights?.Keys.Where(site => weights[site] != 0),
        ];
        var members = conditions
            .OfType<IEnumerable<int>>()
            .DefaultIfEmpty(Enumerable.Range(0, sites.Columns.Sites))
            .Aggregate(Enumerable.Intersect)
            .Distinct()
            .Where(site => !rule.NewOnly || sites.IsNew(site));
        Column[] columns =
        [
            .. sites.ColumnsOf(members).Where(column => rule.Levels?.Contains(column.Level + 1) != false),
        ];
        var coefficients = Array.ConvertAll(columns, column => weights?[column.Site] ?? 1);
        Rows = [LinearRow.OfUser(Invariant($"rule_{number}"), columns, coefficients, rule.Min, rule.Max)];
    }

    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => $"the rule {Wording.Quote(_rule.Name)} asks for {Range}";

    public override string Name => _rule.Name;

    private string Range =>
        _rule switch
        {
            { Min: null } => Invariant($"at most {_rule.Max}"),
            { Max: null } => Invariant($"at least {_rule.Min}"),
            _ when _rule.Min == _rule.Max => Invariant($"exactly {_rule.Min}"),
            _ => Invariant($"{_rule.Min} to {_rule.Max}"),
        };

    public override InstanceParts Lift(InstanceParts parts) =>
        parts with
        {
            StoreRules = parts.StoreRules.Remove(_rule),
        };

    public override string Explain(int[] layout) =>
        $"{Description}, but the plan has {Describe(Rows[0].Activity(layout))}";

    public override string Describe(double activity) => Invariant($"{activity:G12}");
}
