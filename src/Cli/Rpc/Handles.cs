using System.Collections.Concurrent;
using Cohilp.Formats.Json;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Rpc;

/// <summary>What a client has had the process keep, each under a name such as market:1.</summary>
internal sealed class Handles
{
    private readonly ConcurrentDictionary<string, object> _kept = new();
    private long _count;

    public string Add(string kind, object value)
    {
        var handle = $"{kind}:{Interlocked.Increment(ref _count)}";
        _kept[handle] = value;
        return handle;
    }

    public T? Find<T>(string handle)
        where T : class => _kept.GetValueOrDefault(handle) as T;

    /// <summary>What a request names under a key, which is also the kind of the handle.</summary>
    public T Get<T>(JsonValue parameters, string kind)
        where T : class
    {
        var handle = parameters[kind].Text();
        return Find<T>(handle)
            ?? throw parameters[kind]
                .Fault($"{Wording.Quote(handle)} is no {kind} of this process, or it was released");
    }

    public bool Remove(string handle) => _kept.TryRemove(handle, out _);

    /// <summary>Returns how many of them were kept.</summary>
    public int Release(JsonValue parameters) =>
        parameters.WithKeys("handles")["handles"].List(handle => handle.Text()).Count(Remove);
}
