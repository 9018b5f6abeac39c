using Cohilp.Model.Solving;

namespace Cohilp.Model.Bounds.Tree;

/// <summary>
/// A depth-first search from one node, with an incumbent of its own, so that it owes nothing to other threads.
/// </summary>
internal sealed class Dive<TNode>(TNode start, Incumbent incumbent, Audit? audit)
    where TNode : ITreeNode
{
    public Incumbent Incumbent => incumbent;

    /// <summary>What is left of the starting node.</summary>
    public Stack<TNode> Open { get; } = new([start]);

    public int Nodes { get; private set; }

    public long Work { get; private set; }

    /// <summary>Whether it goes on past its work until a node has no children.</summary>
    public bool Plunges { get; set; }

    public void Run(INodeSolver<TNode> solver, long work, RunClock clock)
    {
        var start = solver.Work;
        var end = start + work;
        while (Open.Count > 0 && (solver.Work < end || Plunges) && !clock.ShouldStop)
        {
            var children = Visit(solver, Open.Pop());
            for (var child = children.Length - 1; child >= 0; child--)
            {
                Open.Push(children[child]);
            }

            Plunges &= children.Length > 0;
            Nodes++;
            Work = solver.Work - start;
        }
    }

    private TNode[] Visit(INodeSolver<TNode> solver, TNode node)
    {
        try
        {
            return audit is null ? solver.Solve(node, incumbent) : audit.Visit(node, incumbent, solver);
        }
        catch (OperationCanceledException)
        {
            return [node];
        }
    }
}
