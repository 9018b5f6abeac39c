using System.Text.Json.Nodes;
using static Cohilp.Tests.MapClient;

namespace Cohilp.Tests;

/// <summary>
/// Seeded sequences of steps, solves, saves and edits to the files. After each, the figures must be those of
/// <c>cohilp evaluate</c>, and a proof must hold against every plan that the test can try.
/// </summary>
public sealed class RandomSessionTests : ServedWorkspace
{
    private const int Actions = 25;

    private static readonly string[] SiteIds = ["Ash", "Birch", "Cedar", "Dock", "Elm", "Fir", "Gate"];

    private readonly Dictionary<string, string> _sites = [];
    private Random _random = RandomInstances.Seeded(0);
    private JsonNode _scenario = Scenario("");
    private JsonArray _plans = [];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Math.Max(30, Check.Cases / 10))];

    private string Market => At("plain");

    private JsonArray Steps => _scenario["steps"]!.AsArray();

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task TheFiguresAreEvaluatesAndAProofHolds(int seed)
    {
        _random = RandomInstances.Seeded(seed);
        WriteMarket();
        using var server = Serve(Market);
        using var client = await Open(server);
        var outcome = await client.Outcome(_scenario);
        for (var action = 0; action < Actions; action++)
        {
            await Act(client, outcome);
            outcome = await client.Outcome(_scenario);
            Check.Close(Evaluated(outcome), (double)outcome["profit"]!);
            if (outcome["proof"] is not null)
            {
                await CheckProof(client, outcome);
            }
        }
    }

    private static string Text(JsonNode? node, string key) => (string)node![key]!;

    private static string PlaceOf(JsonNode? place) => Invariant($"{(double)place!["x"]!},{(double)place["y"]!}");

    private T Any<T>(IEnumerable<T> items) => _random.GetItems([.. items], 1)[0];

    private string Row(bool isOpen) =>
        Invariant(
            $"{_random.Next(20)},{_random.Next(20)},{(isOpen ? "yes" : "")},{(isOpen || _random.Next(2) == 0 ? _random.Next(3, 12) : "")},{(isOpen ? Any(["yes", "no"]) : "")}"
        );

    private void WriteMarket()
    {
        var customers = Enumerable
            .Range(0, 12)
            .Select(n => $"Town {n},{_random.Next(20)},{_random.Next(20)},{_random.Next(100, 400)}");
        Put("plain/customers.csv", $"id,x,y,demand\n{string.Join('\n', customers)}\n");
        Put("plain/competitors.csv", "id,x,y,attractiveness\nHeron,4,15,9\nOtter,16,6,6\n");
        Put(
            "plain/levels.csv",
            "name,fixed_cost,attractiveness_cost,min_attractiveness,max_attractiveness,investment,attractiveness_investment\nshop,90,6,2,14,20,3\n"
        );
        Put(
            "plain/settings.csv",
            $"key,value\nchoice.ours,all\nchoice.theirs,all\nsizing,{Any(["per-level", "per-store"])}\nmaxNew,3\nsites.twins,keep\ncompetitors.twins,keep\ncustomers.far,keep\n"
        );
        foreach (var (n, id) in SiteIds.Index())
        {
            _sites[id] = Row(isOpen: n < 2);
        }

        WriteSites();
    }

    private void WriteSites() =>
        Put(
            "plain/sites.csv",
            $"id,x,y,open,attractiveness,may_close\n{string.Join('\n', _sites.Select(site => $"{site.Key},{site.Value}"))}\n"
        );

    private string RandomStep(JsonNode outcome)
    {
        var store = Any(outcome["stores"]!.AsArray().Select(one => Text(one, "stepName")).Append("Ash"));
        var place = Invariant($"\"x\":{_random.Next(40) / 2.0},\"y\":{_random.Next(40) / 2.0}");
        var size = $"\"size\":{_random.Next(1, 25)}";
        return Any([
            $$"""{"kind":"open","name":"{{Any(SiteIds)}}","level":"shop"}""",
            $$"""{"kind":"open","as":"made {{_random.Next()}}",{{place}},{{size}}}""",
            $$"""{"kind":"close","name":"{{store}}"}""",
            $$"""{"kind":"resize","name":"{{store}}",{{size}}}""",
            $$"""{"kind":"move","name":"{{store}}",{{place}}}""",
            $$"""{"kind":"{{Any(["pin", "ban"])}}","name":"{{Any(SiteIds)}}"}""",
            $$"""{"kind":"addRival","as":"made {{_random.Next()}}",{{place}},{{size}}}""",
            $$"""{"kind":"removeRival","name":"{{Any(["Heron", "Otter"])}}"}""",
            $$"""{"kind":"limit","name":"{{Any(["maxNew", "spacing"])}}","size":{{_random.Next(1, 6)}}}""",
            $$"""{"kind":"limit","name":"budget","size":{{_random.Next(40, 250)}}}""",
        ]);
    }

    private async Task Act(MapClient client, JsonNode outcome)
    {
        switch (_random.Next(12))
        {
            case < 3:
                _plans = (await client.Solve(_scenario))["plans"]!.AsArray();
                await Take(client, outcome, _plans.FirstOrDefault(), isFresh: true);
                break;
            case 3:
                await Take(client, outcome, _plans.LastOrDefault(), isFresh: false);
                break;
            case 4:
                await client.Save("Kept", _scenario);
                break;
            case 5 when await client.Saved() is [_, ..] saved:
                _scenario = Any(saved)!["scenario"]!.DeepClone();
                break;
            case 6:
                _sites.Remove(Any(SiteIds));
                _sites[Any(SiteIds)] = Row(isOpen: _random.Next(2) == 0);
                WriteSites();
                await client.ReadAgain();
                break;
            case 7 when Steps.Count > 0:
                Steps.RemoveAt(_random.Next(Steps.Count));
                break;
            default:
                Steps.Add(JsonNode.Parse(RandomStep(outcome)));
                break;
        }
    }

    // Taking a plan loses no store that was decided by hand, no limit and no change to the rivals.
    private async Task Take(MapClient client, JsonNode before, JsonNode? plan, bool isFresh)
    {
        if (plan is null)
        {
            return;
        }

        _scenario = await client.Adopt(_scenario, plan);
        var after = await client.Outcome(_scenario);
        static IEnumerable<string> Held(JsonNode outcome) =>
            outcome["stores"]!
                .AsArray()
                .Where(store => (bool)store!["isHeld"]!)
                .Select(store => $"{store!["id"]} {PlaceOf(store)}")
                .Order();
        Assert.Empty(Held(before).Except(Held(after)));
        Assert.Empty(
            before["shut"]!
                .AsArray()
                .Select(site => $"{site}")
                .Except(after["shut"]!.AsArray().Select(site => $"{site}"))
        );
        Check.Each(["limits", "rivalChanges", "pinned"], (string key) =>
            Assert.Equal(before[key]!.ToJsonString(), after[key]!.ToJsonString())
        );
        if (isFresh)
        {
            Assert.True(after["proof"] is not null, $"{plan.ToJsonString()} gave {_scenario.ToJsonString()}");
            Check.Close((double)plan["profit"]!, (double)after["profit"]!, 1e-7);
        }
    }

    // The stores that the page lists are put on the market's own files, by the command line.
    private double Evaluated(JsonNode outcome)
    {
        var stores = outcome["stores"]!.AsArray();
        var today = _sites.Where(site => site.Value.Split(',')[2] == "yes").Select(site => $"--close={site.Key}");
        string[] options =
        [
            .. today,
            .. stores.Select(store => Invariant($"--open={PlaceOf(store)},size={(double)store!["size"]!}")),
            .. outcome["addedRivals"]!
                .AsArray()
                .Select(rival => Invariant($"--add-rival={PlaceOf(rival)},size={(double)rival!["size"]!}")),
            .. outcome["removedRivals"]!.AsArray().Select(rival => $"--remove-rival={rival}"),
        ];
        var run = Cli(["evaluate", Market, "--json", .. options]);
        Assert.True(run.Code == 0, run.Errors);
        return (double)run.Json["profit"]!;
    }

    // No choice of the candidates that keeps the user's steps and the rules earns more.
    private async Task CheckProof(MapClient client, JsonNode proved)
    {
        static bool KeepsRules(JsonNode outcome) =>
            outcome["brokenRules"]!
                .AsArray()
                .All(rule => ((string)rule!).EndsWith("may not close", StringComparison.Ordinal));
        Assert.True(KeepsRules(proved));
        for (var trial = 0; trial < 6; trial++)
        {
            var steps = _sites
                .Where(_ => _random.Next(3) == 0)
                .Select(site =>
                    site.Value.Split(',') switch
                    {
                        [_, _, "yes", _, "yes"] => $$"""{"kind":"close","name":"{{site.Key}}","bySolver":true}""",
                        _ => $$"""{"kind":"open","name":"{{site.Key}}","bySolver":true}""",
                    }
                );
            var other = await client.Outcome(await client.Adopt(_scenario, Scenario(string.Join(',', steps))));
            Assert.True(
                !KeepsRules(other) || (double)other["profit"]! <= (double)proved["profit"]! + 1e-3,
                $"{other["steps"]} beats {proved["steps"]}"
            );
        }
    }
}
