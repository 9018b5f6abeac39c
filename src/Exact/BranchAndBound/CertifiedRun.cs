using Cohilp.Checker;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model;
using Cohilp.Model.Replies;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound;

/// <summary>What a run of branch and bound does beside its tree to write a whole certificate.</summary>
public static class CertifiedRun
{
    private const string CutShort =
        "The run was stopped so early that its certificate may prove less than this result.";

    // A proof that follows the tree gets at least this share of the time limit, and at least this long.
    private const double LeastClosingShare = 0.05;
    private static readonly TimeSpan LeastClosingTime = TimeSpan.FromSeconds(0.2);

    /// <exception cref="SolverException">Certificates do not cover the instance.</exception>
    public static void Check(Instance instance)
    {
        if (CertificateChecker.FindUncovered(instance) is { } uncovered)
        {
            throw new SolverException(
                $"A certificate cannot cover {uncovered}, which {Wording.Quote(instance.Name)} has. Solve it without one."
            );
        }
    }

    /// <param name="run">The run.</param>
    /// <param name="file">Where to write.</param>
    /// <param name="parameters">Those for a certificate.</param>
    /// <param name="solve">Solves, and writes any tree that it grows.</param>
    internal static SolveResult Solve(
        SolverRun run,
        Stream file,
        TreeParameters parameters,
        Func<CertificateWriter, SolveResult> solve
    )
    {
        using var certificate = new CertificateWriter(file, run.Market);
        var result = solve(certificate);
        RunClock? closing = null;
        certificate.WriteMixture(run.Market);

        // Propagation has shown that no plan is allowed, but only a tree can show it to the checker.
        if (result.Status == SolveStatus.Infeasible)
        {
            var none = new Incumbent(new Objective(run.Scale, gap: 0), FirstPlan.StandIn(run.Market));
            var search = run.Within(run.Market, ClosingTime(run));
            new Proof(search, none, parameters) { Certificate = certificate.Trees }.Prove();
            closing = search;
        }

        certificate.Trees.End();
        var layout = result.Best is null ? null : run.Evaluator.Plans.Layout(result.Best.Plan);
        var sizes = result.Best is null ? [] : run.Evaluator.Plans.Sizes(result.Best);
        certificate.WritePlan(run.Market, layout, sizes);
        if (layout is not null && run.Market.HasReply)
        {
            closing = new RunClock(
                run.Options with
                {
                    TimeLimit = ClosingTime(run),
                    Progress = null,
                },
                run.Cancellation
            );
            new ReplyFinder(run.Market, closing).ProveBy(
                new TreeProver { Certificate = certificate.Trees },
                layout,
                sizes
            );
            certificate.Trees.End();
        }

        // Until the root has a step, the checker knows only a cruder bound than the solver's first.
        var endedInRoot = run.ShouldStop && result is { Status: SolveStatus.Feasible, Nodes: null or <= 1 };
        var mayProveLess = endedInRoot || closing is { ShouldStop: true };
        var note = mayProveLess ? $"{result.Note} {CutShort}".TrimStart() : result.Note;
        certificate.Finish();
        return result with { Seconds = run.Seconds, Note = note };
    }

    private static TimeSpan? ClosingTime(SolverRun run) =>
        run.Options.TimeLimit is { } limit
            ? new[] { run.TimeLeft, LeastClosingShare * limit, LeastClosingTime }.Max()
            : null;
}
