using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Enumeration;

/// <summary>Scores every allowed plan of at most so many facilities. Of equal plans, the first wins.</summary>
internal static class PlanScan
{
    public const string Name = "enumeration";

    /// <summary>Has the incumbent settle each plan. True if that was all of them.</summary>
    public static bool Run(MarketRun run, int mostFacilities, Incumbent incumbent)
    {
        run.Market.Pulls.Remember();

        // Every worker walks all plans, which is cheap, and scores every n-th.
        var shares = new Share[run.Workers(Environment.ProcessorCount)];
        run.ForEach(shares.Length, (worker, _) =>
            shares[worker] = Score(run, mostFacilities, incumbent.Copy(), worker, shares.Length)
        );
        foreach (var share in shares.OrderBy(share => share.BestOrdinal))
        {
            incumbent.Merge(share.Incumbent);
        }

        return shares.All(share => share.IsFinished);
    }

    private static Share Score(MarketRun run, int most, Incumbent incumbent, int worker, int workers)
    {
        var scorer = run.CreateScorer();
        var scored = run.PlansScored.NewCounter();
        var ordinal = -1L;
        var bestOrdinal = -1L;
        bool Visit(int[] layout)
        {
            ordinal++;
            if (ordinal % workers == worker)
            {
                scored.Value++;
                var before = incumbent.Plan;
                incumbent.Settle(scorer.Score([.. layout], incumbent.ProfitToBeat) with { FoundBy = Name });
                if (!ReferenceEquals(incumbent.Plan, before))
                {
                    bestOrdinal = ordinal;
                    run.Report(incumbent.Plan);
                }
            }

            return !run.ShouldStop;
        }

        try
        {
            var isFinished = new PlanSpace(run.Market, most).Visit(Visit);
            return new Share(incumbent, bestOrdinal, isFinished);
        }
        catch (OperationCanceledException)
        {
            return new Share(incumbent, bestOrdinal, IsFinished: false);
        }
    }

    private sealed record Share(Incumbent Incumbent, long BestOrdinal, bool IsFinished);
}
