using System.Runtime.InteropServices;
using Cohilp.Cli.Options;
using Cohilp.Formats.Json;
using Cohilp.Model;
using Cohilp.Model.Plans;

namespace Cohilp.Cli.Rpc;

/// <summary>The methods of a heuristic's inner loop. Their numbers go as bytes, which JSON carries in Base64.</summary>
internal sealed class PlanMethods(Handles handles)
{
    private const int MostMoves = 4_000_000;
    private const int NumbersOfMove = 4;

    public object Score(JsonValue parameters, CancellationToken cancellation)
    {
        var vectors = handles.Get<LoadedMarket>(parameters.WithKeys("market", "plans"), "market").Vectors;
        return Bytes(vectors.Score(Digits.ReadAll(parameters["plans"], vectors), cancellation));
    }

    public object Begin(JsonValue parameters)
    {
        var vectors = handles.Get<LoadedMarket>(parameters.WithKeys("market", "levels"), "market").Vectors;
        var start = parameters.Optional("levels") is { } levels ? vectors.PlanOf(Digits.Read(levels, vectors)) : null;
        var kept = new KeptPlan(vectors, vectors.Prepared.Begin(start));
        return State(handles.Add("plan", kept), kept);
    }

    public object Moves(JsonValue parameters, CancellationToken cancellation)
    {
        var kept = handles.Get<KeptPlan>(parameters.WithKeys("plan", "swaps"), "plan");
        var numbers = new List<double>();
        foreach (var move in kept.Vectors.Moves(kept.Plan, parameters.Optional("swaps")?.Boolean() ?? true))
        {
            cancellation.ThrowIfCancellationRequested();
            numbers.AddRange([move.Close, move.Open, move.Level, move.Gain]);
            if (numbers.Count > MostMoves * NumbersOfMove)
            {
                throw new InputException(
                    Invariant($"this plan has more than {MostMoves:N0} moves; ask for them without the swaps")
                );
            }
        }

        return Bytes(CollectionsMarshal.AsSpan(numbers));
    }

    public object Move(JsonValue parameters)
    {
        var kept = handles.Get<KeptPlan>(parameters.WithKeys("plan", "close", "open", "level"), "plan");
        var lastEntry = kept.Vectors.Entries.Length - 1;
        int Entry(string key) =>
            parameters.Optional(key) is { } entry ? Within(entry, PlanVectors.NoEntry, lastEntry) : PlanVectors.NoEntry;

        var open = Entry("open");
        var level =
            open == PlanVectors.NoEntry
                ? 0
                : Within(parameters["level"], 1, kept.Vectors.Prepared.Instance.Levels.Length);
        kept.Vectors.Apply(kept.Plan, Entry("close"), open, level);
        return State(parameters["plan"].Text(), kept);
    }

    private static int Within(JsonValue value, int least, int most) =>
        value.Whole() is var number && number >= least && number <= most
            ? number
            : throw value.Fault(Invariant($"it must be from {least} to {most}, but is {number}"));

    private static byte[] Bytes(ReadOnlySpan<double> numbers) => MemoryMarshal.AsBytes(numbers).ToArray();

    private static PlanState State(string handle, KeptPlan kept) =>
        new(handle, Digits.Of(kept.Vectors.VectorOf(kept.Plan)), kept.Plan.Profit);

    private sealed record KeptPlan(PlanVectors Vectors, WorkingPlan Plan);

    private sealed record PlanState(string Plan, string Levels, double Profit);
}
