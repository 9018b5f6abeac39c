using Cohilp.Common;

namespace Cohilp.Core.Constraints;

/// <summary>maxNew: the most stores at sites that are not open already.</summary>
internal sealed class NewStoreLimit(SiteOptions sites, int most) : PlanConstraint
{
    public override IReadOnlyList<LinearRow> Rows { get; } =
    [
        LinearRow.Counting(
            "max_new",
            sites.AllowedColumns.Where(column => sites.IsNew(column.Site)),
            double.NegativeInfinity,
            most
        ),
    ];

    public override string Description => $"maxNew is {most}";

    public override string Explain(int[] layout) =>
        $"the plan has {Describe(Rows[0].Activity(layout))}, but {Description}";

    public override string Describe(double activity) => Wording.Count((long)activity, "new store");
}
