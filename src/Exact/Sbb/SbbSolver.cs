using Cohilp.Exact.ModelSolvers;
using Cohilp.Exact.Sbb;
using Cohilp.Model;
using Cohilp.Model.Solving;

namespace Cohilp.Exact;

/// <summary>Which open node SBB takes next.</summary>
public enum NodeSelection
{
    /// <summary>The one with the highest bound.</summary>
    BestBound,

    /// <summary>The deepest.</summary>
    DepthFirst,
}

/// <summary>
/// Nonlinear branch and bound in the manner of GAMS SBB: solve the continuous relaxation, and branch on a fractional
/// variable. On a convex model it proves optima. On any other the relaxations are solved only locally, and it claims no
/// bound.
/// </summary>
public sealed class SbbSolver : ModelSolver, IRehearses
{
    /// <inheritdoc/>
    public override string Name => "sbb";

    /// <summary>Which open node is taken next.</summary>
    public NodeSelection NodeSelection { get; init; }

    /// <summary>Stops after this many nodes; null for no limit.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>Gets a header, and then a line for each node.</summary>
    public Action<string>? NodeLog { get; init; }

    void IRehearses.Rehearse(Rehearsal rehearsal) =>
        rehearsal.Run($"{Name} {Formulation}", new SbbSolver { Formulation = Formulation, NodeLimit = 3 }, toySites: 2);

    private protected override bool TakesCuts => true;

    internal override void CheckAvailable() => NativeLibraries.Load(NativeLibraries.Highs);

    // HiGHS looks at no clock while it takes in a large model.
    private protected override ModelSolution Run(ModelRun run)
    {
        var convex = run.Model.IsConvex;
        IRelaxationSolver relaxation = convex ? new OuterApproximation(run) : new SequentialLp(run);
        var tree = new SbbTree(this, run, relaxation, provesBounds: convex);
        return AbandonedWork.RunUntilOverdue(run.Clock, tree.Search) ?? tree.SoFar;
    }

    private protected override string? Caveat(Formulation formulation) =>
        formulation.Model.IsConvex
            ? null
            : "The relaxations are not convex and were solved only locally, so nothing is proved.";
}
