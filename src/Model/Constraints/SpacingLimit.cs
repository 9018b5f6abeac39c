using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>
/// spacing: no two stores are closer than this. Sites that are all too close to each other share one row, since a row
/// for each pair would let a relaxation open half of every one.
/// </summary>
public sealed class SpacingLimit : PlanConstraint
{
    private readonly Instance _instance;
    private readonly SiteOptions _sites;
    private readonly double _spacing;

    internal SpacingLimit(Instance instance, SiteOptions sites, double spacing)
    {
        _instance = instance;
        _sites = sites;
        _spacing = spacing;

        // Conflicts are between places, of which there may be far fewer than blueprints.
        int First(int place) => sites.Places[place][0];
        var conflicts = ClosePairs
            .Within(instance.Stated, spacing)
            .Where(pair => sites.LevelsOf(First(pair.Site)) != 0 && sites.LevelsOf(First(pair.Other)) != 0)
            .Where(pair => !StandsToday(First(pair.Site)) || !StandsToday(First(pair.Other)));
        Rows =
        [
            .. new CliqueCover(sites.Places.Length, conflicts)
                .Find()
                .Select(clique => sites.ColumnsOf(clique.SelectMany(place => sites.Places[place])))
                .Select(columns => LinearRow.Counting("spacing", columns, double.NegativeInfinity, 1)),
        ];
    }

    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => Invariant($"the spacing is {_spacing}");

    public override string Name => "spacing";

    public override InstanceParts Lift(InstanceParts parts) => parts with { Spacing = null };

    public override string Explain(int[] layout)
    {
        var broken = Rows.First(row => !row.Allows(row.Activity(layout)));
        int[] open =
        [
            .. broken.Columns.Where(column => layout[column.Site] == column.Level).Select(column => column.Site),
        ];
        var distance = ClosePairs.Distance(_instance, open[0], open[1]);
        return $"sites {Wording.Quote(_instance.Sites[open[0]].Id)} and {Wording.Quote(_instance.Sites[open[1]].Id)} "
            + Invariant($"are {distance:G6} apart, but {Description}");
    }

    private bool StandsToday(int site) =>
        !_sites.IsNew(site)
        || (!_sites.IsAddition(site) && ClosePairs.Distance(_instance, site, _sites.ReplacedBy(site)) == 0);
}
