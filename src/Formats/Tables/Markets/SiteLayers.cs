using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>What layers of polygons do to the sites: where a grid may put them, and which district each is in.</summary>
internal sealed class SiteLayers(TableSet tables, PlaceTable customers, CommonFrame frame)
{
    /// <summary>The names of the districts, once <see cref="WithDistricts"/> has found such a layer.</summary>
    public string[]? Districts { get; private set; }

    /// <summary>With roads, a point far from them is no candidate.</summary>
    public InstanceParts WithGrid(InstanceParts parts, CandidateGrid grid, IRouter? roads)
    {
        var inside = Read("inside");
        var outside = Read("outside");
        var gridded = grid.AddTo(parts, place =>
            roads?.Reaches(place) != false && inside?.RowsAt(place).Length != 0 && !(outside?.RowsAt(place).Length > 0)
        );
        var added = gridded.Sites?.Length - (parts.Sites?.Length ?? 0) ?? 0;
        tables.Account.Summary.Add($"grid: {Wording.Count(added, "candidate site")}");
        return gridded;
    }

    /// <summary>Each site joins the group that is named for its district.</summary>
    public InstanceParts WithDistricts(InstanceParts parts)
    {
        if (tables.Optional("districts") is not { } table || Read("districts") is not { } polygons)
        {
            return parts;
        }

        string[] names = [.. table.Rows.Select(table.Require("id").Text)];
        Districts = [.. names.Distinct()];
        var sites = Replacements.Completed(parts.Sites)
            ?? [.. parts.Customers.Select(customer => new Site(customer.Id, customer.Location))];
        string[][] found =
        [
            .. sites.Select(site =>
                site.Location is { } place ? polygons.RowsAt(place).Select(row => names[row]).Distinct().ToArray() : []
            ),
        ];
        if (found.All(districts => districts.Length == 0))
        {
            throw table.Fault(null, null, "no site lies in any district; check its coordinate system");
        }

        void WarnOf(Func<int, bool> isOdd, string what)
        {
            string[] ids = [.. sites.Where((_, site) => isOdd(found[site].Length)).Select(site => site.Id)];
            if (ids.Length > 0)
            {
                tables.Account.Warn(
                    $"{table.Label}: {Wording.Count(ids.Length, "site is", "sites are")} {what}: {Account.SomeQuoted(ids)}."
                );
            }
        }

        WarnOf(districts => districts == 0, "in no district");
        WarnOf(districts => districts > 1, "in several districts, and counted in each");
        return parts with
        {
            Sites = [.. sites.Select((site, n) => site with { Groups = [.. site.Groups.Union(found[n])] })],
        };
    }

    private Polygons? Read(string name) =>
        tables.Optional(name) is { } table ? new Polygons(new Layer(table, customers, frame)) : null;
}
