using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Scoring;

/// <summary>Checks a user's plan against the rules, and says which it breaks.</summary>
public sealed class PlanReader(Market market)
{
    private readonly Instance _instance = market.Instance;

    /// <summary>The layout of a plan that keeps every rule.</summary>
    public int[] Layout(Plan plan)
    {
        var layout = UncheckedLayout(plan);
        return BrokenRules(layout) is [_, ..] broken
            ? throw new InputException($"facilities: {string.Join("; ", broken)}")
            : layout;
    }

    /// <summary>The numbers of the blueprints of a site; none for an unknown id.</summary>
    internal IEnumerable<int> BlueprintsOf(string? site) => market.Rules.Sites.NumbersOf(site ?? "");

    /// <summary>The number of the blueprint that a facility of a checked plan has.</summary>
    internal int BlueprintOf(Facility facility) =>
        Matching(facility).First(site => _instance.Sites[site].Opens == (facility.Opens ?? 1));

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
        foreach (var (index, facility) in plan.Facilities.Index())
        {
            if ((FaultOfSite(facility, layout) ?? FaultOfDesign(facility) ?? FaultOfYear(facility)) is { } fault)
            {
                throw new InputException($"facilities[{index}]: site {Wording.Quote(facility.Site ?? "")} {fault}");
            }

            layout[BlueprintOf(facility)] = facility.Level - 1;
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

    /// <summary>By site, the sizes that a plan gives, with NaN for those that it leaves out; null if it gives none.</summary>
    internal double[]? Sizes(Plan plan, int[] layout) => new PlanSizes(market, plan, layout, BlueprintOf).Read();

    /// <summary>By site, any size that a plan gives, unchecked, and else 0.</summary>
    internal double[] SizesAsHints(Plan plan)
    {
        var sizes = new double[market.SiteCount];
        foreach (var facility in plan.Facilities)
        {
            var size = facility.Attractiveness ?? plan.Attractiveness?.ElementAtOrDefault(facility.Level - 1) ?? 0;
            sizes[BlueprintOf(facility)] = size is > 0 and <= Limits.Magnitude ? size : 0;
        }

        return sizes;
    }

    /// <summary>By site, the sizes of a plan that has been scored.</summary>
    public double[] Sizes(Evaluation plan)
    {
        var sizes = new double[market.SiteCount];
        foreach (var facility in plan.Facilities)
        {
            sizes[BlueprintOf(facility.ToFacility())] = facility.Attractiveness;
        }

        return sizes;
    }

    private IEnumerable<int> AtItsLevel(Facility facility) =>
        BlueprintsOf(facility.Site).Where(site => market.Rules.Allows(site, facility.Level - 1));

    private IEnumerable<int> Matching(Facility facility) =>
        AtItsLevel(facility).Where(site => facility.Design is null || _instance.Sites[site].Design == facility.Design);

    private string? FaultOfSite(Facility facility, int[] layout)
    {
        int[] blueprints = [.. BlueprintsOf(facility.Site)];
        var level = facility.Level;
        return blueprints.Length == 0 ? "is not a site of the instance"
            : level < 1 || level > market.Levels ? $"has level {level}, but levels count from 1 to {market.Levels}"
            : Array.Exists(blueprints, site => layout[site] != Layouts.Closed)
                ? "is listed twice, but a site takes one facility"
            : _instance.Sites[blueprints[0]].Open is { } open && open != level
                ? $"is open already at level {open}, not {level}"
            : !AtItsLevel(facility).Any() ? $"does not allow level {level}"
            : null;
    }

    private string? FaultOfDesign(Facility facility)
    {
        string[] allowed =
        [
            .. AtItsLevel(facility).Select(site => _instance.Sites[site].Design).OfType<string>().Distinct(),
        ];
        string Choices() => string.Join(", ", allowed.Select(design => Wording.Quote(design)));
        return facility.Design switch
        {
            null => allowed.Length > 1 ? $"needs a design, one of {Choices()}" : null,
            var given when allowed.Contains(given) => null,
            var given when allowed.Length == 0 => $"has the design {Wording.Quote(given)}, but takes none",
            var given => $"has the design {Wording.Quote(given)}, but allows only {Choices()}",
        };
    }

    private string? FaultOfYear(Facility facility)
    {
        int[] years = [.. Matching(facility).Select(site => _instance.Sites[site].Opens)];
        return years.Contains(facility.Opens ?? 1)
            ? null
            : $"opens in year {facility.Opens ?? 1}, but can open only in {Wording.Years(years)}";
    }
}
