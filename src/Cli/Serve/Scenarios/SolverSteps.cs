using Cohilp.Model;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>Turns a solver's plan into steps like the user's own, so that no scenario holds a whole plan.</summary>
internal static class SolverSteps
{
    /// <summary>The steps that lead from an estate to a plan on its changed market.</summary>
    public static Step[] To(IReadOnlyList<Facility> plan, Estate estate, Dictionary<string, string> ids)
    {
        var catalogue = estate.Catalogue;
        var market = catalogue.Market;
        var standing = estate.Stores.ToDictionary(store => ids[store.Key]);

        // A size that today's stores share with the new ones cannot be fixed for the new ones alone.
        var sharesWithToday = market.Sizing == Sizing.PerLevel && !market.FindUnsizedOpenSites().IsEmpty;
        bool IsSizedByDesign(Facility store) =>
            market.Designs.Any(design => design.Name == store.Design && design.Attractiveness is not null);
        double? SizeOf(Facility store, Site? site) =>
            sharesWithToday || site?.Attractiveness is not null || IsSizedByDesign(store) ? null : store.Attractiveness;

        Step Opening(Facility store)
        {
            var site = catalogue.SiteNamed(store.Site);
            var step = new Step(StepKind.Open)
            {
                Level = market.LevelName(store.Level),
                Size = SizeOf(store, site),
                Design = store.Design,
                Year = market.Horizon?.Phases.Length > 1 ? store.Opens : null,
            };
            return Catalogue.IsOfGrid(site) && site.Location is var (x, y)
                ? step with
                {
                    As = Invariant($"{x:R} {y:R}"),
                    X = x,
                    Y = y,
                    Size = site.Attractiveness ?? step.Size,
                }
                : step with
                {
                    Name = site.Id,
                };
        }

        var families = plan.Select(store =>
                standing.GetValueOrDefault(store.Site)?.Family ?? estate.FamilyOf(store.Site)
            )
            .ToHashSet();
        var closings = estate
            .Stores.Where(store => !families.Contains(store.Family))
            .Select(store => new Step(StepKind.Close) { Name = store.Name });
        var sizes =
            from store in plan
            let own = standing.GetValueOrDefault(store.Site)
            where own is { Size: null, Site: null or { Open: null } } && SizeOf(store, own.Site) is not null
            select new Step(StepKind.Resize) { Name = own.Name, Size = store.Attractiveness };
        var openings = plan.Where(store => !standing.ContainsKey(store.Site)).Select(Opening);
        return [.. closings.Concat(sizes).Concat(openings).Select(step => step with { BySolver = true })];
    }

    /// <summary>A scenario with these steps in place of an earlier solve's. Where the user has decided otherwise since, that holds.</summary>
    public static Scenario Adopted(Catalogue catalogue, Scenario scenario, Step[] steps)
    {
        var held = Replay.Of(catalogue, scenario).Held();
        var played = Replay.Of(catalogue, new Scenario([.. held.Steps, .. steps])).Steps;
        return new Scenario([.. played.Where(one => !one.Step.BySolver || one.Fault is null).Select(one => one.Step)]);
    }
}
