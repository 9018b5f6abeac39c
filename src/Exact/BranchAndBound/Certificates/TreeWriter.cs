using System.Buffers;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Certificates;

/// <summary>Writes the steps of one tree after another . It is for one thread.</summary>
internal sealed class TreeWriter(Action<ReadOnlySpan<byte>> output)
{
    // A box's name has a digit of five values for each level.
    private const int DigitsOfABox = 5;

    private ArrayBufferWriter<byte>? _held;
    private long _roots;
    private long _nextNumber;

    /// <summary>Begins a tree on a market.</summary>
    public void Begin(Market market)
    {
        output([market.IsNearest ? (byte)1 : (byte)0]);
        _roots = market.IsNearest ? (long)Math.Pow(DigitsOfABox, market.Levels) : 1;
        _nextNumber = _roots;
    }

    /// <summary>Keeps the steps back from here on, in case the tree begins again from its roots.</summary>
    public void Hold() => _held ??= new ArrayBufferWriter<byte>();

    /// <summary>Forgets the steps that were kept back, and writes the next ones at once.</summary>
    public void Discard()
    {
        _held = null;
        _nextNumber = _roots;
    }

    /// <summary>Writes the steps that were kept back, and the next ones at once.</summary>
    public void Release()
    {
        if (_held is not null)
        {
            output(_held.WrittenSpan);
        }

        _held = null;
    }

    /// <summary>Writes what has been done at a node and below it, and forgets that.</summary>
    public void Write(NodeLog start)
    {
        var target = _held is null ? output : _held.Write;
        var waiting = new Stack<NodeLog>([start]);
        while (waiting.TryPop(out var log))
        {
            foreach (var step in log.Steps)
            {
                target(Step.Data().Whole((int)step.Kind).Whole(log.Number).Bytes);
                target(step.Bytes);
            }

            foreach (var child in log.Children)
            {
                child.Number = _nextNumber++;
                waiting.Push(child);
            }

            log.Steps.Clear();
            log.Children = [];
        }
    }

    /// <summary>Ends the tree. One that was never begun is a root without steps.</summary>
    public void End()
    {
        Release();
        output(_roots > 0 ? [(byte)StepKind.End] : [0, (byte)StepKind.End]);
        _roots = 0;
    }
}
