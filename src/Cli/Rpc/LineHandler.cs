using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using Cohilp.Formats.Json;
using Cohilp.Model;
using Cohilp.Model.Support;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Cohilp.Cli.Rpc;

/// <summary>
/// Carries a message on each line. The library's own handler drops the connection at a line that it cannot read, and drops the
/// answers that are still due when the input closes. This one answers both.
/// </summary>
internal sealed class LineHandler(Stream input, Stream output) : MessageHandlerBase(NewFormatter())
{
    private const string Form =
        """a request is one object, as in {"jsonrpc": "2.0", "id": 1, "method": "version", "params": {}}""";

    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(30);

    private readonly LineReader _lines = new(input);
    private readonly ArrayBufferWriter<byte> _written = new();
    private readonly CancellationTokenSource _closing = new();

    // The requests that are not answered yet, from the client and to it.
    private readonly ConcurrentDictionary<RequestId, TaskCompletionSource> _fromClient = new();
    private readonly ConcurrentDictionary<RequestId, bool> _toClient = new();

    /// <summary>Is cancelled when the input has closed.</summary>
    public CancellationToken Closing => _closing.Token;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        while (await _lines.NextAsync(cancellationToken) is var (line, isTooLong))
        {
            if (isTooLong)
            {
                await RefuseAsync(
                    JsonRpcErrorCode.InvalidRequest,
                    $"a line is past the limit of {LineReader.MostBytes >> 20} MB",
                    cancellationToken
                );
            }
            else if (!line.AsSpan().Trim(" \t\r"u8).IsEmpty && await ParseAsync(line, cancellationToken) is { } message)
            {
                return message;
            }
        }

        await _closing.CancelAsync();
        var answered = Task.WhenAll(_fromClient.Values.Select(request => request.Task));
        await Task.WhenAny(answered, Task.Delay(LongestFarewell, cancellationToken));
        return null;
    }

    protected override ValueTask WriteCoreAsync(JsonRpcMessage content, CancellationToken cancellationToken)
    {
        TaskCompletionSource? answered = null;
        if (content is JsonRpcRequest { IsResponseExpected: true } request)
        {
            _toClient[request.RequestId] = true;
        }
        else if (AnsweredId(content) is { } id)
        {
            _fromClient.TryRemove(id, out answered);
        }

        try
        {
            _written.ResetWrittenCount();
            Formatter.Serialize(_written, content);
            _written.Write("\n"u8);
            output.Write(_written.WrittenSpan);
            output.Flush();
            return ValueTask.CompletedTask;
        }
        finally
        {
            answered?.SetResult();
        }
    }

    protected override ValueTask FlushAsync(CancellationToken cancellationToken) => ValueTask.CompletedTask;

    protected override void DisposeReader() => _closing.Dispose();

    private static RequestId? AnsweredId(JsonRpcMessage message) =>
        (message as JsonRpcResult)?.RequestId ?? (message as JsonRpcError)?.RequestId;

    private static SystemTextJsonFormatter NewFormatter()
    {
        var formatter = new SystemTextJsonFormatter();
        formatter.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        formatter.JsonSerializerOptions.NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals;
        return formatter;
    }

    // Null where the line is refused, which is then answered here.
    private async ValueTask<JsonRpcMessage?> ParseAsync(byte[] line, CancellationToken cancellation)
    {
        JsonRpcMessage message;
        try
        {
            message = Formatter.Deserialize(new ReadOnlySequence<byte>(line));
        }
        catch (Exception error) when (!Memory.IsExhausted(error))
        {
            var (code, cause) = FaultOf(line);
            await RefuseAsync(code, cause, cancellation);
            return null;
        }

        if (Admit(message) is { } fault)
        {
            await RefuseAsync(JsonRpcErrorCode.InvalidRequest, fault, cancellation);
            return null;
        }

        return message;
    }

    // Notes what a message asks or answers, or else says what is wrong with it.
    private string? Admit(JsonRpcMessage message)
    {
        if (AnsweredId(message) is { } id)
        {
            return _toClient.TryRemove(id, out _) ? null : $"nothing was asked under the id {id}";
        }

        var answered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return message switch
        {
            JsonRpcRequest { Method: null } or JsonRpcRequest { RequestId.IsNull: true } => Form,
            JsonRpcRequest { IsResponseExpected: true } request when !_fromClient.TryAdd(request.RequestId, answered) =>
                $"the request with the id {request.RequestId} is not answered yet; give each its own id",
            _ => null,
        };
    }

    private static (JsonRpcErrorCode Code, string Cause) FaultOf(byte[] line)
    {
        try
        {
            return JsonValue.Read(line, _ => (JsonRpcErrorCode.InvalidRequest, Form));
        }
        catch (InputException error)
        {
            return (JsonRpcErrorCode.ParseError, error.Message);
        }
    }

    private ValueTask RefuseAsync(JsonRpcErrorCode code, string cause, CancellationToken cancellation)
    {
        var detail = new JsonRpcError.ErrorDetail { Code = code, Message = cause };
        return WriteAsync(new JsonRpcError { RequestId = RequestId.Null, Error = detail }, cancellation);
    }
}
