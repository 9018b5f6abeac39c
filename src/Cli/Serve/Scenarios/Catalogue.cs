using Cohilp.Formats.Instances;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>Finds in a market what a step names.</summary>
internal sealed class Catalogue(Instance market)
{
    private readonly Dictionary<string, Site> _sites = market.Sites.ToDictionary(site => site.Id);

    public Instance Market => market;

    /// <summary>A grid's ids count its cells from the market's edge, and so change when a customer is added.</summary>
    public static bool IsOfGrid(Site site) => CandidateGrid.CellOf(site) is not null;

    public Site? Site(string id) => _sites.GetValueOrDefault(id);

    /// <exception cref="InputException">There is none.</exception>
    public Site SiteNamed(string name) => Site(name) ?? throw Unknown("site", name, _sites.Keys);

    public Site? GridSiteAt(Point place) =>
        market.Sites.FirstOrDefault(site => site.Location == place && IsOfGrid(site));

    /// <exception cref="InputException">There is none.</exception>
    public int Level(string name)
    {
        string[] names = [.. Enumerable.Range(1, market.Levels.Length).Select(market.LevelName)];
        return Array.IndexOf(names, name) is >= 0 and var index ? index + 1 : throw Unknown("level", name, names);
    }

    /// <summary>Competitors of one name are numbered in the order of their rows, so their place says more than their id.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public Competitor Rival(string name, Point? place)
    {
        static string Stem(string id) =>
            id.EndsWith(')') && id.LastIndexOf(" (", StringComparison.Ordinal) is > 0 and var at ? id[..at] : id;
        var there = market
            .Competitors.Where(rival => place is not null && rival.Location == place && Stem(rival.Id) == Stem(name))
            .ToList();
        var isLasting = place is null || Stem(name) == name;
        return there.Find(rival => rival.Id == name)
            ?? there.FirstOrDefault()
            ?? market.Competitors.FirstOrDefault(rival => isLasting && rival.Id == name)
            ?? throw Unknown("competitor", name, market.Competitors.Select(rival => rival.Id).Where(id => id != name));
    }

    private static InputException Unknown(string kind, string name, IEnumerable<string> known) =>
        new(
            $"there is no {kind} {Wording.Quote(name)}{(known.Any() ? $"; did you mean {Wording.Quote(Wording.Nearest(name, known))}?" : "")}"
        );
}
