using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Model.Constraints;

namespace Cohilp.Exact.BranchAndBound.Nodes;

/// <summary>Where a relaxation stood, kept for a node's children to start from. Never changed.</summary>
internal interface IWarmStart
{
    long Bytes { get; }
}

/// <summary>The decision on a column that made a node.</summary>
/// <param name="Column">What was decided.</param>
/// <param name="Opens">Which way.</param>
/// <param name="Open">How far the parent's fractional plan had it open.</param>
/// <param name="ParentBound">The bound before.</param>
internal sealed record Branch(int Column, bool Opens, double Open, double ParentBound);

/// <summary>A set of plans, given by a domain of layouts and a region of sizes, with a bound on their profit.</summary>
internal sealed class Node(Domain domain, SizeRegion sizes, double bound)
{
    private const int BytesOfItself = 250;

    public Domain Domain => domain;

    public SizeRegion Sizes => sizes;

    /// <summary>No plan of the set earns more.</summary>
    public double Bound { get; private set; } = bound;

    public int Depth { get; private init; }

    public IWarmStart? Start { get; set; }

    /// <summary>By row, any cut that stands in its place; null while there is none. Shared with its children.</summary>
    public Cut?[]? Cuts { get; set; }

    /// <summary>Null unless the run writes a certificate.</summary>
    public NodeLog? Log { get; set; }

    /// <summary>The decision that made it, until its gain has gone into the pseudocosts.</summary>
    public Branch? Origin { get; set; }

    /// <summary>How its rounds have gone, where a visit has left them unfinished.</summary>
    public RoundHistory Rounds { get; set; } = RoundHistory.None;

    /// <summary>Whether it is a single plan whose worst reply is not proved. It waits until no node has a higher bound.</summary>
    public bool AwaitsProof { get; set; }

    /// <summary>About how much memory it holds. Two children share a start.</summary>
    public long Bytes =>
        BytesOfItself + domain.Columns.Length + ((Start?.Bytes ?? 0) + (Cuts?.Sum(cut => cut?.Bytes) ?? 0)) / 2;

    /// <summary>Takes another valid bound, if it is lower.</summary>
    public void Tighten(double other) => Bound = other < Bound ? other : Bound;

    public bool Holds(int[] layout, double[] bestSizes) => domain.Holds(layout) && sizes.Holds(layout, bestSizes);

    /// <summary>A copy of a root, whose log is empty.</summary>
    public Node CopyOfRoot() =>
        new(domain.Copy(), sizes, Bound)
        {
            Start = Start,
            Cuts = Cuts,
            Log = Log is null ? null : new NodeLog(Log.Number),
        };

    public Node Child(SizeRegion? part = null) =>
        new(domain.Copy(), part ?? sizes, Bound)
        {
            Start = Start,
            Cuts = Cuts,
            Log = Log is null ? null : new NodeLog(),
            Depth = Depth + 1,
        };

    public Node Child(Branch branch)
    {
        var child = Child();
        child.Domain.Decide(branch.Column, branch.Opens ? Decision.Open : Decision.Closed);
        child.Origin = branch;
        return child;
    }
}

/// <summary>What decides whether a node is worth another round.</summary>
/// <param name="Count">The rounds so far.</param>
/// <param name="Idle">How many of the last ones did not pay.</param>
/// <param name="Reached">Their least bound, which may lie above the one that the node inherited.</param>
internal readonly record struct RoundHistory(int Count, int Idle, double Reached)
{
    public static RoundHistory None => new(0, 0, double.PositiveInfinity);
}
