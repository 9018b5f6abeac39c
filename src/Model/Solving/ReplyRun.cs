using Cohilp.Model.Replies;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Model.Solving;

/// <summary>
/// What the solvers share against a competitor who replies: they start from the plan that ignores the reply, and report
/// it too.
/// </summary>
public static class ReplyRun
{
    private const int TimeLimitPerPlainShare = 8;
    private const int TimeLimitPerSmallestShare = 2;

    /// <param name="run">A run on a market with a reaction.</param>
    /// <param name="solver">The solver, to find the plan that ignores the reply.</param>
    /// <param name="smallest">An allowed layout.</param>
    /// <param name="improve">Offers the incumbent better plans. It returns any bound, and its nodes.</param>
    /// <param name="provesReply">Whether the time that is left goes to the proof of the best plan's worst reply.</param>
    /// <exception cref="SolverException">Some size is not fixed.</exception>
    public static SolveResult Solve(
        SolverRun run,
        ISolver solver,
        int[] smallest,
        Func<Incumbent, (double? Bound, long? Nodes)> improve,
        bool provesReply = true
    )
    {
        var market = run.Market;
        ReplyScorer.RequireFixedSizes(market, solver.Name);

        // The smallest plan comes first, so that no run ends below it. It may not take all the time, though.
        List<(int[] Layout, Evaluation Plan)> known = [(smallest, ScoreBriefly(run, smallest))];

        var options = run.Options with
        {
            TimeLimit = run.TimeLeft / TimeLimitPerPlainShare,
            Progress = null,
            StartScore = null,
            Plans = null,
            Certificate = null,
            Prepared = market.Game.Unanswered,
        };
        var ignoring = solver.Solve(market.Game.Unanswered.Instance, options, run.Cancellation);
        if (ignoring.Best is not { } naive)
        {
            return run.Finish(null) with { Note = ignoring.Note };
        }

        if (ignoring.RanOutOfMemory)
        {
            run.StopForLackOfMemory();
        }

        var naiveLayout = run.Evaluator.Plans.Layout(naive.Plan);
        var answered = ScoreBriefly(run, naiveLayout);
        known.Insert(0, (naiveLayout, answered));
        if (run.Start is { } start)
        {
            known.Insert(1, (start, ScoreBriefly(run, start)));
        }

        var first = known.MaxBy(plan => plan.Plan.SureProfit);
        var incumbent = run.CreateIncumbent(
            new ScoredLayout(first.Layout, first.Plan.SureProfit)
            {
                UpperBound = first.Plan.Profit,
                FoundBy = first.Layout == run.Start ? "start" : "ignoring the reply",
            }
        );
        run.Report(incumbent.Plan);
        var (bound, nodes) = run.ShouldStop ? (null, null) : Improve(run, incumbent, improve);

        var best = provesReply ? run.Score(incumbent.Layout) : ScoreBriefly(run, incumbent.Layout);
        answered = provesReply ? run.Score(naiveLayout) : answered;

        // Doing nothing is a reply too, so a bound that ignores the reply holds.
        var least = new[] { bound, ignoring.Bound }.Min();
        var result = run.ConcludeProof(best, least) with { Nodes = nodes, IgnoringReply = answered };
        return run.WithAlternatives(result, incumbent);
    }

    private static Evaluation ScoreBriefly(SolverRun run, int[] layout)
    {
        var brief = new RunClock(
            run.Options with
            {
                TimeLimit = run.TimeLeft / TimeLimitPerSmallestShare,
            },
            run.Cancellation
        );
        return new ReplyScorer(run.Market, brief).Evaluate(layout, null, ReplyFinder.BriefWork);
    }

    // A lack of memory ends the improving, but keeps all that was found before.
    private static (double? Bound, long? Nodes) Improve(
        SolverRun run,
        Incumbent incumbent,
        Func<Incumbent, (double? Bound, long? Nodes)> improve
    )
    {
        try
        {
            return improve(incumbent);
        }
        catch (Exception error) when (Memory.IsExhausted(error))
        {
            // The work's tables can be collected only once this block is left.
        }

        run.StopForLackOfMemory();
        return (run.ReportedBound, null);
    }
}
