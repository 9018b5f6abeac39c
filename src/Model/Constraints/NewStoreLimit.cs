using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>maxNew: the most stores that a plan adds.</summary>
internal sealed class NewStoreLimit(SiteOptions sites, int most) : PlanConstraint
{
    public override IReadOnlyList<LinearRow> Rows { get; } =
    [
        LinearRow.Counting(
            "max_new",
            sites.AllowedColumns.Where(column => sites.IsAddition(column.Site)),
            double.NegativeInfinity,
            most
        ),
    ];

    public override string Description => $"maxNew is {most}";

    public override string Name => "maxNew";

    public override InstanceParts Lift(InstanceParts parts) => parts with { MaxNew = null };

    public override string Explain(int[] layout) =>
        $"the plan has {Describe(Rows[0].Activity(layout))}, but {Description}";

    public override string Describe(double activity) => Wording.Count((long)activity, "new store");
}
