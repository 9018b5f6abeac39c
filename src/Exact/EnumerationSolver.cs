using Cohilp.Exact.BranchAndBound.Enumeration;
using Cohilp.Model;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Problem;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Exact;

/// <summary>
/// Scores every allowed plan. It is as plain as can be, since the other solvers are trusted against it.
/// </summary>
public sealed class EnumerationSolver : ISolver, IRehearses, IRanksPlans
{
    private const double MostPlans = 5e7;
    private const double MostCustomerVisits = 5e10;

    /// <inheritdoc/>
    public string Name => "enumerate";

    /// <inheritdoc/>
    public bool IsSeeded => false;

    /// <inheritdoc/>
    public ModelRules Takes => ModelRuleBook.Scored | ModelRules.Reaction;

    /// <summary>Looks only at plans with at most this many facilities. The result then claims no bound.</summary>
    public int? MaxFacilities { get; init; }

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var run = SolverRun.Begin(this, instance, options, cancellation);
        return run.Execute(smallest => Enumerate(run, smallest));
    }

    void IRehearses.Rehearse(Rehearsal rehearsal) => rehearsal.Run(Name, this, toySites: 4);

    private SolveResult Enumerate(SolverRun run, int[] allowed)
    {
        var most = MaxFacilities ?? run.Market.SiteCount;
        if (WithAtMost(run, most, allowed) is not { } smallest)
        {
            return run.Finish(null) with
            {
                Note = $"No allowed plan has at most {Wording.Count(most, "facility", "facilities")}.",
            };
        }

        RefuseIfTooLarge(run.Market, most);
        if (run.Market.HasReply)
        {
            var result = ReplyRun.Solve(run, this, smallest, incumbent => AgainstReplies(run, most, incumbent));
            return MaxFacilities is null ? result : result with { Note = result.Note ?? RestrictedNote(most) };
        }

        var incumbent = run.CreateIncumbent(run.Evaluator.Score(smallest));
        var start = run.Start?.Count(level => level != Layouts.Closed) <= most ? run.ScoreStart() : null;
        var isFinished = Scan(run, most, incumbent);
        if (!isFinished && start is not null)
        {
            incumbent.Offer(start);
        }

        var bound = isFinished && MaxFacilities is null ? incumbent.PrunedBound : (double?)null;
        return run.WithAlternatives(run.ConcludeProof(run.Score(incumbent.Plan), bound), incumbent) with
        {
            PlansScored = run.PlansScored.Total,
            Note =
                !isFinished ? "Stopped before every plan was scored."
                : MaxFacilities is null ? null
                : RestrictedNote(most),
        };
    }

    private static string RestrictedNote(int most) =>
        $"This is the optimum among plans with at most {Wording.Count(most, "facility", "facilities")}; "
        + "nothing is proved about larger plans.";

    private (double? Bound, long? Nodes) AgainstReplies(SolverRun run, int most, Incumbent incumbent)
    {
        var isFinished = Scan(run, most, incumbent);
        return (isFinished && MaxFacilities is null ? incumbent.PrunedBound : null, null);
    }

    private bool Scan(SolverRun run, int most, Incumbent incumbent)
    {
        var isFinished = PlanScan.Run(run, most, incumbent);
        if (isFinished && MaxFacilities is null)
        {
            incumbent.UnexploredBound = double.NegativeInfinity;
        }

        return isFinished;
    }

    // The first allowed plan keeps today's stores where it can, so a smaller one may exist.
    private static int[]? WithAtMost(SolverRun run, int most, int[] smallest)
    {
        var found = Layouts.Stores(smallest) <= most ? smallest : null;
        if (found is null && Layouts.Stores(run.Market.Rules.Sites.Required()) <= most)
        {
            RefuseIfTooLarge(run.Market, most);
            new PlanSpace(run.Market, most).Visit(layout =>
            {
                found = [.. layout];
                return false;
            });
        }

        return found;
    }

    private static void RefuseIfTooLarge(Market market, int most)
    {
        var limit = Math.Floor(
            Math.Min(
                MostPlans,
                MostCustomerVisits / (market.Instance.Customers.Length * market.Levels + market.SiteCount)
            )
        );
        var (log10, exact) = PlanCount.Log10(market, most);
        if (log10 > Math.Log10(limit))
        {
            var size =
                log10 < 13
                    ? Invariant($"{Math.Pow(10, log10):N0}")
                    : Invariant($"{Math.Pow(10, log10 % 1):F1}e{Math.Floor(log10)}");
            throw new SolverException(
                Invariant($"enumerate would score {(exact ? "" : "up to ")}{size} plans, ")
                    + Invariant($"past its limit of {limit:N0} here. Use bnb to prove the optimum, ")
                    + "or restrict it with --max-facilities."
            );
        }
    }
}
