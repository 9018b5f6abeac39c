using System.Runtime.CompilerServices;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Tangents;

/// <summary>
/// The rows as one node leaves them. A customer who weighs k stores is granted k critical pulls, and a store counts only by
/// what it has beyond one. With that of the open stores, this is a pull b in every plan, and
/// <c>f(b + s) = f(b) + f(s / (1 + b)) / (1 + b)</c>. One for each thread.
/// </summary>
internal sealed class NodeRows(Market market) : ITangentRows
{
    private readonly Lanes[] _space = new Lanes[market.Demand.Length];
    private readonly Lanes[] _units = new Lanes[market.Demand.Length];
    private readonly Lanes[] _lacking = new Lanes[market.Demand.Length];
    private readonly LayoutRows _open = new(market);

    // By row, the last place in the order of choice that the open stores leave to be weighed.
    private readonly (Lanes Distance, Lanes TieBreak)[] _reach = new (Lanes, Lanes)[market.Demand.Length];
    private Decision[] _decisions = [];
    private SizeRegion? _sizes;

    public bool IsLimited { get; } = !market.Pulls.EveryoneWeighsAll;

    /// <summary>By row; not negative. Call <see cref="TakeOut"/> after a change.</summary>
    public Lanes[] Critical { get; } = new Lanes[market.Demand.Length];

    public Lanes[] Scale { get; } = new Lanes[market.Demand.Length];

    /// <summary>By row, the demand that is still to be won.</summary>
    public Lanes[] Demand { get; } = new Lanes[market.Demand.Length];

    /// <summary>The revenue that is won already.</summary>
    public double Won { get; private set; }

    public void Load(Node node)
    {
        _decisions = [.. node.Domain.Columns];
        _sizes = node.Sizes;
        if (IsLimited)
        {
            FindReaches(node.Domain.Layout());
        }

        TakeOut();
    }

    /// <summary>Works out b for the critical pulls as they are.</summary>
    public void TakeOut()
    {
        var pull = Scale;
        for (var row = 0; row < pull.Length; row++)
        {
            pull[row] = market.Pulls.Settled[row] + market.Pulls.Counts[market.BlockOf(row)] * Critical[row];
        }

        for (var column = 0; column < _decisions.Length; column++)
        {
            if (IsOpen(column) && !market.Pulls.IsSettled(market.Columns[column].Site))
            {
                AddExcess(column, pull);
            }
        }

        var won = Lanes.Zero;
        for (var row = 0; row < pull.Length; row++)
        {
            // A row that is won is left out, which keeps tiny numbers out of the rest.
            var scale = Vector512.LessThan(pull[row], Simd.All(Pulls.Winning)) & (Response.Rest(pull[row]));
            won += market.Demand[row] * Simd.Choose(Vector512.Equals(scale, Lanes.Zero), Lanes.One, pull[row] * scale);
            Scale[row] = scale;
            Demand[row] = market.Demand[row] * scale;
        }

        Won = Vector512.Sum(won);
    }

    public bool IsOpen(int column) => _decisions[column] == Decision.Open;

    // Where futures differ in their exponent, a strength is not the sum of its parts on every row. So only a whole one is taken out.
    public double Shift(int column) =>
        IsOpen(column) && _sizes?.RangeOf(column) is var (low, high) && (low == high || !market.Sizes.ExponentsDiffer)
            ? market.Sizes.Strength(low)
            : 0;

    public Lanes[] Units(Column column)
    {
        var units = market.Pulls.Units(column.Site, _space);
        if (market.Levels == 1 && !IsLimited)
        {
            return units;
        }

        var tieBreak = Simd.All(ChoiceOrder.TieBreak(market, column.Site, column.Level));
        for (var row = 0; row < units.Length; row++)
        {
            var (block, segment) = Math.DivRem(row, market.Segments);
            var isSeen = IsLimited
                ? IsInReach(row, market.Sites.Distance(block, column.Site), tieBreak)
                : Lanes.AllBitsSet;
            var unit = market.Pulls.Joint is { } joint ? AtMost(joint, row, column.Site, units[row]) : units[row];
            _units[row] = market.Offers(column, segment) ? unit & isSeen : Lanes.Zero;
        }

        return _units;
    }

    /// <summary>By row, what a column's pull at its shift lacks of the critical pull. Good until the next call.</summary>
    public Lanes[] Lacking(int column, Lanes[] units)
    {
        if (!IsLimited || !IsOpen(column))
        {
            return Critical;
        }

        var shift = market.Sizes.OfStrength(Shift(column));
        for (var row = 0; row < units.Length; row++)
        {
            _lacking[row] = Vector512.MaxNative(Critical[row] - Pulls.Of(units[row], shift.On(row)), Lanes.Zero);
        }

        return _lacking;
    }

    // As if it had pushed out all that it could, with the help of other stores.
    private static Lanes AtMost(JointChoice joint, int row, int site, Lanes unit)
    {
        var room = joint.Room(row, site);
        return Vector512.GreaterThan(room, Lanes.Zero) & Pulls.UnitUnder(unit, joint.Factor(row, room));
    }

    private void AddExcess(int column, Lanes[] pull)
    {
        var units = Units(market.Columns[column]);
        var shift = market.Sizes.OfStrength(Shift(column));
        for (var row = 0; row < pull.Length; row++)
        {
            pull[row] += Vector512.MaxNative(Pulls.Of(units[row], shift.On(row)) - Critical[row], Lanes.Zero);
        }
    }

    // A certificate's tangents mean the same to the checker only if both hide the same stores, ties included.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes IsInReach(int row, Lanes distance, Lanes tieBreak) =>
        Vector512.LessThan(distance, _reach[row].Distance)
        | (
            Vector512.Equals(distance, _reach[row].Distance) & Vector512.LessThanOrEqual(tieBreak, _reach[row].TieBreak)
        );

    private void FindReaches(int[] layout)
    {
        _open.Load(layout);
        Span<double> tieBreaks = stackalloc double[Simd.Width];
        for (var row = 0; row < _reach.Length; row++)
        {
            _open.MoveTo(row);
            var last = market.Pulls.HidesByOrder ? _open.Last().Store : Ranked.None;
            for (var lane = 0; lane < Simd.Width; lane++)
            {
                // Where no store of ours sets the reach, a rival does, and that wins every tie.
                var site = (int)last.Place[lane];
                tieBreaks[lane] = site < 0 ? double.NegativeInfinity : ChoiceOrder.TieBreak(market, site, layout[site]);
            }

            _reach[row] = (last.Distance, Vector512.Create<double>(tieBreaks));
        }
    }
}
