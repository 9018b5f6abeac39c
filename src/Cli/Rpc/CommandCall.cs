using System.Text.Json;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Formats.Json;
using Cohilp.Model;
using StreamJsonRpc;

namespace Cohilp.Cli.Rpc;

/// <summary>One command of the command line, run for a client. So every option and every message exists only once.</summary>
internal sealed class CommandCall : IClient
{
    private readonly JsonRpc _rpc;
    private readonly Handles _handles;
    private readonly string[] _arguments;
    private readonly string? _tag;
    private readonly bool _keepsAnswer;

    // Looked up at once, since a later request may release them while the command runs.
    private readonly Dictionary<string, LoadedMarket?> _markets;
    private Action<string>? _write;

    public CommandCall(JsonRpc rpc, Handles handles, JsonValue parameters, CancellationToken cancellation)
    {
        parameters.WithKeys("arguments", "heuristics", "tag", "keep");
        _rpc = rpc;
        _handles = handles;
        _arguments = [.. parameters["arguments"].List(argument => argument.Text())];
        _tag = parameters.Optional("tag")?.Text();
        _keepsAnswer = parameters.Optional("keep")?.Boolean() ?? false;
        _markets = _arguments.Distinct().ToDictionary(argument => argument, handles.Find<LoadedMarket>);
        var turn = new Lock();
        Heuristics = parameters
            .Optional("heuristics")
            ?.List(heuristic => ClientHeuristic.Read(heuristic, rpc, handles, _tag, turn))
            ?? [];
        Cancellation = cancellation;
    }

    public CancellationToken Cancellation { get; }

    public IEnumerable<ISolver> Heuristics { get; }

    /// <summary>Writes an answer that was kept, in the format that the path shows.</summary>
    public static bool Write(Handles handles, JsonValue parameters)
    {
        handles.Get<Action<string>>(parameters.WithKeys("answer", "path"), "answer")(parameters["path"].Text());
        return true;
    }

    /// <summary>A command gets a thread of its own, since it may wait for the client while the pool has to serve that.</summary>
    public Task<object> RunAsync(string[] command) =>
        Task.Factory.StartNew(
            () => Run(command),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public LoadedMarket? Market(string argument) => _markets.GetValueOrDefault(argument);

    public void Show(Status status) =>
        Notify(
            "progress",
            new()
            {
                ["title"] = status.Title,
                ["seconds"] = status.Seconds,
                ["profit"] = Finite(status.Progress?.Profit),
                ["bound"] = Finite(status.Progress?.Bound),
                ["gap"] = Finite(status.Progress?.Gap),
            }
        );

    public void Warn(string warning) => Notify("warning", new() { ["text"] = warning });

    public void Log(string line) => Notify("log", new() { ["text"] = line });

    public void Keep(Action<string> write) => _write = write;

    private static double? Finite(double? number) => number is { } value && double.IsFinite(value) ? value : null;

    private object Run(string[] command)
    {
        using var output = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Null, isLive: false) { Client = this };
        Application.Invoke([.. command, "--json", .. _arguments], terminal);

        // The help is the only output that is no JSON.
        var text = output.ToString();
        return new
        {
            Document = text.StartsWith('{') ? (object)JsonElement.Parse(text) : text,
            Interrupted = Cancellation.IsCancellationRequested,
            Answer = _keepsAnswer && _write is not null ? _handles.Add("answer", _write) : null,
        };
    }

    private void Notify(string method, Dictionary<string, object?> parameters)
    {
        parameters["tag"] = _tag;
        try
        {
            _rpc.NotifyWithParameterObjectAsync(method, parameters).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is ConnectionLostException or ObjectDisposedException or IOException)
        {
            // The client has gone, and its closed input ends the command.
        }
    }
}
