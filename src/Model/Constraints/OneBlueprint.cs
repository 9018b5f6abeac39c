using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>A site takes one store, so at most one of its blueprints opens.</summary>
internal sealed class OneBlueprint(Instance instance, SiteOptions sites) : PlanConstraint
{
    public override IReadOnlyList<LinearRow> Rows { get; } =
    [
        .. sites
            .Places.Where(blueprints => blueprints.Length > 1)
            .Select(blueprints =>
                LinearRow.Counting("one_blueprint", sites.ColumnsOf(blueprints), double.NegativeInfinity, 1)
            ),
    ];

    public override string Description => "a site takes one store";

    public override string Explain(int[] layout)
    {
        var broken = Rows.First(row => !row.Allows(row.Activity(layout)));
        return $"site {Wording.Quote(instance.Sites[broken.Columns[0].Site].Id)} has several stores, but {Description}";
    }
}
