using Cohilp.Exact.BranchAndBound;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Heuristics.Descents;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;

namespace Cohilp.Exact;

/// <summary>
/// Proves optima by branching on attractiveness and sites over a Lagrangian bound. It takes every rule of
/// the model and needs no starting plan. Stopped at any time, it returns its best plan and a valid bound.
/// </summary>
public sealed class BranchAndBoundSolver : ISolver, IRehearses, IRanksPlans, ICertifies
{
    /// <inheritdoc/>
    public string Name => "bnb";

    /// <inheritdoc/>
    public bool IsSeeded => false;

    /// <inheritdoc/>
    public ModelRules Takes => ModelRuleBook.Scored | ModelRules.Reaction;

    /// <summary>
    /// A known plan to follow through the tree, for debugging. The run throws at the first prune, fixing or split that
    /// cuts it off under a bound below its profit. The plan is not used otherwise.
    /// </summary>
    public Plan? Audit { get; init; }

    internal TreeParameters Parameters { get; init; } = new();

    /// <summary>A heuristic that takes turns with the tree, under the nearest rule.</summary>
    internal IImprovesPlans? Search { get; init; }

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var run = SolverRun.Begin(this, instance, options, cancellation);
        if (run.Options.Certificate is not { } file)
        {
            return run.Execute(smallest => Solve(run, smallest, Parameters, certificate: null));
        }

        CertifiedRun.Check(instance);
        var parameters = Parameters.ForCertificate();
        return CertifiedRun.Solve(run, file, parameters, certificate =>
            run.Execute(smallest => Solve(run, smallest, parameters, certificate))
        );
    }

    /// <summary>
    /// Solves a formulation with the linear constraints that you added on <see cref="Formulation.Open(string, int)"/>. The
    /// bound and the status are those of the extended model.
    /// </summary>
    /// <exception cref="SolverException">
    /// An added constraint is not linear or has another variable, the objective was changed, or a certificate is asked for.
    /// </exception>
    public SolveResult SolveFormulation(
        Formulation formulation,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new SolveOptions();
        if (options.Certificate is not null)
        {
            throw new SolverException(
                "A certificate cannot cover the constraints of a formulation. State them as the instance's rules."
            );
        }

        return Solve(
            formulation.Instance,
            options with
            {
                Prepared = formulation.WithAddedRows(Name, options.Threads),
            },
            cancellation
        );
    }

    void IRehearses.Rehearse(Rehearsal rehearsal) => rehearsal.Run(Name, this);

    private SolveResult Solve(SolverRun run, int[] smallest, TreeParameters parameters, CertificateWriter? certificate)
    {
        var audit = Audit is null ? null : AuditOf(run, Audit);
        var search = run.Market.IsNearest ? Search : null;
        (double? Bound, long? Nodes) Prove(Incumbent incumbent) =>
            new Proof(run, incumbent, parameters)
            {
                Audit = audit,
                Search = search,
                Certificate = certificate?.Trees,
            }.Prove();

        if (run.Market.HasReply)
        {
            return ReplyRun.Solve(run, new BranchAndBoundSolver { Parameters = Parameters }, smallest, Prove);
        }

        var plain = run.Evaluator.Score(smallest) with { FoundBy = "smallest plan" };
        var incumbent = run.CreateIncumbent(run.ScoreStart() ?? plain);
        incumbent.Offer(plain);
        if (!run.ShouldStop && Greedy.From(run, incumbent.Layout) is { } greedy)
        {
            incumbent.Offer(greedy);
        }

        if (run.Options.Experience?.LayoutFor(run) is { } earlier)
        {
            incumbent.Offer(LocalOptimum.From(run, earlier).Plan with { FoundBy = "earlier run" });
        }

        if (run.Market.TakesWorstFuture)
        {
            incumbent.Offer(FutureMixture.Fit(run, incumbent.Layout));
        }

        certificate?.WriteMixture(run.Market);
        run.Report(incumbent.Plan);
        var (bound, nodes) = Prove(incumbent);
        run.Options.Experience?.Keep(run.Market, incumbent.Layout);
        return run.WithAlternatives(
            run.ConcludeProof(run.Score(incumbent.Plan), bound) with
            {
                Nodes = nodes,
            },
            incumbent
        );
    }

    private static Audit AuditOf(SolverRun run, Plan plan)
    {
        var layout = run.Evaluator.Plans.Layout(plan);
        return new Audit(layout, run.Score(layout));
    }
}
