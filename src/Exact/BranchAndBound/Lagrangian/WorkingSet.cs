using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// The columns that the primal-dual steps work with: those that the plan uses or has lately used, and the best of the
/// others at the last pricing. There is one for each thread.
/// </summary>
internal sealed class WorkingSet(int columns, WorkingSetParameters parameters)
{
    // By column, the round until which it stays in the set.
    private readonly int[] _keptUntil = new int[columns];
    private int _round;

    public bool[] Has { get; } = new bool[columns];

    public void Begin(int[] saved)
    {
        _round = 0;
        Array.Clear(_keptUntil);
        Array.Clear(Has);
        Array.ForEach(saved, column => Has[column] = true);
    }

    /// <summary>Drops the columns that have long been idle, and takes in the best that are still free.</summary>
    public void Renew(FractionalPlan plan, ColumnProblem problem, Domain domain)
    {
        _round++;
        for (var column = 0; column < Has.Length; column++)
        {
            Has[column] = _round < _keptUntil[column];
        }

        foreach (var column in BestSpare(plan, problem, domain))
        {
            Has[column] = true;
        }
    }

    public void Keep(OpenColumn[] inUse)
    {
        foreach (var (column, _) in inUse)
        {
            Has[column] = true;
            _keptUntil[column] = _round + parameters.RoundsRemembered;
        }
    }

    /// <summary>The set that a node's children start from.</summary>
    public int[] Save(FractionalPlan plan, ColumnProblem problem) =>
        parameters.RoundsRemembered == 0
            ? []
            : [.. plan.Columns.Columns.ToArray().Union(BestSpare(plan, problem, null))];

    // These are the columns with the highest reduced profits, of those that are not in use.
    private IEnumerable<int> BestSpare(FractionalPlan plan, ColumnProblem problem, Domain? domain)
    {
        var live = problem.Live;
        bool IsSpare(int column) => (domain is null || domain[column] == Decision.Free) && !plan.Uses(column);
        var inUse = plan.Support.ToArray().Count(slot => plan.Open[slot] > 0 && !plan.Columns.IsOpen[slot]);
        return Enumerable
            .Range(0, live.Count)
            .Where(slot => IsSpare(live.Columns[slot]))
            .OrderByDescending(slot => problem.Reduced[slot])
            .Take(parameters.LeastSpare + (int)(parameters.SparePerOpen * inUse))
            .Select(slot => live.Columns[slot]);
    }
}
