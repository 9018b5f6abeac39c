using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Scoring;

/// <summary>Checks a user's plan against the rules, and says which it breaks.</summary>
public sealed class PlanReader(Market market)
{
    private readonly Instance _instance = market.Instance;
    private readonly Dictionary<string, int> _sites = market
        .Instance.Sites.Index()
        .ToDictionary(site => site.Item.Id, site => site.Index, StringComparer.Ordinal);

    /// <summary>-1 for an unknown id.</summary>
    internal int IndexOf(string site) => _sites.GetValueOrDefault(site, -1);

    /// <summary>The layout of a plan that keeps every rule.</summary>
    public int[] Layout(Plan plan)
    {
        var layout = UncheckedLayout(plan);
        return BrokenRules(layout) is [_, ..] broken
            ? throw new InputException($"facilities: {string.Join("; ", broken)}")
            : layout;
    }

    /// <summary>Each constraint that a layout breaks, with the numbers.</summary>
    internal string[] BrokenRules(int[] layout) =>
        [
            .. market
                .Rules.Constraints.Where(constraint => !constraint.IsKeptBy(layout))
                .Select(constraint => constraint.Explain(layout)),
        ];

    /// <summary>The layout of a plan that each site allows, whatever the constraints say.</summary>
    internal int[] UncheckedLayout(Plan plan)
    {
        var layout = new int[market.SiteCount];
        Array.Fill(layout, Layouts.Closed);
        foreach (var (index, (id, level)) in plan.Facilities.Index())
        {
            var known = _sites.TryGetValue(id ?? "", out var site);
            var fault =
                !known ? "is not a site of the instance"
                : level < 1 || level > market.Levels ? $"has level {level}, but levels count from 1 to {market.Levels}"
                : layout[site] != Layouts.Closed ? "is listed twice, but a site takes one facility"
                : _instance.Sites[site].Open is { } open && open != level
                    ? $"is open already at level {open}, not {level}"
                : !market.Rules.Allows(site, level - 1) ? $"does not allow level {level}"
                : null;
            layout[site] = fault is null
                ? level - 1
                : throw new InputException($"facilities[{index}]: site {Wording.Quote(id ?? "")} {fault}");
        }

        for (var site = 0; site < layout.Length; site++)
        {
            if (!market.Rules.Allows(site, layout[site]))
            {
                throw new InputException(
                    $"facilities: site {Wording.Quote(_instance.Sites[site].Id)} is open already, "
                        + "so it must be in every plan unless it has mayClose"
                );
            }
        }

        return layout;
    }

    /// <summary>
    /// By site, the sizes that a plan gives, with NaN for those that it leaves out; null if it gives none.
    /// </summary>
    internal double[]? Sizes(Plan plan, int[] layout) => new PlanSizes(market, plan, layout, IndexOf).Read();

    /// <summary>By site, any size that a plan gives, unchecked, and else 0.</summary>
    internal double[] SizesAsHints(Plan plan)
    {
        var sizes = new double[market.SiteCount];
        foreach (var facility in plan.Facilities)
        {
            var size = facility.Attractiveness ?? plan.Attractiveness?.ElementAtOrDefault(facility.Level - 1) ?? 0;
            sizes[_sites[facility.Site]] = size is > 0 and <= Limits.Magnitude ? size : 0;
        }

        return sizes;
    }

    /// <summary>By site, the sizes of a plan that has been scored.</summary>
    public double[] Sizes(Evaluation plan)
    {
        var sizes = new double[market.SiteCount];
        foreach (var facility in plan.Facilities)
        {
            sizes[_sites[facility.Site]] = facility.Attractiveness;
        }

        return sizes;
    }
}
