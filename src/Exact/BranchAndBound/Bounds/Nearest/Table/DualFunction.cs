using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// The customers' side of the Lagrangian dual of a node's linear problem, with x for columns and y for assignments. Each
/// customer has a multiplier for taking one store, and each closest-assignment cut has one. What is left separates by
/// column. It holds for any multipliers at or above their floors, however they were found.
/// </summary>
internal sealed class DualFunction
{
    private readonly ColumnSet _live;
    private readonly LaneBuffer _gain = new();

    public DualFunction(Market market, ColumnSet live)
    {
        _live = live;
        Table = new ProfitTable(market, live);
        Cuts = new ClosestAssignmentCuts(Table, live);
        _gain.Reserve(live.Capacity);
        Multipliers.Reserve(market.Demand.Length);
    }

    public ProfitTable Table { get; }

    /// <summary>The customers', by row of the table.</summary>
    public LaneBuffer Multipliers { get; } = new();

    public ClosestAssignmentCuts Cuts { get; }

    public void Load(RowScanner scanner, TableStart start, RunClock clock)
    {
        Table.Build(scanner, start.Multipliers, clock);
        Cuts.Load(start.Cuts);
        var multipliers = Multipliers.Span;
        for (var n = 0; n < Table.Rows.Count; n++)
        {
            multipliers[n] = Vector512.MaxNative(start.Multipliers[Table.Rows[n].Row], Table.Floor[Table.Rows[n].Row]);
        }
    }

    /// <summary>The multipliers by row of the market.</summary>
    public Lanes[] SaveMultipliers()
    {
        Lanes[] multipliers = [.. Table.Floor];
        for (var n = 0; n < Table.Rows.Count; n++)
        {
            multipliers[Table.Rows[n].Row] = Multipliers.Span[n];
        }

        return multipliers;
    }

    /// <summary>Gives each slot its revenue at the present multipliers, and returns the constant.</summary>
    public double Evaluate(double[] revenues)
    {
        var constant = Table.Settled + CollectGains();
        var gain = _gain.Span[.._live.Count];
        for (var slot = 0; slot < gain.Length; slot++)
        {
            revenues[slot] = Vector512.Sum(gain[slot]);
        }

        return constant;
    }

    // Credits each column with what its customers earn above their multipliers. Returns the sum of all multipliers.
    private double CollectGains()
    {
        Span<Lanes> gain = _gain.Span[.._live.Count];
        Span<Lanes> multipliers = Multipliers.Span;
        Span<Lanes> value = Table.Value.Span;
        Span<Lanes> breakEven = Table.BreakEven.Span;
        var rows = CollectionsMarshal.AsSpan(Table.Rows);
        var slots = Table.Slot;
        var sites = Table.Site;
        var paid = Lanes.Zero;
        gain.Clear();
        for (var n = 0; n < rows.Length; n++)
        {
            var cuts = Cuts[n];
            var multiplier = multipliers[n];
            var entry = rows[n].Start;
            var cutEnd = 0;
            paid += multiplier;
            foreach (ref var cut in cuts)
            {
                gain[slots[cut.Entry]] -= cut.Value;
                paid = paid + cut.Value;
                cutEnd = Math.Max(cutEnd, cut.StrongerEnd);
            }

            for (; entry < cutEnd; entry++)
            {
                if (Vector512.GreaterThanAny(value[entry], multiplier))
                {
                    gain[slots[entry]] += Vector512.MaxNative(
                        value[entry]
                            - multiplier
                            - ClosestAssignmentCuts.Due(cuts, entry, sites[entry], breakEven[entry]),
                        Lanes.Zero
                    );
                }
            }

            var rest = value[entry..rows[n].Idle];
            var restSlots = slots.AsSpan(entry, rest.Length);
            for (var e = 0; e < rest.Length; e++)
            {
                gain[restSlots[e]] += Vector512.MaxNative(rest[e] - multiplier, Lanes.Zero);
            }
        }

        return Vector512.Sum(paid);
    }
}
