using System.Text.Json;
using Cohilp.Cli.Options;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Plans;
using StreamJsonRpc;

namespace Cohilp.Cli.Rpc;

/// <summary>A heuristic that the client runs when it is asked to. It keeps its own clock, so no message counts as its time.</summary>
internal sealed record ClientHeuristic(JsonRpc Rpc, Handles Handles, string? Tag, Lock Turn) : IOutsideSolver
{
    public required string Name { get; init; }

    public bool IsSeeded => true;

    public string Settings => string.Join(' ', Values.Select(value => $"{value.Key}={value.Value}"));

    // The client knows it by this name, whatever its values.
    private string NameAtClient { get; init; } = "";

    private string? Code { get; init; }

    private ImmutableArray<string> Parameters { get; init; }

    private (string Key, string Value)[] Values { get; init; } = [];

    public static ClientHeuristic Read(JsonValue value, JsonRpc rpc, Handles handles, string? tag, Lock turn) =>
        new(rpc, handles, tag, turn)
        {
            Name = value.WithKeys("name", "code", "parameters")["name"].Text(),
            NameAtClient = value["name"].Text(),
            Code = value.Optional("code")?.Text(),
            Parameters = value.Optional("parameters")?.List(parameter => parameter.Text()) ?? [],
        };

    public string? CodeHash() => Code;

    public bool HasParameter(string parameter) => Parameters.Contains(parameter);

    public IOutsideSolver Varied(string name, (string Key, string Value)[] values) =>
        this with
        {
            Name = name,
            Values = values,
        };

    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        var market = new LoadedMarket(
            new InstanceReading(instance, new Account(null)),
            null,
            ImmutableDictionary<string, string>.Empty
        );
        var answer = Ask(market, options, cancellation);
        return ReadRun(new JsonValue(answer, ""), market.Vectors).Score(instance, Name, options, cancellation);
    }

    private static OutsideRun ReadRun(JsonValue answer, PlanVectors vectors)
    {
        var seconds = Math.Max(0, answer["seconds"].Number());
        var plans = answer["plans"]
            .List(plan => new ReportedPlan(
                Math.Clamp(plan["seconds"].Number(), 0, seconds),
                vectors.PlanOf(Digits.Read(plan["levels"], vectors))
            ));
        return new OutsideRun([.. plans.OrderBy(plan => plan.Seconds)], seconds)
        {
            PlansScored = (long?)answer.Optional("plansScored")?.Number(),
        };
    }

    private JsonElement Ask(LoadedMarket market, SolveOptions options, CancellationToken cancellation)
    {
        var handle = Handles.Add("market", market);
        var request = new Dictionary<string, object?>
        {
            ["tag"] = Tag,
            ["name"] = NameAtClient,
            ["market"] = handle,
            ["instance"] = market.Reading.Instance.Name,
            ["seed"] = options.Seed,
            ["timeLimit"] = OutsideRun.LimitOf(options),
            ["parameters"] = Values.ToDictionary(),
        };
        try
        {
            // A client runs one heuristic at a time, also where the study has several jobs.
            lock (Turn)
            {
                var asked = Rpc.InvokeWithParameterObjectAsync<JsonElement>(
                    "heuristic",
                    request,
                    CancellationToken.None
                );
                return asked.WaitAsync(cancellation).GetAwaiter().GetResult();
            }
        }
        catch (RemoteRpcException error)
        {
            throw new SolverException($"crashed: {error.Message}");
        }
        catch (OperationCanceledException)
        {
            throw new SolverException("interrupted");
        }
        finally
        {
            Handles.Remove(handle);
        }
    }
}
