using System.ComponentModel;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Model;

/// <summary>What a run established.</summary>
public enum SolveStatus
{
    /// <summary>The solver found no plan, and has not proved that there is none.</summary>
    Unknown,

    /// <summary>There is a plan, not proved to be the best.</summary>
    Feasible,

    /// <summary>A valid bound lies within the requested gap of the plan's profit.</summary>
    Optimal,

    /// <summary>It is proved that no plan is allowed.</summary>
    Infeasible,
}

/// <summary>The outcome of one run. Its status follows from its profit and bound; no solver sets it.</summary>
public sealed record SolveResult
{
    /// <summary>Makes a result whose status follows from its plan and its bound.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SolveResult(
        string instance,
        string solver,
        SolveOptions options,
        Evaluation? best,
        double? bound,
        GapScale scale,
        double seconds
    )
    {
        if (best is not null && bound is { } claimed && BoundCheck.RefutesOurs(best, claimed))
        {
            throw new InvalidBoundException(solver, claimed, best.Profit);
        }

        Instance = instance;
        Solver = solver;
        Seed = options.Seed;
        Best = best;
        Scale = scale;
        Seconds = seconds;

        // Only rounding can have left the bound below the profit.
        Bound = bound is { } value && double.IsFinite(value) ? Math.Max(value, best?.SureProfit ?? value) : null;
        if (best is not null)
        {
            Status =
                Gap <= options.Gap && best.Reply?.IsProvedWorst != false ? SolveStatus.Optimal : SolveStatus.Feasible;
        }
        else
        {
            Status = bound is double.NegativeInfinity ? SolveStatus.Infeasible : SolveStatus.Unknown;
        }
    }

    /// <summary>The instance's name.</summary>
    public string Instance { get; }

    /// <summary>The solver's name.</summary>
    public string Solver { get; init; }

    /// <summary>The seed of the run.</summary>
    public int Seed { get; }

    /// <summary>What is established.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The best plan with its score, or null without a plan.</summary>
    public Evaluation? Best { get; }

    /// <summary>
    /// The best plan's profit. Where a reply is not proved worst, it is the profit that is guaranteed.
    /// </summary>
    public double? Profit => Best?.SureProfit;

    /// <summary>
    /// Where the competitor replies: the solver's best plan if it did not, scored after its own worst reply.
    /// </summary>
    public Evaluation? IgnoringReply { get; internal init; }

    /// <summary>
    /// Where several plans were asked for: the next best, in order. Each one's bound holds for every plan that could take
    /// its rank, so it is optimal once that rank is proved.
    /// </summary>
    public ImmutableArray<SolveResult>? Alternatives { get; internal init; }

    /// <summary>Where it was asked: what each rule costs.</summary>
    public ImmutableArray<RuleCost>? RuleCosts { get; internal init; }

    /// <summary>Where it was asked: what it would cost to decide single sites the other way.</summary>
    public ImmutableArray<SiteRegret>? Regrets { get; internal init; }

    /// <summary>Where it was asked: how the plan compares with the best for each future alone.</summary>
    public FutureComparison? Futures { get; internal init; }

    /// <summary>The rules that the plan of a <see cref="WhatIf"/> breaks, each with the numbers. No solver's plan breaks any.</summary>
    public ImmutableArray<string> BrokenRules { get; internal init; } = [];

    /// <summary>A profit that no plan exceeds, or null where nothing is proved.</summary>
    public double? Bound { get; }

    /// <summary>
    /// <c>(bound - profit) / max(|bound|, floor)</c>, where both are known. The floor is a thousandth of all demand,
    /// but at most 1.
    /// </summary>
    public double? Gap => Scale.Between(Bound, Profit);

    /// <summary>The floor of <see cref="Gap"/>.</summary>
    public double GapFloor => Scale.Floor;

    /// <summary>Wall time from the loaded instance to the result.</summary>
    public double Seconds { get; init; }

    /// <summary>The nodes that a tree search visited.</summary>
    public long? Nodes { get; init; }

    /// <summary>
    /// The plans that a heuristic or an enumeration has scored, whether in full or as the price of a move. A solver of your
    /// own may set it too.
    /// </summary>
    public long? PlansScored { get; init; }

    /// <summary>Anything that a reader of this result should know.</summary>
    public string? Note
    {
        get => field ?? LeftUndone;
        init;
    }

    /// <summary>
    /// Whether the run ended for lack of memory. Its plan and bound are then those that it had reached.
    /// </summary>
    public bool RanOutOfMemory { get; internal init; }

    /// <summary>Whether fewer plans are listed than were asked for, without a proof that there are no more.</summary>
    internal bool MayHaveMorePlans { get; init; }

    /// <summary>How the gap is measured.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public GapScale Scale { get; }

    /// <summary>Whether the bound is a general solver's, and so holds only within that solver's tolerances.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool BoundIsOutside { get; init; }

    private string? LeftUndone =>
        Best switch
        {
            { Reply.IsProvedWorst: false } =>
                "The reply shown is not proved to be the worst, so the profit given is the one that is guaranteed.",
            { SizingWasCutShort: true } => "The run was stopped before the best attractiveness was found. "
                + "The profit is exact for the values shown, but others may earn more.",
            _ => null,
        };

    /// <summary>Makes a heuristic's result: the evaluator scores the plan, and no bound is claimed.</summary>
    /// <param name="instance">What was solved.</param>
    /// <param name="solver">The solver's name.</param>
    /// <param name="plan">The best plan, or null if none was found.</param>
    /// <param name="elapsed">How long the run took.</param>
    /// <param name="options">The options of the run.</param>
    /// <param name="cancellation">Stops a long scoring. The result's <see cref="Note"/> then says what was left undone.</param>
    /// <exception cref="InputException">The plan breaks a rule.</exception>
    public static SolveResult FromPlan(
        Instance instance,
        string solver,
        Plan? plan,
        TimeSpan elapsed,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        // The heuristic may have used up the time limit, which is not meant for the scoring of its answer.
        var scoring = (options ?? new SolveOptions()) with { TimeLimit = null };
        var best = plan is null ? null : new Evaluator(instance).Evaluate(plan, scoring, cancellation);
        var scale = GapScale.OfDemand(instance.TotalDemand);
        return new SolveResult(instance.Name, solver, scoring, best, null, scale, elapsed.TotalSeconds);
    }

    /// <summary>Scores a given plan as the <c>evaluate</c> command does, and times that.</summary>
    /// <param name="instance">The market.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="options">
    /// Its time limit cuts short the proof of a competitor's worst reply, and the search for the best attractiveness.
    /// </param>
    /// <param name="cancellation">So does this.</param>
    /// <exception cref="InputException">The plan breaks a rule.</exception>
    public static SolveResult Evaluate(
        Instance instance,
        Plan plan,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var run = new SolverRun("evaluate", instance, options, cancellation);
        run.ReserveFor(run.Evaluator.Plans.Layout(plan));
        return run.Conclude(run.Evaluator.Evaluate(plan), null);
    }

    /// <summary>One line with the status, profit, gap and time.</summary>
    public override string ToString() =>
        Invariant($"{Instance}, {Solver}: {Status.ToString().ToLowerInvariant()}")
        + (Profit is { } profit ? $", profit {Wording.Amount(profit)}" : "")
        + (Gap is { } gap ? $", gap {Wording.Percent(gap)}" : "")
        + Invariant($", {Seconds:F2} s");

    /// <summary>This result with the status that a file gave it, since a file does not keep the gap that was asked for.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SolveResult AsStored(SolveStatus status) => this with { Status = status };

    /// <summary>Whether another run's plan shows that this run's bound is wrong.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsRefutedBy(Evaluation plan)
    {
        var claimed = Status == SolveStatus.Infeasible ? double.NegativeInfinity : Bound;
        if (claimed is not { } bound)
        {
            return false;
        }

        return BoundIsOutside ? BoundCheck.RefutesOutside(plan, bound, Scale) : BoundCheck.RefutesOurs(plan, bound);
    }
}
