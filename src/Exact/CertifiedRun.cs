using Cohilp.BranchAndBound;
using Cohilp.BranchAndBound.Certificates;
using Cohilp.BranchAndBound.Nodes;
using Cohilp.BranchAndBound.Parameters;
using Cohilp.Checker;
using Cohilp.Common;
using Cohilp.Core.Runs;
using Cohilp.Model;
using Cohilp.Model.Replies;
using Cohilp.Model.Solving;

namespace Cohilp.Exact;

/// <summary>What a run of branch and bound does beside its tree to write a whole certificate.</summary>
internal static class CertifiedRun
{
    // The plan's worst reply is proved again after the tree, for at least this share of the time limit.
    private const double LeastTimeForReply = 0.05;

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
    public static SolveResult Solve(
        SolverRun run,
        Stream file,
        TreeParameters parameters,
        Func<CertificateWriter, SolveResult> solve
    )
    {
        using var certificate = new CertificateWriter(file, run.Market);
        var result = solve(certificate);

        // Propagation has shown that no plan is allowed, but only a tree can show it to the checker.
        if (result.Status == SolveStatus.Infeasible)
        {
            var none = new Incumbent(new Objective(run.Scale, gap: 0), FirstPlan.StandIn(run.Market));
            new Proof(run.Within(run.Market), none, parameters) { Certificate = certificate }.Prove();
        }

        certificate.EndTree();
        var layout = result.Best is null ? null : run.Evaluator.Plans.Layout(result.Best.Plan);
        var sizes = result.Best is null ? [] : run.Evaluator.Plans.Sizes(result.Best);
        certificate.WritePlan(run.Market, layout, sizes);
        if (layout is not null && run.Market.Instance.Reaction is not null)
        {
            var time = new[] { run.TimeLeft, LeastTimeForReply * run.Options.TimeLimit }.Max();
            var clock = new RunClock(run.Options with { TimeLimit = time, Progress = null }, run.Cancellation);
            new ReplyFinder(run.Market, clock).Certify(layout, sizes, certificate);
            certificate.EndTree();
        }

        certificate.Finish();
        return result with { Seconds = run.Seconds };
    }
}
