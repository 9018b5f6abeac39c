using System.Collections.Concurrent;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>
/// How much deciding each column has lowered the bound so far, for each unit that it moved. Threads report at any time, but
/// what they read changes only between rounds, so the search is the same on any number of them.
/// </summary>
internal sealed class Pseudocosts(int columns, BranchingParameters parameters)
{
    // Keeps the rate finite where a closed column was closed.
    private const double LeastOpen = 0.01;

    private readonly ConcurrentQueue<(int Side, double Rate)> _reported = [];
    private readonly (int Count, double Rate)[] _sides = new (int, double)[2 * columns];

    public bool Knows(int column) =>
        _sides[Side(column, opens: true)].Count > 0 && _sides[Side(column, opens: false)].Count > 0;

    public double Rate(int column, bool opens) => _sides[Side(column, opens)].Rate;

    /// <summary>How far a decision moves a column that was so far open.</summary>
    public double Distance(bool opens, double open) =>
        opens ? 1 - open + parameters.LeastDistance : Math.Max(open, LeastOpen);

    public void Report(Branch branch, double bound)
    {
        var rate = Math.Max(0, branch.ParentBound - bound) / Distance(branch.Opens, branch.Open);
        _reported.Enqueue((Side(branch.Column, branch.Opens), rate));
    }

    public void EndRound()
    {
        foreach (var (side, rate) in _reported.Order())
        {
            var count = Math.Min(parameters.Memory, _sides[side].Count + 1);
            _sides[side] = (count, _sides[side].Rate + (rate - _sides[side].Rate) / count);
        }

        _reported.Clear();
    }

    private static int Side(int column, bool opens) => 2 * column + (opens ? 1 : 0);
}
