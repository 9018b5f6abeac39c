using System.Text.RegularExpressions;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>
/// Reads a scenario of version 1. That had numbers for levels, cells for a grid's sites, the ids that a what-if makes up,
/// and a solver's whole plan. Its file is never changed, so these take their meaning from the market as it is now.
/// </summary>
internal sealed partial class FirstVersion(Catalogue catalogue)
{
    private readonly HashSet<string> _madeUp = [];

    // By the id that version 1 had for a store, the name that steps know it by.
    private readonly Dictionary<string, string> _names = [];
    private List<Step> _steps = [];

    public Scenario Read(OldScenario old)
    {
        foreach (var (key, value) in old.Limits)
        {
            _steps.Add(
                new Step(StepKind.Limit)
                {
                    Name = key,
                    Size = double.TryParse(value, CultureInfo.InvariantCulture, out var limit) ? limit : null,
                }
            );
        }

        Array.ForEach(old.Changes, Add);
        _steps.AddRange(old.Pinned.Select(id => About(StepKind.Pin, id)));

        // A ban closes a store now. Then it left it standing, against the rule.
        var standing = Replay
            .Of(catalogue, new Scenario([.. _steps]))
            .Estate.Stores.Select(store => store.Name)
            .ToHashSet();
        _steps.InsertRange(
            old.Limits.Count,
            old.Banned.Where(id => standing.Contains(NameOf(id)) && catalogue.Site(id) is not null)
                .Select(id => new Step(StepKind.Ban) { Name = id })
        );
        _steps.AddRange(old.Banned.Where(id => !standing.Contains(NameOf(id))).Select(id => About(StepKind.Ban, id)));
        return new Scenario([.. _steps]);
    }

    [GeneratedRegex("-(moved|resized)(-[0-9]+)?$")]
    private static partial Regex Succession();

    private string NameOf(string id) =>
        _names.GetValueOrDefault(id) ?? (catalogue.Site(id) is null ? Succession().Replace(id, "") : id);

    private Step About(StepKind kind, string? id) =>
        id is not null
        && !_names.ContainsKey(id)
        && catalogue.Site(id) is { Location: var (x, y) } site
        && Catalogue.IsOfGrid(site)
            ? new Step(kind) { X = x, Y = y }
            : new Step(kind) { Name = id is null ? null : NameOf(id) };

    private string? LevelName(int? level) =>
        level is { } number
            ? (
                number >= 1 && number <= catalogue.Market.Levels.Length
                    ? catalogue.Market.LevelName(number)
                    : Invariant($"{number}")
            )
            : null;

    private string MakeUp(string stem)
    {
        bool IsFree(string id) =>
            catalogue.Site(id) is null && catalogue.Market.Competitors.All(rival => rival.Id != id) && _madeUp.Add(id);
        return Enumerable.Range(1, int.MaxValue - 1).Select(number => Invariant($"{stem}-{number}")).First(IsFree);
    }

    private void Add(OldChange change)
    {
        var sized = new Step(StepKind.Open)
        {
            X = change.X,
            Y = change.Y,
            Level = LevelName(change.Level),
            Size = change.Size,
        };
        switch (change.Kind)
        {
            case "open" when change.X is not null:
                _steps.Add(sized with { As = MakeUp("new") });
                break;
            case "open":
                _steps.Add(OpeningAt(change.Id ?? "", sized));
                break;
            case "close":
                _steps.Add(About(StepKind.Close, change.Id));
                break;
            case "resize":
                _steps.Add(About(StepKind.Resize, change.Id) with { Size = change.Size });
                break;
            case "move":
                _steps.Add(
                    new Step(StepKind.Move)
                    {
                        Name = NameOf(change.Id ?? ""),
                        X = change.X,
                        Y = change.Y,
                    }
                );
                break;
            case "addRival":
                var place = About(StepKind.AddRival, change.Id);
                _steps.Add(
                    sized with
                    {
                        Kind = StepKind.AddRival,
                        As = MakeUp("rival"),
                        Name = place.Name,
                        X = change.X ?? place.X,
                        Y = change.Y ?? place.Y,
                    }
                );
                break;
            case "removeRival":
                _madeUp.Remove(change.Id ?? "");
                _steps.Add(new Step(StepKind.RemoveRival) { Name = change.Id });
                break;
            case "adopt":
                Adopt(change.Stores ?? [], change.SharedSizes);
                break;
            default:
                throw new InputException($"a scenario has no change {Wording.Quote(change.Kind)}");
        }
    }

    private Step OpeningAt(string id, Step sized)
    {
        if (catalogue.Site(id) is not { Location: var (x, y) } site || !Catalogue.IsOfGrid(site))
        {
            return sized with { Name = NameOf(id) };
        }

        _names[id] = id;
        return sized with { As = id, X = x, Y = y, Size = sized.Size ?? site.Attractiveness };
    }

    // The solver was free to undo any step on our stores, so only those stay whose store is still in its plan.
    private void Adopt(OldStore[] plan, double?[]? sharedSizes)
    {
        var planned = plan.Select(store => store.Site).ToHashSet();
        var before = Replay.Of(
            catalogue,
            new Scenario([.. _steps.Where(step => !step.BySolver || step.Kind == StepKind.Open)])
        );
        var kept = before
            .Estate.Stores.Where(store => store.IsHeld && planned.Contains(OldIdOf(store, planned)))
            .Select(store => store.Key)
            .ToHashSet();
        _steps =
        [
            .. before
                .Steps.Where(one => one.Key is null || one.Step.Kind >= StepKind.AddRival || kept.Contains(one.Key))
                .Select(one => one.Step with { BySolver = false }),
        ];

        var estate = Replay.Of(catalogue, new Scenario([.. _steps])).Estate;
        var ids = estate.Stores.ToDictionary(store => store.Key, store => OldIdOf(store, planned));
        var known = plan.ToLookup(store => ids.ContainsValue(store.Site) || catalogue.Site(store.Site) is not null);
        Facility[] stores =
        [
            .. known[true]
                .Select(store => new Facility(store.Site, Math.Clamp(store.Level, 1, catalogue.Market.Levels.Length))
                {
                    Attractiveness = store.Size ?? sharedSizes?.ElementAtOrDefault(store.Level - 1),
                }),
        ];
        _steps.AddRange(SolverSteps.To(stores, estate, ids));
        _steps.AddRange(
            known[false]
                .Select(store => new Step(StepKind.Open)
                {
                    Name = store.Site,
                    Level = LevelName(store.Level),
                    Size = store.Size,
                    BySolver = true,
                })
        );
        foreach (
            var site in stores.Select(store => catalogue.Site(store.Site)).OfType<Site>().Where(Catalogue.IsOfGrid)
        )
        {
            _names[site.Id] = _steps.FindLast(step => step.Kind == StepKind.Open && step.Place() == site.Location)?.As
                ?? site.Id;
        }
    }

    // A store of the market that was moved, or one of today that was resized, had a successor with a longer id.
    private string OldIdOf(Store store, HashSet<string> planned)
    {
        var hasSuccessor =
            store.Site is not null
            && (store.Place is not null || (store.Site.Open is not null && store.Size is not null));
        return hasSuccessor
            ? planned.FirstOrDefault(id => catalogue.Site(id) is null && Succession().Replace(id, "") == store.Key)
                ?? ""
            : store.Key;
    }

    internal sealed record OldStore(string Site, int Level, double? Size);

    internal sealed record OldChange(
        string Kind,
        string? Id = null,
        double? X = null,
        double? Y = null,
        int? Level = null,
        double? Size = null,
        OldStore[]? Stores = null,
        double?[]? SharedSizes = null
    );

    internal sealed record OldScenario(
        OldChange[] Changes,
        Dictionary<string, string> Limits,
        string[] Pinned,
        string[] Banned
    );
}
