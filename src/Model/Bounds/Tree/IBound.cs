namespace Cohilp.Model.Bounds.Tree;

/// <summary>A set of plans, as far as the tree needs to know it.</summary>
internal interface ITreeNode
{
    /// <summary>No plan of the set earns more.</summary>
    double Bound { get; }

    /// <summary>About how much memory it holds.</summary>
    long Bytes { get; }

    /// <summary>Whether an audited plan is in the set.</summary>
    bool Holds(Audit plan);
}

/// <summary>
/// A way to bound and split sets of plans. The tree takes one as a part, and knows nothing of how it works.
/// </summary>
internal interface IBound<TNode>
    where TNode : ITreeNode
{
    /// <summary>Whether a round's first dive goes on until it meets a dead end, for the plans that lie deep.</summary>
    bool Plunges => false;

    /// <summary>Nodes that between them hold every allowed plan that the incumbent has not been offered.</summary>
    IEnumerable<TNode> Roots();

    /// <summary>
    /// A workspace for one thread. What it makes of a node must not depend on the nodes that it saw before.
    /// </summary>
    INodeSolver<TNode> CreateSolver();

    /// <summary>
    /// Called between rounds, on one thread. Only here may what the solvers have learnt be shared among them.
    /// </summary>
    void EndRound() { }
}

internal interface INodeSolver<TNode>
{
    /// <summary>The work done so far: a clock that runs the same on every machine.</summary>
    long Work { get; }

    /// <summary>
    /// The nodes that replace this one, the most promising first: none if it is done, itself if it should be visited
    /// again. Any plan that they leave out was offered to the incumbent, or discarded by it.
    /// </summary>
    /// <exception cref="OperationCanceledException">The run was stopped. The node still holds as it stands.</exception>
    TNode[] Solve(TNode node, Incumbent incumbent);
}
