using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Replies;
using Cohilp.Model.Scoring;

namespace Cohilp.Model;

/// <summary>
/// An instance with its distances, its competitors' pull and its rules worked out once, for a heuristic that tries many
/// plans. It is safe to share between threads, each with a <see cref="WorkingPlan"/> of its own.
/// </summary>
public sealed class PreparedMarket
{
    private readonly Market _market;
    private readonly PlanReader _plans;

    /// <summary>Prepares an instance. That takes about as long as scoring a few plans.</summary>
    public PreparedMarket(Instance instance)
    {
        _market = new Market(instance);
        _plans = new PlanReader(_market);
    }

    /// <summary>The instance.</summary>
    public Instance Instance => _market.Stated;

    /// <summary>
    /// What a <see cref="WorkingPlan"/> means by each site's number. These are the instance's sites in their order. One that can be
    /// built in several ways is listed once for each design and opening year, and once for each level if the levels have appeals or
    /// attributes.
    /// </summary>
    public ImmutableArray<(string Id, string? Design, int Opens)> Sites =>
        [.. _market.Instance.Sites.Select(site => (site.Id, site.Design, site.Opens))];

    internal Market Market => _market;

    /// <summary>Scores a plan in full, as an <see cref="Evaluator"/> does.</summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public Evaluation Evaluate(Plan plan) => new Evaluator(_market) { Plans = _plans }.Evaluate(plan);

    /// <summary>Begins at a plan's stores, or else at the smallest plan that is allowed, with the best attractiveness.</summary>
    /// <exception cref="InputException">The plan breaks a rule, or a short search finds none that is allowed.</exception>
    /// <exception cref="SolverException">The competitor replies, and some attractiveness of ours is not fixed.</exception>
    public WorkingPlan Begin(Plan? start = null)
    {
        ReplyScorer.RequireFixedSizes(_market, "A working plan");
        var search = Feasibility.Brief(_market.Rules);
        var layout = start is null ? search.Smallest() : _plans.Layout(start);
        return new WorkingPlan(
            _market,
            _plans,
            layout
                ?? throw new InputException(
                    search.WasStopped
                        ? "A short search found no plan that keeps all the rules. Give one to start from, such as a solver's."
                        : $"No plan is allowed: {search.Clash}."
                )
        );
    }
}
