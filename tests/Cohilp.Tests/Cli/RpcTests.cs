using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Cohilp.Cli.Rpc;

namespace Cohilp.Tests;

/// <summary>The protocol of docs/rpc.md, line by line. The tests of the Python package hold conversations in it.</summary>
public sealed class RpcTests : Workspace
{
    private static readonly Instance Market = InstanceGenerator.Market(new MarketDesign(8), seed: 3);

    [Fact]
    public void ABatchIsScoredAsTheEvaluatorScoresEachPlan()
    {
        var answers = Converse(Load(), Request(2, "score", """{"market": "market:1", "plans": "00000000 01000020"}"""));

        var profits = MemoryMarshal.Cast<byte, double>(
            Convert.FromBase64String((string)AnswerTo(2, answers)["result"]!)
        );
        var plan = new Plan([new Facility(Market.Sites[1].Id, 1), new Facility(Market.Sites[6].Id, 2)]);
        Assert.Equal(0, profits[0]);
        Check.Close(new Evaluator(Market).Evaluate(plan).Profit, profits[1]);
    }

    [Theory]
    [InlineData("{oops", -32700, "not valid JSON")]
    [InlineData("[1, 2]", -32600, "one object")]
    [InlineData("""{"jsonrpc": "2.0", "id": 9}""", -32600, "one object")]
    [InlineData("""{"jsonrpc": "2.0", "id": 9, "method": 5}""", -32600, "one object")]
    [InlineData("""{"jsonrpc": "2.0", "id": null, "method": "version"}""", -32600, "one object")]
    [InlineData("""{"jsonrpc": "2.0", "id": 9, "result": 1}""", -32600, "nothing was asked")]
    [InlineData("""{"jsonrpc": "2.0", "id": 9, "method": "serve"}""", -32601, "serve")]
    [InlineData("""{"jsonrpc": "2.0", "id": 9, "method": "load"}""", 2, "path")]
    public void ALineThatIsNoRequestGetsAnErrorAndTheProcessGoesOn(string line, int code, string cause) =>
        AssertOneError(Converse(line, Request(3, "version", "{}")), code, cause);

    [Theory]
    [InlineData("load", """{"path": "nowhere.json"}""", "nowhere.json")]
    [InlineData("load", """{"pth": "a"}""", "did you mean")]
    [InlineData("load", """{"path": ""}""", "no path")]
    [InlineData("score", """{"market": "market:7", "plans": ""}""", "no market")]
    [InlineData(
        "score",
        """{"market": "market:1", "plans": "00000000 0"}""",
        "plans: plan 1: a plan of this market has 8 entries"
    )]
    [InlineData("score", """{"market": "market:1", "plans": "00300000"}""", "entry 2")]
    [InlineData("moves", """{"plan": "market:1"}""", "no plan")]
    [InlineData("table", """{"market": "market:1", "name": "pets"}""", "no table")]
    [InlineData("solve", """{"arguments": ["market:1", "--time-limt", "1"]}""", "did you mean --time-limit")]
    [InlineData(
        "study.run",
        """{"arguments": ["s", "--instances", "market:1", "--slurm"]}""",
        "only on the command line"
    )]
    public void BadInputIsNamedAndTheProcessGoesOn(string method, string parameters, string cause) =>
        AssertOneError(Converse(Load(), Request(2, method, parameters), Request(3, "version", "{}")), 2, cause);

    [Fact]
    public void ClosingTheInputEndsASolveWithItsBestPlan()
    {
        var large = InstanceGenerator.Market(new MarketDesign(300), seed: 1);
        var answers = Converse(
            Load(large),
            Request(2, "solve", """{"arguments": ["market:1", "--solver", "sascad", "--restarts", "99999"]}""")
        );

        var result = AnswerTo(2, answers)["result"]!;
        Assert.True((bool)result["interrupted"]!);
        Assert.Equal("cohilp-result", (string?)result["document"]!["format"]);
    }

    [Fact]
    public void AReleasedMarketIsGone()
    {
        var answers = Converse(
            Load(),
            Request(2, "release", """{"handles": ["market:1"]}"""),
            Request(4, "describe", """{"market": "market:1"}"""),
            Request(3, "version", "{}")
        );

        AssertOneError(answers, 2, "released");
    }

    private static void AssertOneError(JsonNode[] answers, int code, string cause)
    {
        var error = Assert.Single(answers, answer => answer["error"] is not null)["error"]!;
        Assert.Equal(code, (int)error["code"]!);
        Check.Mentions((string)error["message"]!, cause);
        Assert.Equal(1, (int)AnswerTo(3, answers)["result"]!["version"]!);
    }

    private static JsonNode AnswerTo(int id, JsonNode[] answers) =>
        Assert.Single(answers, answer => (int?)answer["id"] == id);

    private static string Request(int id, string method, string parameters) =>
        $$"""{"jsonrpc": "2.0", "id": {{id}}, "method": "{{method}}", "params": {{parameters}}}""";

    private static JsonNode[] Converse(params string[] lines)
    {
        using var input = new MemoryStream(Encoding.UTF8.GetBytes(string.Join("\r\n", lines)));
        using var output = new MemoryStream();
        RpcServer.Run(input, output);
        var answers = Encoding.UTF8.GetString(output.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(answers, line => JsonNode.Parse(line)!);
    }

    private string Load(Instance? market = null) =>
        Request(1, "load", new JsonObject { ["path"] = Put("market.json", market ?? Market) }.ToJsonString());
}
