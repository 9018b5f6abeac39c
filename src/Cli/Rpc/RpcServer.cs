using System.Text.Json;
using Cohilp.Experiments;
using Cohilp.Formats.Json;
using Cohilp.Model;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Cohilp.Cli.Rpc;

/// <summary>
/// Names the methods of docs/rpc.md. They are answered in the order of their requests, but a command runs beside later requests,
/// so that a client's heuristic can score plans during a comparison.
/// </summary>
internal static class RpcServer
{
    private const int Version = 1;

    private static readonly string[] Commands =
    [
        "solve",
        "evaluate",
        "verify",
        "sweep",
        "calibrate",
        "compare",
        "study.run",
        "study.report",
        "check",
        "generate",
        "convert",
        "init",
        "distances",
        "export",
    ];

    /// <summary>Serves until the input closes.</summary>
    public static void Run(Stream input, Stream output)
    {
        using var lines = new LineHandler(input, output);
        using var rpc = new JsonRpc(lines);
        var closing = lines.Closing;
        var handles = new Handles();
        var markets = new MarketMethods(handles);
        var plans = new PlanMethods(handles);

        void Add(string name, Func<JsonValue, CancellationToken, object> answer) =>
            new Method((parameters, cancellation) => Task.FromResult(answer(parameters, cancellation))).AddTo(
                rpc,
                name
            );

        var version = new
        {
            Format = "cohilp-rpc",
            Version,
            Program = Study.ProgramVersion,
        };
        Add("version", (_, _) => version);
        Add("load", markets.Load);
        Add("describe", (parameters, _) => markets.Describe(parameters));
        Add("table", (parameters, _) => markets.Table(parameters));
        Add("score", plans.Score);
        Add("begin", (parameters, _) => plans.Begin(parameters));
        Add("moves", plans.Moves);
        Add("move", (parameters, _) => plans.Move(parameters));
        Add("write", (parameters, _) => CommandCall.Write(handles, parameters));
        Add("release", (parameters, _) => handles.Release(parameters));
        Add("directory", (parameters, _) => ChangeDirectory(parameters));
        foreach (var command in Commands)
        {
            new Method(
                async (parameters, cancellation) =>
                {
                    using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, closing);
                    return await new CommandCall(rpc, handles, parameters, either.Token).RunAsync(command.Split('.'));
                }
            ).AddTo(rpc, command);
        }

        rpc.StartListening();
        rpc.Completion.GetAwaiter().GetResult();
    }

    private static bool ChangeDirectory(JsonValue parameters)
    {
        var path = parameters.WithKeys("path")["path"].Text();
        Environment.CurrentDirectory = Directory.Exists(path)
            ? path
            : throw new InputException($"{path}: there is no such folder");
        return true;
    }

    // Turns each failure into the message that the command line would give, with its exit code as the error's code.
    private sealed class Method(Func<JsonValue, CancellationToken, Task<object>> answer)
    {
        public void AddTo(JsonRpc rpc, string name) =>
            rpc.AddLocalRpcMethod(
                new Func<JsonElement, CancellationToken, Task<object>>(InvokeAsync).Method,
                this,
                new JsonRpcMethodAttribute(name) { UseSingleObjectParameterDeserialization = true }
            );

        private async Task<object> InvokeAsync(
            JsonElement parameters = default,
            CancellationToken cancellation = default
        )
        {
            try
            {
                var given = parameters.ValueKind == JsonValueKind.Undefined ? JsonElement.Parse("{}") : parameters;
                return await answer(new JsonValue(given, ""), cancellation);
            }
            catch (OperationCanceledException)
            {
                throw new LocalRpcException("interrupted") { ErrorCode = (int)JsonRpcErrorCode.RequestCanceled };
            }
            catch (Exception error)
            {
                var (code, lines) = Application.Explain(error);
                throw new LocalRpcException(string.Join('\n', lines))
                {
                    ErrorCode = (int)code,
                    ErrorData = code == ExitCode.Bug ? error.ToString() : null,
                };
            }
        }
    }
}
