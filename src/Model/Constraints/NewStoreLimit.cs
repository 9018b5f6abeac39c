using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>maxNew: the most stores that a plan adds, in all or in one phase.</summary>
/// <param name="instance">The instance.</param>
/// <param name="sites">Its sites.</param>
/// <param name="most">The limit.</param>
/// <param name="year">The year of a phase, or null for the whole plan.</param>
internal sealed class NewStoreLimit(Instance instance, SiteOptions sites, int most, int? year = null) : PlanConstraint
{
    public override IReadOnlyList<LinearRow> Rows { get; } =
    [
        LinearRow.Counting(
            year is null ? "max_new" : $"max_new_year_{year}",
            sites.AllowedColumns.Where(column =>
                sites.IsAddition(column.Site) && (year is null || instance.Sites[column.Site].Opens == year)
            ),
            double.NegativeInfinity,
            most
        ),
    ];

    public override string Description => $"{Name} is {most}";

    public override string Name => year is null ? "maxNew" : $"maxNew of year {year}";

    public override InstanceParts Lift(InstanceParts parts) =>
        year is { } own ? parts.WithPhase(own, phase => phase with { MaxNew = null }) : parts with { MaxNew = null };

    public override string Explain(int[] layout) =>
        $"the plan has {Describe(Rows[0].Activity(layout))}, but {Description}";

    public override string Describe(double activity) =>
        Wording.Count((long)activity, "new store") + (year is null ? "" : $" in year {year}");
}
