using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>
/// The rows as one node leaves them, with each customer's two multipliers: its critical pull, and the total pull at which its
/// tangent touches. Both serve all replies, and any values that are not negative are valid. One for each thread.
/// </summary>
internal sealed class MixtureRows(Market market, RelativePulls pulls) : ITangentRows
{
    // It keeps the steps' pulls finite where a store has no size.
    private const double LeastStrength = 1e-30;

    private readonly LayoutRows _layout = new(market);
    private readonly Lanes[] _reach = new Lanes[market.Demand.Length];
    private readonly Lanes[] _visible = new Lanes[market.Demand.Length];
    private int[] _open = [];

    public bool IsLimited { get; } = !market.Pulls.EveryoneWeighsAll;

    public Lanes[] Critical { get; } = new Lanes[market.Demand.Length];

    public Lanes[] Total { get; } = new Lanes[market.Demand.Length];

    /// <summary>By row, b: the pull of k critical ones, and of the open columns beyond those.</summary>
    public Lanes[] Granted { get; } = new Lanes[market.Demand.Length];

    /// <summary>By row, how far beyond b the tangent touches.</summary>
    public Lanes[] Point { get; } = new Lanes[market.Demand.Length];

    /// <summary>By row, the mixture's mean pull against us, which is the steps' unit.</summary>
    public Lanes[] Typical { get; } = new Lanes[market.Demand.Length];

    public Lanes[] Scale { get; } = new Lanes[market.Demand.Length];

    public void Load(Node node, List<MixedReply> members)
    {
        var layout = node.Domain.Layout();
        _open = [.. Layouts.OpenColumns(layout).Select(market.Columns.Of)];
        _layout.Load(layout);
        for (var row = 0; row < Typical.Length; row++)
        {
            Typical[row] = members.Aggregate(Lanes.Zero, (sum, member) => sum + member.Others[row] * member.Weight);
            if (IsLimited)
            {
                _layout.MoveTo(row);
                _reach[row] = _layout.Weighing.Last.Distance;
            }
        }

        TakeOut();
    }

    /// <summary>Works out b and the tangent's point for the multipliers as they are.</summary>
    public void TakeOut()
    {
        for (var row = 0; row < Granted.Length; row++)
        {
            Granted[row] = market.Pulls.Counts[market.BlockOf(row)] * Critical[row];
        }

        foreach (var column in _open)
        {
            var pull = Visible(column);
            for (var row = 0; row < Granted.Length; row++)
            {
                Granted[row] += Vector512.MaxNative(pull[row] - Critical[row], Lanes.Zero);
            }
        }

        for (var row = 0; row < Granted.Length; row++)
        {
            // One store needs no tangent.
            var weighsSeveral = Vector512.GreaterThan(market.Pulls.Counts[market.BlockOf(row)], Lanes.One);
            Point[row] = weighsSeveral & Vector512.MaxNative(Total[row] - Granted[row], Lanes.Zero);
            Scale[row] = Typical[row] / (Typical[row] + Granted[row]);
        }
    }

    /// <summary>A column's pull on those from whom no open stores hide it. Good until the next call.</summary>
    public Lanes[] Visible(int column)
    {
        var pull = pulls.Ours[column];
        if (!IsLimited || _open.Length == 0)
        {
            return pull;
        }

        var site = market.Columns[column].Site;
        for (var row = 0; row < pull.Length; row++)
        {
            _visible[row] =
                pull[row] & Vector512.LessThanOrEqual(market.Sites.Distance(market.BlockOf(row), site), _reach[row]);
        }

        return _visible;
    }

    public bool IsOpen(int column) => _open.Contains(column);

    public double Shift(int column) => IsOpen(column) ? StrengthOf(market.Columns[column]) : 0;

    public Lanes[] Units(Column column)
    {
        var pull = Visible(market.Columns.Of(column));
        var strength = Math.Max(StrengthOf(column), LeastStrength);
        for (var row = 0; row < pull.Length; row++)
        {
            _visible[row] = pull[row] / (Typical[row] * strength);
        }

        return _visible;
    }

    private double StrengthOf(Column column) => market.Sizes.Strength(market.Sizes.Least(column.Site, column.Level));
}
