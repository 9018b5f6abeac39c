using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>Chooses the integer variable to branch on: among those of the highest priority, by pseudocosts.</summary>
internal sealed class SbbBranching(AlgebraicModel model)
{
    private const double WholeWithin = 1e-6;

    // A side that is expected to gain nothing counts as this share of the mean, so that the other still matters.
    private const double LeastGain = 1e-3;

    // By column and direction, the gains for a unit. The column -1 has all of them.
    private readonly Dictionary<(int Column, bool IsUp), (double Sum, int Count)> _gains = [];

    public static IEnumerable<Variable> Fractional(AlgebraicModel model, double[] point) =>
        model.Variables.Where(variable =>
            variable.Kind != VariableKind.Continuous
            && Math.Abs(point[variable.Index] - Math.Round(point[variable.Index])) > WholeWithin
        );

    /// <summary>Null for a whole point.</summary>
    public Variable? Choose(double[] point)
    {
        double Score(int column)
        {
            var fraction = point[column] - Math.Floor(point[column]);
            return Rate(column, isUp: false) * fraction * Rate(column, isUp: true) * (1 - fraction);
        }

        return Fractional(model, point).MaxBy(variable => (variable.BranchPriority, Score(variable.Index)));
    }

    /// <summary>Notes by how much a branch has lowered the bound.</summary>
    public void Learn(Move move, double gain)
    {
        foreach (var column in (int[])[move.Column, -1])
        {
            var (sum, count) = _gains.GetValueOrDefault((column, move.Distance > 0));
            _gains[(column, move.Distance > 0)] = (sum + Math.Max(0, gain) / Math.Abs(move.Distance), count + 1);
        }
    }

    private double Rate(int column, bool isUp)
    {
        var mean = _gains.TryGetValue((-1, isUp), out var all) && all.Sum > 0 ? all.Sum / all.Count : 1;
        return _gains.TryGetValue((column, isUp), out var own) ? Math.Max(own.Sum / own.Count, LeastGain * mean) : mean;
    }
}
