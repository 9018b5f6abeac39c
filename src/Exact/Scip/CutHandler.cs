using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Algebra;
using static Cohilp.Exact.Scip.ScipApi;

namespace Cohilp.Exact.Scip;

/// <summary>A constraint handler that gives SCIP's tree the cuts, splits and rounding that <c>sbb</c> has.</summary>
internal sealed class CutHandler(nint scip, ModelRun run, ISeparator separator)
{
    // Cuts are scaled up by this, so that the LP resolves a violation below SCIP's own tolerance.
    private const double RowScale = 10;

    private readonly Box _whole = Box.Of(run.Model);
    private readonly PointRounding? _rounding = run.CreateRounding?.Invoke();
    private double[] _lastEnforced = [];

    /// <summary>SCIP's original variables, in the model's order. They are known once it has read the model.</summary>
    public nint[] Variables { get; set; } = [];

    private double Tolerance => run.FeasibilityTolerance / 2;

    private nint[] Transformed => Array.ConvertAll(Variables, variable =>
        {
            Check(SCIPgetTransformedVar(scip, variable, out var transformed), "cutting");
            return transformed;
        });

    /// <summary>A cut may have any variable with either sign, so SCIP must not round any on its own.</summary>
    public int Lock(int type, int count) =>
        Variables.Min(variable => SCIPaddVarLocksType(scip, variable, type, count, count));

    public ScipResult CheckSolution(nint solution) =>
        separator.Separate(ValuesIn(solution), _whole, run.FeasibilityTolerance).Count == 0
            ? ScipResult.Feasible
            : ScipResult.Infeasible;

    public ScipResult Separate(nint handler)
    {
        var point = ValuesIn(solution: 0);
        TryRounding(point);
        return AddCuts(handler, point) ?? ScipResult.DidNotFind;
    }

    /// <summary>A fractional point that needs no spatial split is left to SCIP's own branching.</summary>
    public ScipResult Enforce(nint handler)
    {
        var point = ValuesIn(solution: 0);
        if (SCIPgetNLPBranchCands(scip) == 0)
        {
            // The LP may be unable to move for a cut that is violated so slightly. Its value is still a bound.
            var isRepeated = point.SequenceEqual(_lastEnforced);
            _lastEnforced = point;
            return (isRepeated ? null : AddCuts(handler, point)) ?? ScipResult.Feasible;
        }

        var value = run.Model.Objective.Evaluate(point);
        var best = SCIPgetPrimalbound(scip);
        var gap = best > -Infinity ? value - best : Math.Abs(value);
        if (separator.FindSplit(point, LocalBox(), gap / run.MoneyFactor) is not { } split)
        {
            return ScipResult.Feasible;
        }

        Check(SCIPbranchVarVal(scip, Transformed[split.Column], split.At, 0, 0, 0), "branching");
        return ScipResult.Branched;
    }

    // Null if there are none.
    private ScipResult? AddCuts(nint handler, double[] point)
    {
        var box = LocalBox();
        var variables = Transformed;
        var cuts = separator.Separate(point, box, Tolerance);
        cuts.AddRange(separator.RowsOf(box).Where(row => row.Violation(point) > run.FeasibilityTolerance));
        foreach (var (columns, coefficients, _, most) in cuts)
        {
            Check(
                SCIPcreateEmptyRowConshdlr(scip, out var row, handler, "", -Infinity, RowScale * most, 1, 0, 1),
                "cutting"
            );
            var scaled = Array.ConvertAll(coefficients, coefficient => RowScale * coefficient);
            Check(
                SCIPaddVarsToRow(scip, row, columns.Length, [.. columns.Select(n => variables[n])], scaled),
                "cutting"
            );
            Check(SCIPaddRow(scip, row, force: 1, out var isInfeasible), "cutting");
            Check(SCIPreleaseRow(scip, ref row), "cutting");
            if (isInfeasible != 0)
            {
                return ScipResult.Cutoff;
            }
        }

        return cuts.Count > 0 ? ScipResult.Separated : null;
    }

    private void TryRounding(double[] point)
    {
        if (_rounding?.Invoke(point, SCIPgetPrimalbound(scip)) is { } rounded)
        {
            Check(SCIPcreateOrigSol(scip, out var solution, 0), "rounding");
            Check(SCIPsetSolVals(scip, solution, Variables.Length, Variables, rounded), "rounding");
            Check(SCIPtrySolFree(scip, ref solution, 0, 0, 1, 1, 1, out _), "rounding");
        }
    }

    private Box LocalBox()
    {
        var variables = Transformed;
        return new Box(Array.ConvertAll(variables, SCIPvarGetLbLocal), Array.ConvertAll(variables, SCIPvarGetUbLocal));
    }

    // No solution stands for that of the node's LP.
    private double[] ValuesIn(nint solution)
    {
        var values = new double[Variables.Length];
        Check(SCIPgetSolVals(scip, solution, values.Length, Variables, values), "reading a point");
        return values;
    }
}
