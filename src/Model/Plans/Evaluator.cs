using System.ComponentModel;
using Cohilp.Model.Markets;
using Cohilp.Model.Replies;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Model;

/// <summary>
/// Scores plans for one instance. Every reported profit comes from here. Use one evaluator for each thread.
/// </summary>
public sealed class Evaluator : IPlanScorer
{
    /// <summary>Prepares to score plans of this instance. Keep the evaluator to score many.</summary>
    public Evaluator(Instance instance)
        : this(new Market(instance)) { }

    /// <summary>Prepares to score plans of a market, until the clock is overdue.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Evaluator(Market market, RunClock? clock = null)
    {
        Replies = !market.HasReply ? null : new ReplyScorer(market, clock);
        Market = market;
        Scorer = new LayoutScorer(market, clock is null ? null : () => clock.IsOverdue);
    }

    internal Market Market { get; }

    /// <summary>Scores a layout as if the competitor stood still.</summary>
    internal LayoutScorer Scorer { get; }

    internal ReplyScorer? Replies { get; }

    /// <summary>Turns plans into layouts.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PlanReader Plans
    {
        get => field ??= new PlanReader(Market);
        init;
    }

    /// <summary>Checks a plan's sites and levels against the rules, without scoring it.</summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public void Check(Plan plan) => Plans.Layout(plan);

    /// <summary>
    /// Scores a plan. Any attractiveness that it leaves out is the best one. Where the competitor replies, it finds the
    /// worst reply.
    /// </summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public Evaluation Evaluate(Plan plan)
    {
        var layout = Plans.Layout(plan);
        return Evaluate(layout, Plans.Sizes(plan, layout));
    }

    /// <summary>
    /// Scores a plan until the token or the options' time limit stops it. The score then says what was left undone: the proof
    /// of the worst reply, or the search for the best attractiveness.
    /// </summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public Evaluation Evaluate(Plan plan, SolveOptions? options, CancellationToken cancellation) =>
        new Evaluator(Market, new RunClock(options, cancellation)) { Plans = Plans }.Evaluate(plan);

    bool IPlanScorer.ScoresInStages => Replies is not null;

    ScoredLayout IPlanScorer.Score(int[] layout, double floor, double[]? start) => Score(layout, floor, start);

    ScoredLayout IPlanScorer.ScoreWithin(int[] layout, double floor, long mostWork) =>
        Replies?.Score(layout, floor, mostWork) ?? Scorer.Score(layout, floor);

    int[] IPlanScorer.LastReply => Replies?.Last.Sites ?? [];

    void IPlanScorer.Forget() => Replies?.Forget();

    /// <inheritdoc cref="IPlanScorer.Score"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ScoredLayout Score(int[] layout, double floor = double.NegativeInfinity, double[]? start = null) =>
        Replies is null
            ? Scorer.Score(layout, floor, start)
            : new ScoredLayout(layout, Replies.ProfitAbove(layout, floor));

    /// <summary>A layout's profit at its best sizes. Below the floor it may be inexact.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double BestProfit(int[] layout, double floor = double.NegativeInfinity) => Score(layout, floor).Profit;

    internal Evaluation Evaluate(int[] layout, double[]? sizes) =>
        Replies?.Evaluate(layout, sizes) ?? Scorer.Evaluate(layout, sizes);
}
