using Cohilp.Cli.Serve.Markets;
using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Experiments.Reports.Pages;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Views;

/// <summary>A scenario with its figures. The page, the comparison and every export say what this says.</summary>
internal sealed class ScoredScenario
{
    private readonly Dictionary<string, string> _keys;
    private readonly PlaceNames _names;

    /// <param name="market">The reading that it was scored on.</param>
    /// <param name="replay">Its steps.</param>
    /// <param name="ids">By a store's key, its site in the details.</param>
    /// <param name="scored">The what-if's own score.</param>
    /// <param name="proof">The solver's result for these very steps, if any.</param>
    public ScoredScenario(
        OpenMarket market,
        Replay replay,
        Dictionary<string, string> ids,
        (PlanDetails Details, SolveResult Result) scored,
        SolveResult? proof
    )
    {
        Market = market;
        Replay = replay;
        Ids = ids;
        Details = scored.Details;
        Result = proof ?? scored.Result;
        _keys = ids.ToDictionary(store => store.Value, store => store.Key);
        _names = PlaceNames.Of(Details, market.Reading.Labels);
        var unmet = replay.Estate.Pinned.Where(key => !ids.ContainsKey(key) && market.Catalogue.Site(key) is not null);
        Story = new ScenarioStory(
            "Unsaved scenario",
            DateOnly.FromDateTime(DateTime.Now),
            [.. Conditions()],
            [
                .. scored.Result.BrokenRules,
                .. unmet.Select(key => $"{market.Names.Site(key)} is pinned, but has no store"),
            ],
            HoldsSteps: replay.Steps.Exists(one =>
                one is { Fault: null, Step: { BySolver: false, Kind: < StepKind.AddRival } }
            )
        );
        Decision = new Decision(Details, Result, market.Reading.Labels, _names, Story);
    }

    public OpenMarket Market { get; }

    public Replay Replay { get; }

    public Dictionary<string, string> Ids { get; }

    public PlanDetails Details { get; }

    /// <summary>With a bound only where the solver has proved one for these very steps.</summary>
    public SolveResult Result { get; }

    public ScenarioStory Story { get; }

    public Decision Decision { get; }

    /// <summary>The key of the store at a site of the details.</summary>
    public string KeyOf(string site) => _keys[site];

    /// <summary>What the user calls the store or the site with a key.</summary>
    public string NameOf(string key)
    {
        if (Ids.TryGetValue(key, out var site))
        {
            return _names.Site(site);
        }

        var origin = Replay.Steps.Find(one => one.Step.As == key)?.Step;
        return Market.Catalogue.Site(key) is not null ? Market.Names.Site(key)
            : origin?.Place() is { } place ? Market.Names.Place(place)
            : origin?.Name ?? key;
    }

    private IEnumerable<string> Conditions()
    {
        var estate = Replay.Estate;
        var banned = Replay
            .Steps.Where(one => one.Step.Kind == StepKind.Ban)
            .Select(one => one.Key)
            .OfType<string>()
            .Intersect(estate.Shut);
        var misfits = Replay
            .Steps.Where(one => one.Fault is not null)
            .Select(one => $"One step no longer fits the market, and is left out: {StepSentences.Of(one, this)}");
        return
        [
            .. estate.Limits.Select(limit => StepSentences.OfLimit(limit.Key, limit.Value)),
            .. estate.Pinned.Select(key => $"{NameOf(key)} must have a store."),
            .. banned.Select(key => $"{NameOf(key)} may have no store."),
            .. misfits,
        ];
    }
}
