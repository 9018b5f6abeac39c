using Cohilp.Formats.Tables;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Observed;

/// <summary>
/// Finds a store of either chain by its id. A prefix tells apart a site and a competitor that share one.
/// </summary>
/// <param name="instance">The market.</param>
/// <param name="takesCandidates">Whether a site that is not open may be meant.</param>
internal sealed class StoreIds(Instance instance, bool takesCandidates)
{
    private const string SitePrefix = "site:";

    private readonly IdIndex _sites = new([.. instance.Sites.Select(site => site.Id)]);
    private readonly IdIndex _rivals = new([.. instance.Competitors.Select(rival => rival.Id)]);
    private readonly Dictionary<string, StoreKey> _known = [];

    public StoreKey Find(Field field, GridRow row)
    {
        var id = field.Text(row);
        if (!_known.TryGetValue(id, out var store))
        {
            store = Search(id, cause => field.Fault(row, cause));
            _known[id] = store;
        }

        return store;
    }

    private static int? Prefixed(IdIndex ids, string prefix, string id) =>
        id.StartsWith(prefix, StringComparison.Ordinal) ? ids.Find(id[prefix.Length..]) : null;

    private StoreKey Search(string id, Func<string, InputException> fault)
    {
        var isExact = (_sites.Exact(id) ?? _rivals.Exact(id)) is not null;
        var site = isExact ? _sites.Exact(id) : _sites.Find(id) ?? Prefixed(_sites, SitePrefix, id);
        var rival = isExact ? _rivals.Exact(id) : _rivals.Find(id) ?? Prefixed(_rivals, Columns.CompetitorPrefix, id);
        var isStore = site is { } index && (takesCandidates || instance.Sites[index].Open is not null);
        return (isStore, site, rival) switch
        {
            (true, { } ours, null) => new StoreKey(true, ours),
            (false, _, { } theirs) => new StoreKey(false, theirs),
            (true, _, _) => throw fault(
                $"{Wording.Quote(id)} is both a site and a competitor; "
                    + $"write {SitePrefix} or {Columns.CompetitorPrefix} before it"
            ),
            (false, not null, _) => throw fault(
                $"the site {Wording.Quote(id)} is not open, so nobody can have bought there"
            ),
            _ => throw fault(new IdIndex([.. _sites.Ids, .. _rivals.Ids]).Unmatched(id, "site or competitor")),
        };
    }
}
