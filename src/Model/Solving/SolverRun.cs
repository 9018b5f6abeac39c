using Cohilp.Model.Markets;
using Cohilp.Model.Problem;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Model.Solving;

/// <summary>
/// What every solver needs for one run on an instance: the clock, the market, and the one way to a result.
/// </summary>
public sealed class SolverRun : MarketRun
{
    private const ModelRules BeyondCounts =
        ModelRules.Budget | ModelRules.StoreRules | ModelRules.Spacing | ModelRules.MaxLoss;

    // The checker rounds outwards and finds best sizes by itself, for which it needs some of the gap.
    private const double GapOfCertifiedTree = 0.9;

    private readonly string _solver;

    public SolverRun(string solver, Instance instance, SolveOptions? options, CancellationToken cancellation)
        : base(instance, options, cancellation)
    {
        _solver = solver;
        Evaluator = new Evaluator(Market, this);
        Start = Options.Start is { } plan ? Evaluator.Plans.Layout(plan) : null;
        ReserveFor(Start ?? Market.Rules.Today());
    }

    /// <exception cref="SolverException">The instance uses a rule that the solver does not take.</exception>
    public static SolverRun Begin(
        ISolver solver,
        Instance instance,
        SolveOptions? options,
        CancellationToken cancellation
    )
    {
        ModelRuleBook.Check(solver.Name, solver.Takes, instance);
        if (options?.Certificate is not null)
        {
            ICertifies.Require(solver);
        }

        return new SolverRun(solver.Name, instance, options, cancellation);
    }

    /// <summary>For the thread that owns the run.</summary>
    public Evaluator Evaluator { get; }

    public int[]? Start { get; }

    public override IPlanScorer CreateScorer() => new Evaluator(Market, this);

    /// <summary>The starting plan at its best attractiveness, which is looked for from any that it gives.</summary>
    public ScoredLayout? ScoreStart()
    {
        if (Start is null || Options.Start is not { } plan)
        {
            return null;
        }

        var start =
            ShouldStop && Options.StartScore is { } known
                ? new ScoredLayout(Start, known.Profit) { Evaluation = known }
                : Evaluator.Score(Start, start: Evaluator.Plans.SizesAsHints(plan));
        return start with { FoundBy = "start" };
    }

    /// <summary>
    /// Runs a solver's own work, given the smallest allowed layout. A market that allows no plan needs none, and
    /// work that runs out of memory still gives the plan and the bound that it last reported.
    /// </summary>
    public SolveResult Execute(Func<int[], SolveResult> solve)
    {
        var first = FirstPlan.Find(this, Start);
        if (first.Layout is not { } smallest)
        {
            return first.Clash is null
                ? Finish(null) with
                {
                    Note = "Stopped before any plan was found that keeps all the rules. There may be none.",
                }
                : Infeasible(first.Clash);
        }

        try
        {
            return solve(smallest);
        }
        catch (Exception error) when (Memory.IsExhausted(error))
        {
            // The work's tables can be collected only once this block is left.
        }

        StopForLackOfMemory();
        ScoredLayout[] known = [.. new[] { Kept, !Market.HasReply ? ScoreStart() : null }.OfType<ScoredLayout>()];
        var plans = known.Select(Score).Append(Score(smallest));
        return Conclude(plans.MaxBy(plan => plan.SureProfit), ReportedBound);
    }

    /// <summary>Scores a layout, at its best attractiveness unless each site's is given.</summary>
    public SolveResult Finish(int[]? layout, double? bound = null, double[]? sizes = null) =>
        Conclude(layout is null ? null : Score(layout, sizes), bound);

    public Evaluation Score(int[] layout, double[]? sizes = null) =>
        Market.Rules.Allows(layout)
            ? Evaluator.Evaluate(layout, sizes)
            : throw new InvalidOperationException($"{_solver} returned a plan that breaks a rule.");

    /// <summary>Scores a plan in full, at the sizes that were found for it.</summary>
    public Evaluation Score(ScoredLayout plan) => plan.Evaluation ?? Score(plan.Layout, plan.Sizes);

    /// <summary>The result of a plan that has been scored.</summary>
    public SolveResult Conclude(Evaluation? best, double? bound)
    {
        // The plan may earn that much less than it seems to, which widens the gap as a higher bound does.
        bound = Tidied(bound + (best?.ReplySlack ?? 0), best);
        Report(best?.SureProfit, bound, "evaluator", () => best?.Plan);
        Close();
        var result = new SolveResult(Market.Instance.Name, _solver, Options, best, bound, Scale, Seconds);
        return RanOutOfMemory
            ? result with
            {
                RanOutOfMemory = true,
                Note =
                    $"The run ended early for lack of memory, so this is the best plan so far. {result.Note}".TrimEnd(),
            }
            : result;
    }

    /// <summary>The same with a bound of our own. Every bound that was reported on the way must hold too.</summary>
    /// <exception cref="InvalidBoundException">One of them lies below the plan's profit.</exception>
    public SolveResult ConcludeProof(Evaluation best, double? bound) =>
        ReportedBound is { } least && BoundCheck.RefutesOurs(best, least)
            ? throw new InvalidBoundException(_solver, least, best.SureProfit)
            : Conclude(best, bound);

    /// <summary>An incumbent with room for as many plans as the run is asked for.</summary>
    public Incumbent CreateIncumbent(ScoredLayout first) =>
        new(
            new Objective(Scale, Options.Certificate is null ? Options.Gap : GapOfCertifiedTree * Options.Gap)
            {
                IsWhole = Market.HasWholeProfits(),
            },
            first,
            Options.Plans ?? 1
        );

    /// <summary>Gives a result the next best plans, if those were asked for, each with the bound on its own rank.</summary>
    public SolveResult WithAlternatives(SolveResult result, Incumbent incumbent)
    {
        SolveResult AtRank(int rank)
        {
            var plan = Score(incumbent.Ranking.Plans[rank]);
            var bound = new[] { incumbent.BoundAfter(rank) + plan.ReplySlack, result.Bound }.Min();
            return new SolveResult(result.Instance, _solver, Options, plan, Tidied(bound, plan), Scale, result.Seconds);
        }

        if (Options.Plans is null)
        {
            return result;
        }

        var ranks = Enumerable.Range(1, incumbent.Ranking.Plans.Length - 1);
        return result with
        {
            Alternatives = [.. ranks.Select(AtRank)],
            MayHaveMorePlans = !incumbent.Ranking.IsFull && incumbent.UnexploredBound > double.NegativeInfinity,
            Seconds = Seconds,
        };
    }

    // A bound that differs from the profit only by rounding is the profit.
    private double? Tidied(double? bound, Evaluation? plan) =>
        plan is not null
        && Math.Abs(bound - plan.SureProfit ?? double.NaN) <= GapScale.Rounding * Scale.Unit(plan.SureProfit)
            ? plan.SureProfit
            : bound;

    private SolveResult Infeasible(string clash) =>
        Finish(null, double.NegativeInfinity) with
        {
            Note =
                $"No plan meets the {((Market.Instance.Rules & BeyondCounts) != 0 ? "limits" : "count limits")}: {clash}."
                + (ShouldStop && clash.Contains(';') ? " The run was stopped, so fewer of these may clash." : ""),
        };
}
