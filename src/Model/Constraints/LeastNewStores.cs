using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>minNew: the fewest stores that a plan adds.</summary>
internal sealed class LeastNewStores(SiteOptions sites, int least) : PlanConstraint
{
    public override IReadOnlyList<LinearRow> Rows { get; } =
    [
        LinearRow.Counting(
            "new",
            sites.AllowedColumns.Where(column => sites.IsAddition(column.Site)),
            least,
            double.PositiveInfinity
        ),
    ];

    public override string Description => $"minNew is {least}";

    public override string Name => "minNew";

    public override InstanceParts Lift(InstanceParts parts) => parts with { MinNew = null };

    public override string Explain(int[] layout) =>
        $"the plan has {Wording.Count((long)Rows[0].Activity(layout), "new store")}, but {Description}";
}
