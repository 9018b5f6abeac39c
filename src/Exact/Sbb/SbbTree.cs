using Cohilp.Common;
using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>The tree of <see cref="SbbSolver"/>.</summary>
internal sealed class SbbTree(SbbSolver settings, ModelRun run, IRelaxationSolver relaxation, bool provesBounds)
{
    private const double WholeWithin = 1e-6;
    private readonly AlgebraicModel _model = run.Model;
    private readonly PriorityQueue<SbbNode, (double, long)> _open = new();
    private double[]? _best;
    private double _bestValue = double.NegativeInfinity;

    // The highest value among nodes that were closed without being beaten outright.
    private double _ceiling = double.NegativeInfinity;
    private long _queued;

    private double Cutoff =>
        _best is null ? double.NegativeInfinity : _bestValue + run.Gap * run.Scale.Unit(_bestValue);

    private double Bound => _open.UnorderedItems.Select(item => item.Element.Bound).Append(_ceiling).Max();

    public static Variable? Fractional(AlgebraicModel model, double[] point)
    {
        double Distance(Variable variable) => Math.Abs(point[variable.Index] - Math.Round(point[variable.Index]));
        return model
            .Variables.Where(variable => variable.Kind != VariableKind.Continuous && Distance(variable) > WholeWithin)
            .MaxBy(variable => (variable.BranchPriority, Distance(variable)));
    }

    public ModelSolution Search()
    {
        Offer(run.Start);
        Push(new SbbNode(null, null, 0, 0, double.PositiveInfinity, 0, null));
        settings.NodeLog?.Invoke(LogLine(["node", "open", "depth", "relaxation", "best", "bound"], "outcome"));
        var nodes = 0L;
        while (!(nodes >= settings.NodeLimit) && !run.Clock.ShouldStop && _open.TryDequeue(out var node, out _))
        {
            if (node.Bound <= Cutoff)
            {
                _ceiling = Math.Max(_ceiling, node.Bound);
                continue;
            }

            var (lower, upper) = node.Bounds(_model);
            if (Relax(node, lower, upper) is not { } relaxed)
            {
                Push(node);
                break;
            }
            var outcome = Settle(node, relaxed, lower, upper);
            nodes++;
            var bound = provesBounds ? Bound : double.NaN;
            settings.NodeLog?.Invoke(
                LogLine([nodes, _open.Count, node.Depth, Show(relaxed.Value), Show(_bestValue), Show(bound)], outcome)
            );
            var isWatched = provesBounds && run.Clock.Options.Progress is not null;
            run.Clock.Report(
                _best is null ? null : _bestValue / run.MoneyFactor,
                isWatched ? Bound / run.MoneyFactor : null
            );
        }

        return new ModelSolution(
            _best?.ToImmutableArray(),
            provesBounds && Bound < double.PositiveInfinity ? Bound : null,
            nodes
        );
    }

    // Null if the run was stopped before the relaxation could be set up.
    private Relaxed? Relax(SbbNode node, double[] lower, double[] upper)
    {
        try
        {
            return relaxation.Solve(lower, upper, node.Start, Cutoff);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private static string LogLine(object[] cells, string outcome)
    {
        int[] widths = [7, 7, 5, 14, 14, 14];
        var padded = cells.Zip(widths, (cell, width) => Invariant($"{cell}").PadLeft(width));
        return $"{string.Join(' ', padded)}  {outcome}";
    }

    private string Show(double value) => double.IsFinite(value) ? Invariant($"{value / run.MoneyFactor:G8}") : "-";

    private string Settle(SbbNode node, Relaxed relaxed, double[] lower, double[] upper)
    {
        var value = provesBounds || relaxed.Point is null ? Math.Min(node.Bound, relaxed.Value) : relaxed.Value;
        var variable = relaxed.Point is null ? null : Fractional(_model, relaxed.Point);
        if (relaxed.Point is { } point)
        {
            Offer(run.Repair?.Invoke(point) ?? (variable is null ? point : null));
        }

        // A point that only looks whole, or an LP that failed, leaves the node unsettled: fix whatever is still free.
        var unsettled = variable is null && provesBounds && value > Cutoff;
        variable ??= unsettled
            ? _model.Variables.FirstOrDefault(free =>
                free.Kind != VariableKind.Continuous && upper[free.Index] - lower[free.Index] is >= 1 and < 1e9
            )
            : null;
        if (value <= Cutoff || variable is null)
        {
            _ceiling = Math.Max(_ceiling, value);
            return double.IsNegativeInfinity(value) ? "infeasible"
                : relaxed.Point is not null && variable is null ? "whole"
                : "pruned";
        }

        var low = lower[variable.Index];
        var high = upper[variable.Index];
        var at = relaxed.Point?[variable.Index] ?? low;
        var split = unsettled ? Math.Clamp(Math.Floor(at), low, high - 1) : Math.Floor(at);
        var start = provesBounds ? null : relaxed.Point;
        SbbNode[] children =
        [
            new(node, variable, low, split, value, node.Depth + 1, start),
            new(node, variable, split + 1, high, value, node.Depth + 1, start),
        ];

        // The last one pushed is taken first: the side that the relaxation leans to.
        Push(children[at - split > 0.5 ? 0 : 1]);
        Push(children[at - split > 0.5 ? 1 : 0]);
        return $"branch on {Wording.Printable(variable.Name)}";
    }

    private void Offer(double[]? point)
    {
        if (
            point is not null
            && _model.Objective.Evaluate(point) is var value
            && value > _bestValue
            && _model.Violations(point).Count == 0
        )
        {
            _best = point;
            _bestValue = value;
        }
    }

    private void Push(SbbNode node) =>
        _open.Enqueue(node, (settings.NodeSelection == NodeSelection.BestBound ? -node.Bound : 0, --_queued));

    private sealed record SbbNode(
        SbbNode? Parent,
        Variable? Variable,
        double Lower,
        double Upper,
        double Bound,
        int Depth,
        double[]? Start
    )
    {
        public (double[] Lower, double[] Upper) Bounds(AlgebraicModel model)
        {
            double[] lower = [.. model.Variables.Select(variable => variable.Lower)];
            double[] upper = [.. model.Variables.Select(variable => variable.Upper)];
            for (var node = this; node is { Variable.Index: var index }; node = node.Parent)
            {
                lower[index] = Math.Max(lower[index], node.Lower);
                upper[index] = Math.Min(upper[index], node.Upper);
            }

            return (lower, upper);
        }
    }
}
