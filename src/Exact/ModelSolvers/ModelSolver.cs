using Cohilp.Exact.ModelSolvers;
using Cohilp.Model;
using Cohilp.Model.Algebra;
using Cohilp.Model.Constraints;
using Cohilp.Model.Formulations;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Exact;

/// <summary>
/// A general solver. It takes an instance, a formulation that you may have extended, or any algebraic model.
/// </summary>
public abstract class ModelSolver : ISolver
{
    private protected ModelSolver() { }

    /// <inheritdoc/>
    public abstract string Name { get; }

    /// <inheritdoc/>
    public bool IsSeeded => false;

    /// <inheritdoc/>
    public ModelRules Takes => Model.Formulation.RulesOf(Formulation);

    /// <summary>The formulation that is built for an instance.</summary>
    public FormulationKind Formulation { get; init; }

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        Model.Formulation.CheckRules(Name, Formulation, instance);
        CheckAvailable();
        FormulationData.RefuseIfTooLarge(instance);
        var run = SolverRun.Begin(this, instance, options, cancellation);
        return run.Execute(smallest =>
        {
            try
            {
                return Solve(new Formulation(run.Market, Formulation, run), run, smallest);
            }
            catch (OperationCanceledException)
            {
                var start = run.Start is null ? null : run.Score(BetterStart(run, smallest));
                var stopped = run.Conclude(start, null) with { Nodes = 0 };
                return stopped with
                {
                    Note = $"Stopped while the algebraic model was being built. {NoPlanNote(run, smallest)}",
                };
            }
        });
    }

    /// <summary>
    /// Solves a formulation with whatever you added to it. The bound and the status are those of the extended model.
    /// </summary>
    /// <exception cref="SolverException">The solver is unavailable, or failed.</exception>
    public SolveResult SolveFormulation(
        Formulation formulation,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        CheckAvailable();
        var run = new SolverRun(Name, formulation.Instance, options, cancellation);
        return run.Execute(smallest => Solve(formulation, run, smallest));
    }

    /// <summary>Maximises any model. The options' starting plan does not apply.</summary>
    /// <exception cref="SolverException">The solver is unavailable, or failed.</exception>
    public ModelSolution SolveModel(
        AlgebraicModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        CheckAvailable();
        return Guarded(new ModelRun(model, new RunClock(options, cancellation)));
    }

    /// <summary>
    /// Fails now if the library or program behind this solver is missing, and not in the middle of a long job.
    /// </summary>
    /// <exception cref="SolverException">It is missing. The message says what to install.</exception>
    public void EnsureAvailable() => CheckAvailable();

    internal abstract void CheckAvailable();

    /// <summary>Whether it can add cuts in its tree, and so takes the master problem in place of the whole model.</summary>
    private protected virtual bool TakesCuts => false;

    private protected abstract ModelSolution Run(ModelRun run);

    /// <summary>What a reader should know of this solver on this formulation, if anything.</summary>
    private protected virtual string? Caveat(Formulation formulation) => null;

    private ModelSolution Guarded(ModelRun run)
    {
        try
        {
            return Run(run);
        }
        catch (OperationCanceledException)
        {
            return ModelSolution.Nothing;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SolverException($"{Name} cannot use the temporary folder {Path.GetTempPath()}: {error.Message}");
        }
    }

    private SolveResult Solve(Formulation formulation, SolverRun run, int[] smallest)
    {
        formulation = TakesCuts ? formulation.Master() : formulation;
        var points = new PlanPoints(formulation, run);
        var start = points.Of(BetterStart(run, smallest)) ?? points.Of(run.Start) ?? points.Of(smallest);
        var solution = run.ShouldStop ? ModelSolution.Nothing : SolveWithinRules(formulation, run, start);
        var best = new[] { points.Polished(solution.Point), start }
            .OfType<double[]>()
            .Select(points.Score)
            .MaxBy(plan => plan.Profit);

        var claimed = solution.Bound + UnseenTerms.Worth(formulation.Model, formulation.MoneyFactor);
        var doubt = Doubt(formulation, claimed, best, run.Scale);
        var bound = doubt is null ? claimed : null;

        // What is left below the profit is within the solver's tolerances.
        bound = bound < best?.Profit ? best?.Profit : bound;

        // The plan that it was given to start from must not pass for one that it found.
        var isCutShort = (run.ShouldStop || solution.EarlyEnd is not null) && bound is not double.NegativeInfinity;
        var isProved = run.Scale.Between(bound, best?.Profit) <= run.Options.Gap;
        var hasImproved = best is not null && (start is null || best.Profit > points.Score(start).Profit);
        var hasNone = isCutShort && !isProved && !hasImproved;
        var notes = new[]
        {
            isProved ? null : solution.EarlyEnd,
            hasNone ? NoPlanNote(run, smallest) : null,
            doubt ?? Caveat(formulation),
        }.OfType<string>();
        return run.Conclude(hasNone && run.Start is null ? null : best, bound) with
        {
            Nodes = solution.Nodes,
            Note = notes.Any() ? string.Join(' ', notes) : null,
            BoundIsOutside = true,
        };
    }

    private static int[] BetterStart(SolverRun run, int[] smallest) =>
        run.Start is { } given && run.Evaluator.BestProfit(given) >= run.Evaluator.BestProfit(smallest)
            ? given
            : smallest;

    private string NoPlanNote(SolverRun run, int[] smallest) =>
        run.Start is not null
            ? $"{Name} found no plan of its own that beats the starting one."
            : $"{Name} found no plan of its own before it was stopped. The smallest plan that the instance allows earns "
                + $"{Wording.Amount(run.Score(smallest).Profit)}. Give it more time or a starting plan, or use bnb.";

    // Solves again for as long as the solver's tolerances let a plan through that the rules do not allow.
    private ModelSolution SolveWithinRules(Formulation formulation, SolverRun run, double[]? start)
    {
        var model = formulation.Model.Rescaled(formulation.MoneyFactor);
        var solution = SolveInPlainUnits(model, formulation, run, start);
        var rules = run.Market.Rules;
        Variable Opens(Column column) => model.Variables[formulation.X[column.Site][column.Level].Index];
        while (solution.Point is { } point && formulation.LayoutOf([.. point]) is var layout && !rules.Allows(layout))
        {
            if (run.ShouldStop || solution.EarlyEnd is not null)
            {
                return solution with { Point = null };
            }

            model.Add("cover", CoverCut.Against(layout, rules, Opens), model.Constraints.Count);
            var next = SolveInPlainUnits(model, formulation, run, start);
            solution = next with
            {
                Bound = new[] { next.Bound, solution.Bound }.Min(),
                Nodes = next.Nodes + solution.Nodes,
            };
        }

        return solution;
    }

    private ModelSolution SolveInPlainUnits(
        AlgebraicModel model,
        Formulation formulation,
        SolverRun run,
        double[]? start
    )
    {
        var factor = formulation.MoneyFactor;
        PointRounding CreateRounding()
        {
            var points = new PlanPoints(formulation, run);
            return (point, valueToBeat) => points.Rounded(point, valueToBeat / factor);
        }

        var solution = Guarded(
            new ModelRun(model, run)
            {
                MoneyFactor = factor,
                Start = start,
                Interior = formulation.InteriorPoint,
                CreateRounding = CreateRounding,
                Separator = formulation.Separator,
            }
        );
        return solution with { Bound = solution.Bound / factor };
    }

    // Why a bound is withheld, or null if it stands.
    private string? Doubt(Formulation formulation, double? claimed, Evaluation? best, GapScale scale)
    {
        if (claimed is not { } bound)
        {
            return null;
        }

        if (formulation.IsIllScaled)
        {
            return $"The model's coefficients span too many orders of magnitude to trust {Name}'s bound. Use bnb.";
        }

        return best is not null && BoundCheck.RefutesOutside(best, bound, scale)
            ? $"{Name}'s bound is below a known plan's profit, so it is not reported."
            : null;
    }
}
