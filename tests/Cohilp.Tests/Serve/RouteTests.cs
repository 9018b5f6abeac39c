using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Cohilp.Serve;

namespace Cohilp.Tests;

/// <summary>The live map's routes, on a real server on loopback.</summary>
public sealed class RouteTests : ServedWorkspace
{
    private const string Changes = """
        {"kind":"open","x":-29.88,"y":40.06,"size":20}, {"kind":"move","id":"Old Town","x":-29.95,"y":40.05},
        {"kind":"open","id":"Plot 3"}, {"kind":"resize","id":"Plot 3","size":9}, {"kind":"open","id":"Plot 4"},
        {"kind":"addRival","x":-29.9,"y":40.03,"size":5}, {"kind":"removeRival","id":"Otter Hill"}
        """;

    [Fact]
    public async Task AWhatIfHasTheFiguresOfTheCommandLineAndItsExportsScoreTheSame()
    {
        using var server = Serve(Town);
        using var client = Client(server);
        var (_, reading) = await Given(client);
        var outcome = await Json(client, "POST", $"{reading}/outcome", Scenario(Changes));
        var expected = ProfitOf(
            "evaluate",
            "--open=-29.88,40.06,size=20",
            "--move=Old Town,to=-29.95,40.05",
            "--open=Plot 3,size=9",
            "--open=Plot 4",
            "--add-rival=-29.9,40.03,size=5",
            "--remove-rival=Otter Hill"
        );
        Check.Close(expected, (double)outcome["profit"]!);
        Check.Mentions((string)outcome["brokenRules"]![0]!, "maxNew");

        using var zip = await Send(client, "POST", $"{reading}/export/zip", Scenario(Changes));
        await ZipFile.ExtractToDirectoryAsync(await zip.Content.ReadAsStreamAsync(), At("export"));
        Check.Close(
            expected,
            (double)Cli("evaluate", At("export/instance.json"), At("export/plan.json"), "--json").Json["profit"]!
        );
        foreach (var (extension, start) in new[] { ("xlsx", "PK"), ("geojson", "{"), ("html", "<!doctype") })
        {
            using var file = await Send(client, "POST", $"{reading}/export/{extension}", Scenario(Changes));
            Assert.StartsWith(start, await file.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task ASolveKeepsPinsAndBansAndItsPlanCarriesItsProof()
    {
        using var server = Serve(Town);
        using var client = Client(server);
        var (_, reading) = await Given(client);
        async Task<JsonArray> Plans(string scenario)
        {
            using var answer = await Send(client, "POST", $"{reading}/solve", SolveRequest(Guid.NewGuid(), scenario));
            return JsonNode.Parse((await answer.Content.ReadAsStringAsync()).Trim().Split('\n')[^1])!["result"]![
                "plans"
            ]!.AsArray();
        }

        async Task<JsonNode> Outcome(JsonNode? plan) =>
            await Json(client, "POST", $"{reading}/outcome", plan!["scenario"]!.ToJsonString());
        static string[] New(JsonNode outcome) =>
            [
                .. outcome["stores"]!
                    .AsArray()
                    .Where(store => store!["before"] is null)
                    .Select(store => (string)store!["id"]!),
            ];

        var plans = await Plans(Scenario(""));
        var best = await Outcome(plans[0]);
        Check.Close(ProfitOf("solve"), (double)best["profit"]!);
        Check.Mentions((string)best["notes"]![0]!, "proved optimal");
        Check.Close((double)plans[2]!["profit"]!, (double)(await Outcome(plans[2]))["profit"]!);

        var banned = New(best)[0];
        var held = await Plans(
            $$"""{"changes":[{"kind":"open","x":-29.99,"y":40.0,"size":20}],"limits":{"maxNew":"3"},"pinned":["new-1"],"banned":["{{banned}}"]}"""
        );
        Assert.Contains("new-1", New(await Outcome(held[0])));
        Assert.DoesNotContain(banned, New(await Outcome(held[0])));
    }

    [Fact]
    public async Task ARunThatIsStoppedGivesItsPlan()
    {
        using var server = Serve(Put("large.json", InstanceGenerator.Market(new MarketDesign(3000) { Sites = 1500 })));
        using var client = Client(server);
        var (_, reading) = await Given(client);
        var job = Guid.NewGuid();
        using var answer = await Send(client, "POST", $"{reading}/solve", SolveRequest(job, Scenario("")));
        using var lines = new StreamReader(await answer.Content.ReadAsStreamAsync());
        while (JsonNode.Parse((await lines.ReadLineAsync())!)!["progress"]!["stores"]!.AsArray().Count == 0) { }

        (await Send(client, "DELETE", $"api/solves/{job}")).Dispose();
        var best = JsonNode.Parse((await lines.ReadToEndAsync()).Trim().Split('\n')[^1])!["result"]!["plans"]![0]!;
        Assert.False((bool)best["isProved"]!);
        Check.Close(
            (double)best["profit"]!,
            (double)(await Json(client, "POST", $"{reading}/outcome", best["scenario"]!.ToJsonString()))["profit"]!
        );
    }

    [Fact]
    public async Task ScenariosSurviveEachOtherADamagedFileAndARestart()
    {
        var files = Directory.GetFileSystemEntries(Town).Order().ToArray();
        using (var server = Serve(Town))
        {
            using var client = Client(server);
            var (market, _) = await Given(client);
            await Task.WhenAll(
                Enumerable
                    .Range(0, 3)
                    .Select(_ => Json(client, "POST", $"{market}/scenarios?name=../A", Scenario(Changes)))
            );
        }

        File.WriteAllText(
            Path.Combine(
                Directory.GetDirectories(At("workspace"), "scenarios", SearchOption.AllDirectories).Single(),
                "cut.json"
            ),
            "{"
        );
        using var restarted = Serve(Town);
        using var again = Client(restarted);
        var saved = await Json(again, "GET", $"{(await Given(again)).Market}/scenarios");
        Assert.Equal(
            ["../A", "../A (2)", "../A (3)"],
            saved["scenarios"]!.AsArray().Select(entry => (string?)entry!["name"])
        );
        Check.Mentions((string)saved["faults"]![0]!, "cut.json");
        Assert.Equal(files, Directory.GetFileSystemEntries(Town).Order());
    }

    [Theory]
    [InlineData("Host", "other.example")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("X-Cohilp", null)]
    public async Task AnotherSiteIsRefused(string header, string? value)
    {
        using var server = Serve(Town);
        using var client = Client(server);
        client.DefaultRequestHeaders.Remove(header);
        if (value is not null)
        {
            client.DefaultRequestHeaders.TryAddWithoutValidation(
                header,
                header == "Host" ? $"{value}:{server.Address.Port}" : value
            );
        }

        Assert.Equal("127.0.0.1", server.Address.Host);
        await Refused(HttpStatusCode.Forbidden, "own page", Send(client, "GET", "api/markets"));
        await Refused(HttpStatusCode.Forbidden, "own page", Send(client, "POST", "api/markets"));
        Assert.False(Directory.Exists(At("workspace")));
    }

    [Fact]
    public async Task NoSettingOrUploadReachesOutsideItsMarket()
    {
        var outside = Put("outside.csv", "id,lon,lat,demand\nsecret,1,2,3\n");
        using var server = Serve(Town);
        using var client = Client(server);
        var (given, reading) = await Given(client);
        foreach (
            var key in new[]
            {
                "customers.file",
                "Customers.Sheet",
                "customers.join.file",
                "roads.file",
                "settings.file",
                "roads.cache",
            }
        )
        {
            (await Send(client, "PATCH", $"{given}/settings", $$"""{"{{key}}":"../outside.csv"}""")).Dispose();
            Check.Mentions((string)(await Json(client, "GET", given))["error"]!, key);
            await Refused(HttpStatusCode.Conflict, "changed", Send(client, "POST", $"{reading}/outcome", Scenario("")));
            (await Send(client, "PATCH", $"{given}/settings", $$"""{"{{key}}":""}""")).Dispose();
        }

        var upload = $"api/markets/{(await Json(client, "POST", "api/markets"))["id"]}";
        (
            await Send(
                client,
                "PUT",
                $"{upload}/files?name=settings.csv",
                $"key,value\ncustomers.file,{outside}\nfixedCost,1\n"
            )
        ).Dispose();
        Check.Mentions((string)(await Json(client, "GET", upload))["error"]!, "there is no file");
        Assert.DoesNotContain("secret", (await Json(client, "GET", $"{upload}/questions")).ToJsonString());
        await Refused(
            HttpStatusCode.UnprocessableEntity,
            "plain name",
            Send(client, "PUT", $"{upload}/files?name=..%2Fa.csv", "a")
        );
        await Refused(
            HttpStatusCode.UnprocessableEntity,
            "uploaded",
            Send(client, "PUT", $"{given}/files?name=sites.csv", "a")
        );
        await Refused(HttpStatusCode.NotFound, "on offer", Send(client, "GET", "api/markets/..%2Ftown"));
    }

    [Theory]
    [InlineData("""{"kind":"close","id":"Old Twon"}""", 422, "did you mean")]
    [InlineData("""{"kind":"open","x":5,"y":5}""", 422, "no road")]
    [InlineData("""{"kind":"open","id":"Plot 1","size":-1}""", 422, "attractiveness")]
    [InlineData("""{"kind":"move","id":"Old Town"}""", 422, "lacks")]
    [InlineData("""{"kind":"adopt","stores":[{"site":"nowhere","level":1,"size":1}]}""", 422, "nowhere")]
    [InlineData("null", 422, "empty")]
    [InlineData("""{"kind":"fly"}""", 400, "kind")]
    [InlineData("{", 400, "changes")]
    public async Task ABadScenarioGetsItsCause(string change, int status, string cause)
    {
        using var server = Serve(Town);
        using var client = Client(server);
        await Refused(
            (HttpStatusCode)status,
            cause,
            Send(client, "POST", $"{(await Given(client)).Reading}/outcome", Scenario(change))
        );
    }

    [Fact]
    public void TheCommandPrintsItsAddressAndEndsOnASignal()
    {
        var outcome = Shell(
            """
            "$COHILP" serve town --port 0 --no-browser --workspace kept > address &
            until grep -q http address; do sleep 0.1; done
            kill $!; wait $!; echo "$? $(cat address)"
            """
        );
        Assert.Matches(@"^130 http://127\.0\.0\.1:\d+/$", outcome.Output.Trim());
        using var taken = Serve(null);
        Check.Mentions(Cli("serve", "--port", $"{taken.Address.Port}").Errors, "is taken", "--port 0");
        Check.Mentions(Cli("serve", "--tiles", "file:///{z}/{x}/{y}").Errors, "--tiles needs");
    }

    private static string Scenario(string changes) =>
        $$"""{"changes":[{{changes}}],"limits":{},"pinned":[],"banned":[]}""";

    private static string SolveRequest(Guid job, string scenario) =>
        $$"""{"job":"{{job}}","plans":3,"seconds":600,"scenario":{{scenario}}}""";

    private static HttpClient Client(MapServer server) =>
        new(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = server.Address,
            DefaultRequestHeaders = { { "X-Cohilp", "1" } },
        };

    private static async Task<HttpResponseMessage> Send(
        HttpClient client,
        string method,
        string path,
        string? body = null
    )
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
        };
        return await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    private static async Task<JsonNode> Json(HttpClient client, string method, string path, string? body = null)
    {
        using var answer = await Send(client, method, path, body);
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)!;
    }

    private static async Task Refused(HttpStatusCode status, string cause, Task<HttpResponseMessage> sent)
    {
        using var answer = await sent;
        Check.Mentions((string)JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["error"]!, cause);
        Assert.Equal(status, answer.StatusCode);
    }

    private static async Task<(string Market, string Reading)> Given(HttpClient client)
    {
        var market = $"api/markets/{(await Json(client, "GET", "api/markets"))["given"]!["id"]}";
        return (market, $"{market}/{(await Json(client, "GET", market))["revision"]}");
    }
}
