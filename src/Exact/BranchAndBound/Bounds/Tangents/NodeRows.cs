using Cohilp.BranchAndBound.Nodes;
using Cohilp.Core.Constraints;
using Cohilp.Core.Markets;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Tangents;

/// <summary>
/// The rows as one node leaves them. Where everyone weighs all stores, the open ones pull b at least, and
/// <c>f(b + s) = f(b) + f(s / (1 + b)) / (1 + b)</c>. Where they weigh a few, the open ones hide those behind them.
/// One for each thread.
/// </summary>
internal sealed class NodeRows(Market market)
{
    // A row that is pulled this much is counted as won, which keeps tiny numbers out of the rest.
    private const double WinningPull = 1e18;

    private readonly Lanes[] _space = new Lanes[market.Demand.Length];
    private readonly Lanes[] _units = new Lanes[market.Demand.Length];
    private readonly LayoutRows _open = new(market);
    private readonly Lanes[] _reach = new Lanes[market.Demand.Length];
    private Decision[] _decisions = [];
    private SizeRegion? _sizes;

    /// <summary>Whether open stores are taken out. Otherwise each customer has a cardinality multiplier.</summary>
    public bool Shifts { get; } = market.Pulls.EveryoneWeighsAll;

    /// <summary>By row, 1 / (1 + b): the share that is still to be won, and the factor on every further pull.</summary>
    public Lanes[] Scale { get; } = new Lanes[market.Demand.Length];

    /// <summary>By row, the demand that is still to be won.</summary>
    public Lanes[] Demand { get; } = new Lanes[market.Demand.Length];

    /// <summary>The revenue that is won already.</summary>
    public double Won { get; private set; }

    public void Load(Node node)
    {
        _decisions = [.. node.Domain.Columns];
        _sizes = node.Sizes;
        var pull = Scale;
        if (Shifts)
        {
            market.Pulls.Settled.CopyTo(pull, 0);
            foreach (
                var column in Enumerable
                    .Range(0, _decisions.Length)
                    .Where(column => IsShifted(column) && !market.Pulls.IsSettled(market.Columns[column].Site))
            )
            {
                AddPull(market.Columns[column], Shift(column), pull);
            }
        }
        else
        {
            Array.Clear(pull);
            FindReaches(node.Domain.Layout());
        }

        var won = Lanes.Zero;
        for (var row = 0; row < pull.Length; row++)
        {
            var scale = Vector512.LessThan(pull[row], Simd.All(WinningPull)) & (Lanes.One / (Lanes.One + pull[row]));
            won += market.Demand[row] * Simd.Choose(Vector512.Equals(scale, Lanes.Zero), Lanes.One, pull[row] * scale);
            Scale[row] = scale;
            Demand[row] = market.Demand[row] * scale;
        }

        Won = Vector512.Sum(won);
    }

    public bool IsShifted(int column) => Shifts && _decisions[column] == Decision.Open;

    /// <summary>The strength of a column that is taken out already.</summary>
    public double Shift(int column) =>
        IsShifted(column) && _sizes is not null ? market.Sizes.Strength(_sizes.RangeOf(column).Low) : 0;

    /// <summary>A column's unit pull on those who could weigh it, not yet scaled. Good until the next call.</summary>
    public Lanes[] Units(Column column)
    {
        var units = market.Pulls.Units(column.Site, _space);
        if (market.Levels == 1 && Shifts)
        {
            return units;
        }

        for (var row = 0; row < units.Length; row++)
        {
            var (block, service) = Math.DivRem(row, market.Levels);
            var isSeen = Shifts
                ? Lanes.AllBitsSet
                : Vector512.LessThanOrEqual(market.Sites.Distance(block, column.Site), _reach[row]);
            _units[row] = market.Offers(column.Level, service) ? units[row] & isSeen : Lanes.Zero;
        }

        return _units;
    }

    private void AddPull(Column column, double strength, Lanes[] pull)
    {
        var units = Units(column);
        for (var row = 0; row < pull.Length; row++)
        {
            pull[row] += Pulls.Of(units[row], strength);
        }
    }

    private void FindReaches(int[] layout)
    {
        _open.Load(layout);
        for (var row = 0; row < _reach.Length; row++)
        {
            _open.MoveTo(row);
            _reach[row] = _open.Weighing.Last.Distance;
        }
    }
}
