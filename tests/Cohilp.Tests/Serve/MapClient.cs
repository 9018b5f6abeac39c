using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Cohilp.Cli.Serve;

namespace Cohilp.Tests;

/// <summary>Asks a server what its page would. Steps are given as JSON objects between commas.</summary>
internal sealed class MapClient(MapServer server) : IDisposable
{
    public HttpClient Http { get; } =
        new(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = server.Address,
            DefaultRequestHeaders = { { "X-Cohilp", "1" } },
        };

    /// <summary>The route of the market that is open.</summary>
    public string Market { get; set; } = "";

    /// <summary>The route of its present reading.</summary>
    public string Reading { get; private set; } = "";

    public static JsonNode Scenario(string steps) => JsonNode.Parse($$"""{"steps":[{{steps}}]}""")!;

    public static async Task<MapClient> Open(MapServer server)
    {
        var client = new MapClient(server);
        (await client.Http.GetAsync(server.Address)).Dispose();
        client.Market = $"api/markets/{(await client.Json("GET", "api/markets"))["given"]!["id"]}";
        await client.ReadAgain();
        return client;
    }

    public static async Task Refused(HttpStatusCode status, string cause, Task<HttpResponseMessage> sent)
    {
        using var answer = await sent;
        Check.Mentions((string)JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["error"]!, cause);
        Assert.Equal(status, answer.StatusCode);
    }

    public void Dispose() => Http.Dispose();

    public async Task<JsonNode> ReadAgain(string settings = "{}")
    {
        await Do("PATCH", $"{Market}/settings", settings);
        var state = await Json("GET", Market);
        Reading = $"{Market}/{state["revision"]}";
        return state;
    }

    public Task<JsonNode> Outcome(JsonNode scenario) => Json("POST", $"{Reading}/outcome", scenario.ToJsonString());

    public Task<HttpResponseMessage> BeginSolve(JsonNode scenario, Guid job) =>
        Send(
            "POST",
            $"{Reading}/solve",
            $$"""{"job":"{{job}}","plans":3,"seconds":600,"scenario":{{scenario.ToJsonString()}}}"""
        );

    public async Task<JsonNode> Solve(JsonNode scenario)
    {
        using var answer = await BeginSolve(scenario, Guid.NewGuid());
        var last = (await answer.Content.ReadAsStringAsync()).Trim().Split('\n')[^1];
        return JsonNode.Parse(last)!["result"] ?? throw new InvalidOperationException(last);
    }

    public Task<JsonNode> Adopt(JsonNode scenario, JsonNode? plan) =>
        Json(
            "POST",
            $"{Reading}/adopt",
            $$"""{"scenario":{{scenario.ToJsonString()}},"steps":{{plan!["steps"]!.ToJsonString()}}}"""
        );

    public async Task<JsonNode> Solved(JsonNode scenario) =>
        await Adopt(scenario, (await Solve(scenario))["plans"]![0]);

    public Task<JsonNode> Save(string name, JsonNode scenario) =>
        Json("POST", $"{Reading}/scenarios?name={name}", scenario.ToJsonString());

    public async Task<JsonArray> Saved() => (await Json("GET", $"{Reading}/scenarios"))["scenarios"]!.AsArray();

    public async Task<byte[]> Export(JsonNode scenario, string extension)
    {
        using var answer = await Send("POST", $"{Reading}/export/{extension}?name=Board", scenario.ToJsonString());
        Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync());
        return await answer.Content.ReadAsByteArrayAsync();
    }

    public async Task<HttpResponseMessage> Send(string method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path)
        {
            Content =
                body is byte[] bytes ? new ByteArrayContent(bytes)
                : body is string text ? new StringContent(text, Encoding.UTF8, "application/json")
                : null,
        };
        return await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public async Task<string> Do(string method, string path, object? body = null)
    {
        using var answer = await Send(method, path, body);
        var text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, text);
        return text;
    }

    public async Task<JsonNode> Json(string method, string path, object? body = null) =>
        JsonNode.Parse(await Do(method, path, body))!;
}
