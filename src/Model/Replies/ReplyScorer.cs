using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Model.Replies;

/// <summary>
/// Scores layouts after the worst reply. Most that a solver tries are refuted by a reply that is known already, which
/// costs one pass over the rows. Reusable, on one thread.
/// </summary>
public sealed class ReplyScorer(Market market, RunClock? clock)
{
    // The replies that last refuted a plan, which are the likeliest to refute the next.
    private const int MostRecent = 300;

    private readonly ReplyGame _game = market.Game;
    private readonly ReplyFinder _finder = new(market, clock);
    private readonly PlanPull _pull = new(market);
    private readonly List<Reply> _recent = [];

    /// <summary>The reply that decided the last score.</summary>
    public Reply Last => _recent[0];

    /// <exception cref="SolverException">Some size is not fixed.</exception>
    internal static void RequireFixedSizes(Market market, string user)
    {
        if (market.HasReply && !market.Sizes.AllAreFixed)
        {
            throw new SolverException(
                $"{user} needs every attractiveness of ours fixed against a reaction. "
                    + "Give each level a minimum equal to its maximum, "
                    + "or the sites their own attractiveness; evaluate takes any plan."
            );
        }
    }

    /// <summary>For a layout of fixed sizes.</summary>
    internal Reply Worst(int[] layout) => BestKnown(layout, long.MaxValue).Reply;

    /// <summary>
    /// Forgets what it has learnt by itself, so that what it does next owes nothing to other work on its thread.
    /// </summary>
    internal void Forget() => _recent.Clear();

    /// <summary>
    /// The profit of a layout of fixed sizes, if that is above a floor. Otherwise some value that is not.
    /// </summary>
    /// <exception cref="OperationCanceledException">The run was stopped before that was known.</exception>
    internal double ProfitAbove(ReadOnlySpan<int> layout, double floor)
    {
        int[] kept = [.. layout];
        var score = Score(kept, floor, long.MaxValue);
        if (score.UpperBound > Math.Max(floor, score.Profit) && clock?.ShouldStop != true)
        {
            // Adding the cost to the floor has rounded it up.
            score = Score(kept, double.NegativeInfinity, long.MaxValue);
        }

        return score.UpperBound > Math.Max(floor, score.Profit)
            ? throw new OperationCanceledException()
            : score.UpperBound;
    }

    /// <summary>
    /// For a layout of fixed sizes. The upper bound is its profit after the worst reply found, and the profit is what it is sure
    /// to keep. That is minus infinity where a reply leaves no more than the floor, or no work is allowed for a proof.
    /// </summary>
    public ScoredLayout Score(int[] layout, double floor, long mostWork)
    {
        _pull.Load(layout, null);
        if (_recent.Concat(_game.Pool).FirstOrDefault(reply => _pull.Revenue(reply) - _pull.Cost <= floor) is { } known)
        {
            return new ScoredLayout(layout, double.NegativeInfinity) { UpperBound = Use(known) };
        }

        var worst = _finder.Find(layout, LeastSizes(layout), enough: floor + _pull.Cost, mostWork);
        _game.Report(worst.Reply);
        var profit = Use(worst.Reply);
        if (!worst.IsProved && (profit <= floor || mostWork == 0))
        {
            return new ScoredLayout(layout, double.NegativeInfinity) { UpperBound = profit };
        }

        _game.Record(layout, worst);
        return new ScoredLayout(layout, worst.IsProved ? profit : profit - Math.Min(worst.Gap, worst.Revenue))
        {
            UpperBound = profit,
        };
    }

    /// <summary>Only an upper bound: after the worst of the replies that it has met, and of one that a descent finds.</summary>
    public ScoredLayout Estimate(int[] layout, double floor)
    {
        var score = Score(layout, floor, mostWork: 0);
        return score.UpperBound <= floor ? score : score with { UpperBound = Use(WorstMet(layout)) };
    }

    /// <summary>The worst of the replies that it has met.</summary>
    public Reply WorstMet(int[] layout)
    {
        _pull.Load(layout, null);
        return _recent.MinBy(_pull.Revenue) ?? _game.NoReply;
    }

    /// <summary>Scores a layout in full. Where the run is stopped first, or the work runs out, the reply is not proved worst.</summary>
    /// <exception cref="InputException">A size is neither fixed nor given.</exception>
    internal Evaluation Evaluate(int[] layout, double[]? given, long mostWork = long.MaxValue)
    {
        var sizes = LeastSizes(layout);
        var isAsFixed = true;
        foreach (
            var site in Enumerable
                .Range(0, layout.Length)
                .Where(site => layout[site] != Layouts.Closed && !market.Sizes.IsFixed(site, layout[site]))
        )
        {
            isAsFixed = false;
            sizes[site] = given?[site] is >= 0 and var size
                ? size
                : throw new InputException(
                    "attractiveness: against a competitor who replies, "
                        + $"the plan must give it for site {Wording.Quote(market.Instance.Sites[site].Id)}"
                );
        }

        var worst = isAsFixed
            ? BestKnown(layout, mostWork)
            : _finder.Find(layout, sizes, double.NegativeInfinity, mostWork);
        var before = new LayoutScorer(_game.Unanswered).Evaluate(layout, sizes);
        var after =
            worst.Reply.Sites.Length == 0
                ? before
                : new LayoutScorer(_game.After(worst.Reply.Sites)).Evaluate(layout, sizes);
        ImmutableArray<string> sites = [.. worst.Reply.Sites.Select(site => market.Instance.Sites[site].Id)];
        return worst.IsProved
            ? after.With(new ReplyOutcome(sites, true, after.Profit, before), slack: worst.Gap)
            : after.With(
                new ReplyOutcome(sites, false, after.Profit - Math.Min(worst.Gap, after.Margin * after.Revenue), before)
            );
    }

    private WorstReply BestKnown(int[] layout, long mostWork)
    {
        var known = _game.Known(layout);
        if (known is not null && (known.IsProved || mostWork < long.MaxValue))
        {
            return known;
        }

        var found = _finder.Find(layout, LeastSizes(layout), double.NegativeInfinity, mostWork);
        _game.Record(layout, found);
        return _game.Known(layout) ?? found;
    }

    private double[] LeastSizes(int[] layout) =>
        [.. layout.Select((level, site) => level == Layouts.Closed ? 0 : market.Sizes.Least(site, level))];

    private double Use(Reply reply)
    {
        var place = _recent.FindIndex(recent => ReferenceEquals(recent, reply));
        if (place >= 0 || _recent.Count == MostRecent)
        {
            _recent.RemoveAt(place >= 0 ? place : MostRecent - 1);
        }

        _recent.Insert(0, reply);
        return _pull.Revenue(reply) - _pull.Cost;
    }
}
