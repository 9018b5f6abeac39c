using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Algebra;
using Cohilp.Model.Support;

namespace Cohilp.Exact.Sbb;

/// <summary>What becomes of a node.</summary>
/// <param name="Children">The side that the relaxation leans to comes first.</param>
/// <param name="SetAside">The highest bound of any part that is in none of them.</param>
/// <param name="Description">For the log.</param>
internal sealed record Fate(SbbNode[] Children, double SetAside, string Description);

/// <summary>Prunes a node whose relaxation has been solved, or fixes what its reduced costs allow and splits it.</summary>
internal sealed class SbbSplitter(ModelRun run, bool provesBounds)
{
    // An integer variable with a wider range is not branched on blindly.
    private const double WidestRange = 1e9;

    private readonly AlgebraicModel _model = run.Model;
    private readonly SbbBranching _branching = new(run.Model);

    public Fate Settle(SbbNode node, Box box, Relaxed relaxed, BestPoint best)
    {
        var value = provesBounds || relaxed.Point is null ? Math.Min(node.Bound, relaxed.Value) : relaxed.Value;
        if (node.Move is { } move && node.Bound - Math.Max(value, best.Cutoff) is var gain && double.IsFinite(gain))
        {
            _branching.Learn(move, gain);
        }

        var fractional = relaxed.Point is null ? null : _branching.Choose(relaxed.Point);

        // A point that only looks whole, or an LP that failed, leaves the node unsettled: fix whatever is still free.
        var variable = fractional ?? (provesBounds ? AnyFree(box) : null);
        if (value <= best.Cutoff || variable is null)
        {
            var description =
                double.IsNegativeInfinity(value) ? "infeasible"
                : relaxed.Point is not null && fractional is null ? "whole"
                : "pruned";
            return new Fate([], value, description);
        }

        var (fixings, setAside) = Fixings(box, relaxed, best.Cutoff);
        var parent = new SbbNode(new Decisions(node.Decisions, fixings), value, node.Depth + 1, relaxed.Start);
        var gap = (best.Point is null ? Math.Abs(value) : value - best.Value) / run.MoneyFactor;
        if (
            fractional is not null
            && relaxed.Point is { } point
            && run.Separator?.FindSplit(point, box, gap) is { } split
        )
        {
            SbbNode[] halves = [Below(parent, split.Column, split.At), Above(parent, split.Column, split.At)];
            return Branched(_model.Variables[split.Column], halves, point[split.Column] > split.At, setAside);
        }

        var column = variable.Index;
        var at = relaxed.Point?[column] ?? box.Lower[column];
        var floor = fractional is null
            ? Math.Clamp(Math.Floor(at), box.Lower[column], box.Upper[column] - 1)
            : Math.Floor(at);
        Move? MoveTo(double end) => fractional is null ? null : new Move(column, end - at);
        SbbNode[] children =
        [
            Below(parent, column, floor) with
            {
                Move = MoveTo(floor),
            },
            Above(parent, column, floor + 1) with
            {
                Move = MoveTo(floor + 1),
            },
        ];
        return Branched(variable, children, at - floor > 0.5, setAside);
    }

    private static Fate Branched(Variable variable, SbbNode[] children, bool leansUp, double setAside) =>
        new(leansUp ? [children[1], children[0]] : children, setAside, $"branch on {Wording.Printable(variable.Name)}");

    private static SbbNode Below(SbbNode parent, int column, double most) =>
        parent with
        {
            Decisions = new Decisions(parent.Decisions, [new(column, double.NegativeInfinity, most)]),
        };

    private static SbbNode Above(SbbNode parent, int column, double least) =>
        parent with
        {
            Decisions = new Decisions(parent.Decisions, [new(column, least, double.PositiveInfinity)]),
        };

    private static double Width(Box box, Variable variable) => box.Upper[variable.Index] - box.Lower[variable.Index];

    private Variable? AnyFree(Box box) =>
        _model.Variables.FirstOrDefault(variable =>
            variable.Kind != VariableKind.Continuous && Width(box, variable) is >= 1 and < WidestRange
        );

    // An integer variable stays at its better end if one step from there brings the bound down to the cutoff.
    private (Limits[] Fixings, double SetAside) Fixings(Box box, Relaxed relaxed, double cutoff)
    {
        var fixings = new List<Limits>();
        var setAside = double.NegativeInfinity;
        foreach (var variable in _model.Variables.Where(variable => variable.Kind != VariableKind.Continuous))
        {
            var reduced = relaxed.Reduced?[variable.Index] ?? 0;
            var end = reduced > 0 ? box.Upper[variable.Index] : box.Lower[variable.Index];
            var elsewhere = relaxed.Value - Math.Abs(reduced);
            if (Width(box, variable) >= 1 && double.IsInteger(end) && elsewhere <= cutoff)
            {
                fixings.Add(new Limits(variable.Index, end, end));
                setAside = Math.Max(setAside, elsewhere);
            }
        }

        return ([.. fixings], setAside);
    }
}
