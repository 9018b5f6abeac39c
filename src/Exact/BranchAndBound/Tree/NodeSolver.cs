using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>Bounds a node, fixes what columns it can, looks for a plan in it, and splits the rest. One for each thread.</summary>
internal sealed class NodeSolver
{
    // No node needs this many, unless its bound is caught in a cycle.
    private const int MostRounds = 200;

    private readonly MarketRun _run;
    private readonly Market _market;
    private readonly IRelaxation _relaxation;
    private readonly Pseudocosts _pseudocosts;
    private readonly TreeParameters _parameters;
    private readonly IPlanScorer _scorer;
    private readonly Branching _branching;

    // Of the last round.
    private OpenColumn[] _plan = [];
    private SizeSplit? _sizeSplit;
    private double _slack;

    public NodeSolver(MarketRun run, IRelaxation relaxation, Pseudocosts pseudocosts, TreeParameters parameters)
    {
        _run = run;
        _market = run.Market;
        _relaxation = relaxation;
        _pseudocosts = pseudocosts;
        _parameters = parameters;
        _scorer = run.CreateScorer();
        _branching = new Branching(_market, pseudocosts, parameters.Branching, StaysOpen);
    }

    private enum Outcome
    {
        Pruned,
        Unfinished,
        Bounded,
    }

    public long Work => _relaxation.Work;

    /// <summary>
    /// The nodes that replace this one, the most promising first: none if it is done, itself if it should be visited again.
    /// Any plan that they leave out was set aside by the incumbent.
    /// </summary>
    /// <param name="node">The node.</param>
    /// <param name="incumbent">It is offered plans.</param>
    /// <param name="suggest">Is given any rounded plan that a descent might make into a good one.</param>
    /// <exception cref="OperationCanceledException">The run was stopped. The node still holds as it stands.</exception>
    public Node[] Visit(Node node, Incumbent incumbent, Action<DescentStart> suggest)
    {
        var outcome = Bound(node, incumbent, _parameters.WorkPerVisit);
        if (outcome == Outcome.Pruned)
        {
            return [];
        }

        if (node.AwaitsProof)
        {
            return [node];
        }

        if (node.Depth % _relaxation.Parameters.DepthsPerRounding == 0 && OfferRounded(node, incumbent) is { } layout)
        {
            double[] sizes = [.. Enumerable.Range(0, _market.Levels).Select(node.Sizes.Typical)];
            suggest(new DescentStart(layout, sizes, node.Bound - _slack - (_sizeSplit?.Error ?? 0)));
        }

        if (incumbent.Prunes(node.Bound))
        {
            node.Log?.Close();
            return [];
        }

        if (outcome == Outcome.Unfinished)
        {
            return [node];
        }

        // While the ranking has room no bound prunes, so narrower sizes would gain nothing.
        if (
            incumbent.Ranking.IsFull
            && _sizeSplit is { } split
            && split.Error > _relaxation.Parameters.SizeErrorToSplit * (node.Bound - incumbent.Cutoff)
        )
        {
            var parts = Array.ConvertAll(split.Parts(), part => part is null ? null : node.Child(part));
            node.Log?.Split(
                new Step(StepKind.SplitSize).Whole(split.Level).NotNegative(split.At),
                parts[0]?.Log,
                parts[1]?.Log
            );
            return [.. parts.OfType<Node>()];
        }

        return _relaxation.TryStrengthen(node) ? [node] : _branching.Split(node, _plan, _relaxation, incumbent);
    }

    /// <summary>Tightens a node for as long as that pays. False if nothing is left of it.</summary>
    public bool StaysOpen(Node node, Incumbent incumbent) => Bound(node, incumbent, long.MaxValue) != Outcome.Pruned;

    private Outcome Bound(Node node, Incumbent incumbent, long mostWork)
    {
        _scorer.Forget();
        var outcome =
            IsDone(node, incumbent) ? Outcome.Pruned
            : node.AwaitsProof ? Outcome.Unfinished
            : TakeRounds(node, incumbent, mostWork);
        if (outcome == Outcome.Pruned)
        {
            node.Log?.Close();
        }

        if (outcome != Outcome.Unfinished && node.Origin is { } origin)
        {
            _pseudocosts.Report(
                origin,
                outcome == Outcome.Pruned ? Math.Min(node.Bound, incumbent.Cutoff) : node.Bound
            );
            node.Origin = null;
        }

        return outcome;
    }

    private Outcome TakeRounds(Node node, Incumbent incumbent, long mostWork)
    {
        var start = Work;
        _relaxation.Begin(node, incumbent);
        while (true)
        {
            _run.ThrowIfStopped();
            var free = node.Domain.Columns.Count(Decision.Free);
            var changes = node.Domain.Changes;
            var round = _relaxation.Improve(node, incumbent.Cutoff);
            var decided = TightenAndFix(node, incumbent, round.Bound);
            if (incumbent.Prunes(node.Bound))
            {
                return Outcome.Pruned;
            }

            _plan = _relaxation.Plan();
            if (!Separate(node) || (node.Domain.Changes > changes && IsDone(node, incumbent)))
            {
                return Outcome.Pruned;
            }

            if (node.AwaitsProof)
            {
                return Outcome.Unfinished;
            }

            _sizeSplit = _relaxation.FindSizeSplit(node, _plan);
            _slack = round.Slack;
            var goesOn = DeservesAnotherRound(
                node,
                round,
                node.Bound - incumbent.Cutoff,
                hasHalved: decided > free / 2
            );
            if (!goesOn || Work - start > mostWork)
            {
                node.Start = _relaxation.Save();
                node.Rounds = goesOn ? node.Rounds : RoundHistory.None;
                return goesOn ? Outcome.Unfinished : Outcome.Bounded;
            }

            // The steps are sized by the gap, so the root needs a good plan early.
            if (node.Depth == 0)
            {
                OfferRounded(node, incumbent);
            }
        }
    }

    // Returns how many columns were fixed. A certificate can show only the last multipliers, which may not be the best.
    private int TightenAndFix(Node node, Incumbent incumbent, double bestOfRound)
    {
        var bound = node.Log is null ? bestOfRound : _relaxation.Problem.Bound;
        var isLowest = bound < node.Bound;
        node.Tighten(bound);
        var decided = incumbent.IsWithinGap(node.Bound) ? [] : _relaxation.Problem.Fix(node.Domain, incumbent);
        if (node.Log is { } log && (isLowest || decided.Count > 0))
        {
            var step = _relaxation
                .Explain()
                .List([.. decided.Where(column => node.Domain[column] == Decision.Open)])
                .List([.. decided.Where(column => node.Domain[column] == Decision.Closed)]);
            log.AddBound(step, isLowest, fixes: decided.Count > 0);
        }

        return decided.Count;
    }

    private bool Separate(Node node) =>
        _market.Rules.Nonlinear.Length == 0
        || Separation.Run(_run, node, _plan, _relaxation.Problem, _parameters.ShareOfNewCut);

    private bool DeservesAnotherRound(Node node, Round round, double gap, bool hasHalved)
    {
        var limits = _relaxation.Parameters;
        var history = node.Rounds;
        var isRoot = node.Depth == 0;
        var paying = (isRoot ? limits.PayingAtRoot : limits.PayingProgress) * gap;
        var hasPaid = Math.Min(history.Reached, round.Before) - round.Bound > paying || hasHalved;
        var isSwinging = round.Bound > node.Bound + paying && history.Count < limits.SwingingRounds;
        node.Rounds = new RoundHistory(
            history.Count + 1,
            hasPaid || isSwinging ? 0 : history.Idle + 1,
            Math.Min(history.Reached, round.Bound)
        );

        var isTooWide = _sizeSplit?.Error > Math.Max(limits.SizeErrorToStop * gap, round.Slack / 2);
        return !isTooWide
            && node.Rounds.Idle < (isRoot ? limits.IdleRoundsAtRoot : 1)
            && node.Rounds.Count < MostRounds;
    }

    // A leaf is scored by the evaluator, so the search ends.
    private bool IsDone(Node node, Incumbent incumbent)
    {
        if (incumbent.Prunes(node.Bound) || !node.Sizes.Propagate(node.Domain) || !_market.Rules.Propagate(node.Domain))
        {
            return true;
        }

        if (node.Domain.Columns.Contains(Decision.Free))
        {
            return false;
        }

        var layout = node.Domain.Layout();
        return !_market.Rules.Allows(layout) || IsSettled(node, layout, incumbent);
    }

    private bool IsSettled(Node leaf, int[] layout, Incumbent incumbent)
    {
        var mayWait = _scorer.ScoresInStages && !leaf.AwaitsProof;
        var score = (mayWait ? ScoreBriefly(layout, incumbent) : _scorer.Score(layout, incumbent.ProfitToBeat)) with
        {
            FoundBy = "leaf",
        };
        leaf.Log?.Add(StepParts.OfLayout(_market, layout, _scorer.LastReply));
        leaf.AwaitsProof = mayWait && score.UpperBound > Math.Max(score.Profit, incumbent.ProfitToBeat);
        if (leaf.AwaitsProof)
        {
            incumbent.Offer(score);
            leaf.Tighten(score.UpperBound);
            return false;
        }

        incumbent.Settle(score, leaf.Bound);
        return true;
    }

    // Where scores take proofs, a plan is worth one only if it beats even what the incumbent might earn.
    private ScoredLayout ScoreBriefly(int[] layout, Incumbent incumbent)
    {
        var unproved = !_scorer.ScoresInStages
            ? 0
            : incumbent.Ranking.Plans[^1].UpperBound - incumbent.Ranking.Plans[^1].Profit;
        return _scorer.ScoreWithin(layout, incumbent.ProfitToBeat + unproved, _parameters.WorkPerReply);
    }

    // Null if the rounded layout is not allowed.
    private int[]? OfferRounded(Node node, Incumbent incumbent)
    {
        if (PlanRounding.Allowed(_run, node, _plan) is not { } layout)
        {
            return null;
        }

        if (!incumbent.Has(layout))
        {
            incumbent.Offer(ScoreBriefly(layout, incumbent) with { FoundBy = "rounding" });
        }

        return layout;
    }
}
