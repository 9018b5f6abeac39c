using Cohilp.Model;
using Cohilp.Model.Bounds;
using Cohilp.Model.Bounds.Nearest;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Moves;
using Cohilp.Model.Replies;
using Cohilp.Model.Rules;
using Cohilp.Model.Solving;

namespace Cohilp.Exact;

/// <summary>
/// Proves optima by branching on attractiveness, counts and sites over a Lagrangian bound. It takes every rule of
/// the model and needs no starting plan. Stopped at any time, it returns its best plan and a valid bound.
/// </summary>
public sealed class BranchAndBoundSolver : ISolver, IRehearses
{
    /// <inheritdoc/>
    public string Name => "bnb";

    /// <inheritdoc/>
    public bool IsSeeded => false;

    /// <inheritdoc/>
    public ModelRules Takes => ModelRuleBook.Scored | ModelRules.Reaction;

    /// <summary>
    /// A known plan to follow through the tree, for debugging. The run throws at the first prune, fixing or split that
    /// cuts it off under a bound below its profit. The plan is not used otherwise.
    /// </summary>
    public Plan? Audit { get; init; }

    internal TableLimits Limits { get; init; } = new();

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var run = SolverRun.Begin(this, instance, options, cancellation);
        return run.Execute(smallest => Prove(run, smallest));
    }

    void IRehearses.Rehearse(Rehearsal rehearsal) => rehearsal.Run(Name, this);

    private SolveResult Prove(SolverRun run, int[] smallest)
    {
        var audit = Audit is null ? null : AuditOf(run, Audit);
        if (run.Market.Instance.Reaction is not null)
        {
            var unaudited = new BranchAndBoundSolver { Limits = Limits };
            return ReplyRun.Solve(run, unaudited, found => new ProofSchedule(run, found, Limits, audit).Prove());
        }

        var plain = run.Evaluator.Score(smallest);
        var incumbent = new Incumbent(new Objective(run.Scale, run.Options.Gap), run.ScoreStart() ?? plain);
        incumbent.Offer(plain);
        if (!run.ShouldStop && Greedy.From(run, incumbent.Layout) is { } greedy)
        {
            incumbent.Offer(greedy);
        }

        run.Report(incumbent.Plan);
        var (bound, nodes) = new ProofSchedule(run, incumbent, Limits, audit).Prove();
        return run.ConcludeProof(run.Score(incumbent.Plan), bound) with { Nodes = nodes };
    }

    private static Audit AuditOf(SolverRun run, Plan plan)
    {
        var layout = run.Evaluator.Rules.Layout(plan);
        return new Audit(run.Market, layout, run.Score(layout));
    }
}
