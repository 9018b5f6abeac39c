using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>A column of a fractional plan.</summary>
/// <param name="Column">Its number.</param>
/// <param name="Open">From 0 to 1.</param>
internal readonly record struct OpenColumn(int Column, double Open);

/// <summary>What one round has made of a node's bound.</summary>
/// <param name="Bound">No plan of the node earns more.</param>
/// <param name="Before">The value at the multipliers that it started from; infinite if that is not known.</param>
/// <param name="Slack">How much of the bound is known to be due to rough multipliers.</param>
internal readonly record struct Round(double Bound, double Before = double.PositiveInfinity, double Slack = 0);

/// <summary>The best way to split a node's region of sizes.</summary>
/// <param name="Error">About how much of the bound is due to the region's width.</param>
/// <param name="Level">Whose size is split.</param>
/// <param name="At">Where.</param>
/// <param name="Parts">The upper and then the lower. One that holds no plan is null.</param>
internal sealed record SizeSplit(double Error, int Level, double At, Func<SizeRegion?[]> Parts);

/// <summary>A way to bound sets of plans. The tree takes one as a part, and knows nothing of the rule of choice behind it.</summary>
internal interface IBound
{
    /// <summary>What the log calls it.</summary>
    string Name { get; }

    /// <summary>Whether it is a sum over the customers that regions can each improve on by themselves.</summary>
    bool SplitsIntoRegions => false;

    /// <summary>Nodes that between them hold every allowed plan.</summary>
    IEnumerable<Node> Roots();

    /// <summary>A workspace for one thread. What it makes of a node must not depend on the nodes that it saw before.</summary>
    IRelaxation CreateRelaxation();

    /// <summary>Called between rounds, on one thread. Only here may the workspaces share what they have learnt.</summary>
    void EndRound() { }
}

/// <summary>
/// Gives the tree a node's bound, the reduced profits of its columns and a fractional plan. Only the first two have to be
/// right: the rest steers the search.
/// </summary>
internal interface IRelaxation
{
    /// <summary>The work done so far.</summary>
    long Work { get; }

    NodeParameters Parameters { get; }

    /// <summary>As the last round left it, to fix columns by.</summary>
    ColumnProblem Problem { get; }

    /// <summary>Turns to a node, and to its warm start.</summary>
    void Begin(Node node, Incumbent incumbent);

    /// <summary>Improves the multipliers for a while. The node's decisions may have changed since the last round.</summary>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    Round Improve(Node node, double cutoff);

    /// <summary>The columns that are open at all after the last round.</summary>
    OpenColumn[] Plan();

    /// <summary>Null where the sizes are fixed, or the region is too narrow to split.</summary>
    SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan);

    /// <summary>Changes a stalled node's start to one of a stronger relaxation, if there is one.</summary>
    bool TryStrengthen(Node node) => false;

    /// <summary>Tells what the live columns earned at the last pricing. It returns false if it cannot.</summary>
    bool TryCredit(Earnings earnings) => false;

    /// <summary>A step of a certificate with the multipliers that gave <see cref="Problem"/> its bound.</summary>
    Step Explain();

    IWarmStart Save();
}
