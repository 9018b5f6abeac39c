using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>A depth-first search from one node, with an incumbent of its own, so that it owes nothing to other threads.</summary>
internal sealed class Dive(Node start, Incumbent incumbent, Audit? audit)
{
    public Node Start => start;

    public Incumbent Incumbent => incumbent;

    /// <summary>What is left of the starting node.</summary>
    public Stack<Node> Open { get; } = new([start]);

    /// <summary>The most promising of its rounded plans.</summary>
    public DescentStart? Suggestion { get; private set; }

    public int Nodes { get; private set; }

    public long Work { get; private set; }

    public void Run(NodeSolver solver, long work, RunClock clock)
    {
        var start = solver.Work;
        while (Open.TryPeek(out var next) && (Nodes == 0 || !next.AwaitsProof) && Work < work && !clock.ShouldStop)
        {
            var children = Visit(solver, Open.Pop());
            for (var child = children.Length - 1; child >= 0; child--)
            {
                Open.Push(children[child]);
            }

            Nodes++;
            Work = solver.Work - start;
        }
    }

    private Node[] Visit(NodeSolver solver, Node node)
    {
        try
        {
            return audit is null
                ? solver.Visit(node, incumbent, Suggest)
                : audit.Visit(node, incumbent, own => solver.Visit(node, own, Suggest));
        }
        catch (OperationCanceledException)
        {
            return [node];
        }
    }

    private void Suggest(DescentStart rounded) =>
        Suggestion = rounded.Promise > (Suggestion?.Promise ?? incumbent.Cutoff) ? rounded : Suggestion;
}
