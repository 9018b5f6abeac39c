using Cohilp.Model.Choice;
using Cohilp.Model.Plans;
using Cohilp.Model.Replies;
using Cohilp.Model.Rules;
using Cohilp.Model.Solving;

namespace Cohilp.Model;

/// <summary>
/// Scores plans for one instance. Every reported profit comes from here. Use one evaluator for each thread.
/// </summary>
public sealed class Evaluator
{
    private PlanRules? _rules;

    /// <summary>Prepares to score plans of this instance. Keep the evaluator to score many.</summary>
    public Evaluator(Instance instance)
        : this(new Market(instance)) { }

    internal Evaluator(Market market, RunClock? clock = null)
    {
        Replies = market.Instance.Reaction is null ? null : new ReplyScorer(market, clock);
        Market = market;
        Scorer = LayoutScorer.For(market, clock is null ? null : () => clock.IsOverdue);
    }

    internal Market Market { get; }

    /// <summary>It knows of no reply.</summary>
    internal LayoutScorer Scorer { get; }

    internal ReplyScorer? Replies { get; }

    internal PlanRules Rules => _rules ??= new PlanRules(Market);

    /// <summary>Checks a plan's sites and levels against the rules, without scoring it.</summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public void Check(Plan plan) => Rules.Layout(plan);

    /// <summary>
    /// Scores a plan. Any attractiveness that it leaves out is the best one. Where the competitor replies, it finds the
    /// worst reply.
    /// </summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public Evaluation Evaluate(Plan plan)
    {
        var layout = Rules.Layout(plan);
        return Evaluate(layout, Rules.Sizes(plan, layout));
    }

    /// <summary>
    /// The same, but the token or the options' time limit can stop it. The score then says what was left undone: the proof of the worst reply, or the
    /// search for the best attractiveness.
    /// </summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public Evaluation Evaluate(Plan plan, SolveOptions? options, CancellationToken cancellation) =>
        new Evaluator(Market, new RunClock(options, cancellation)) { _rules = Rules }.Evaluate(plan);

    /// <summary>A layout's profit at its best attractiveness.</summary>
    /// <param name="layout">The layout.</param>
    /// <param name="floor">Where the profit is no higher, any value between the two may stand for it.</param>
    /// <param name="start">By site, any sizes that are known to be near the best.</param>
    /// <exception cref="OperationCanceledException">The run was stopped while a reply was being proved.</exception>
    internal ScoredLayout Score(int[] layout, double floor = double.NegativeInfinity, double[]? start = null) =>
        Replies is null ? Scorer.Score(layout, start) : new ScoredLayout(layout, Replies.ProfitAbove(layout, floor));

    internal double BestProfit(int[] layout, double floor = double.NegativeInfinity) => Score(layout, floor).Profit;

    internal Evaluation Evaluate(int[] layout, double[]? sizes) =>
        Replies?.Evaluate(layout, sizes) ?? Scorer.Evaluate(layout, sizes);
}
