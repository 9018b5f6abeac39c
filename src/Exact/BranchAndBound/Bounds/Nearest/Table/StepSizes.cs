using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// The diagonal steps of Pock and Chambolle, counted over the columns that move: the more of them share a customer, the
/// shorter their steps.
/// </summary>
internal sealed class StepSizes(
    Market market,
    DualFunction dual,
    ColumnIndex index,
    FractionalPlan plan,
    double stepShare
)
{
    // Steps are sized again after so many, or as soon as one moving column in so many is new.
    private const int ResizeEvery = 8;

    // Keeps divisors and steps above zero where there is no demand.
    private const double Tiny = 1e-200;

    // Even a multiplier at either end of its range moves by this share of demand.
    private const double LeastMobility = 0.05;

    // Where a row binds, its last column pays nothing but for rounding. It counts if it is within this share of all demand.
    private const double Tie = 1e-9;

    private readonly Lanes[] _crowding = new Lanes[market.Demand.Length];
    private readonly bool[] _isSized = new bool[plan.Columns.Capacity];
    private readonly List<int> _moving = [];
    private double _leastWeight;
    private int _sinceResize;

    /// <summary>By row of the table, how far a multiplier moves for a unit of excess assignment.</summary>
    public Lanes[] Dual { get; } = new Lanes[market.Demand.Length];

    public long Work { get; private set; }

    /// <param name="balance">The length of the dual steps. The primal ones shrink as it grows.</param>
    public void Begin(double balance)
    {
        var multipliers = dual.Multipliers.Span;
        for (var n = 0; n < dual.Table.Rows.Count; n++)
        {
            // A multiplier is a share of demand, and moves as a share does: most in the middle.
            var demand = market.Demand[dual.Table.Rows[n].Row] + Simd.All(Tiny);
            var share = Vector512.MinNative(multipliers[n] / demand, Lanes.One);
            Dual[n] = demand * (share * (Lanes.One - share) + Simd.All(LeastMobility)) * balance;
        }

        // A column that no customer uses still answers to its cuts, so it gets an average site's weight.
        _leastWeight = balance * market.TotalDemand / market.SiteCount;
        _sinceResize = ResizeEvery;
    }

    /// <summary>Gives a weight to each column of the plan that is open at all, or that pays in the problem.</summary>
    public void WeighColumns(ColumnProblem problem)
    {
        _moving.Clear();
        var open = plan.Open.AsLanes()[..Simd.Vectors(plan.Count)];
        var reduced = problem.Reduced.AsLanes();
        var tie = Simd.All(-Tie * market.TotalDemand);
        for (var v = 0; v < open.Length; v++)
        {
            foreach (
                var lane in Simd.Each(
                    Vector512.GreaterThan(open[v], Lanes.Zero) | Vector512.GreaterThan(reduced[v], tie)
                )
            )
            {
                _moving.Add(v * Simd.Width + lane);
            }
        }

        _moving.RemoveAll(slot => slot >= plan.Count || plan.Columns.IsOpen[slot]);
        _sinceResize++;
        var resizes =
            _sinceResize >= ResizeEvery || _moving.Count(slot => !_isSized[slot]) > _moving.Count / ResizeEvery;
        if (resizes)
        {
            CountCrowding(problem);
        }

        var heaviest = _leastWeight;
        foreach (var slot in _moving)
        {
            plan.Weight[slot] = _isSized[slot] ? plan.Weight[slot] : Weight(slot);
            heaviest = Math.Max(heaviest, plan.Weight[slot]);
            _isSized[slot] = true;
        }

        // The other columns are too many to weigh, and seldom enter.
        for (var slot = 0; slot < plan.Count && resizes; slot++)
        {
            plan.Weight[slot] = _isSized[slot] ? plan.Weight[slot] : heaviest;
        }
    }

    private void CountCrowding(ColumnProblem problem)
    {
        Span<Lanes> value = dual.Table.Value.Span;
        Span<Lanes> multipliers = dual.Multipliers.Span;
        Span<Lanes> steps = Dual;
        Span<Lanes> crowding = _crowding.AsSpan(0, dual.Table.Rows.Count);
        crowding.Clear();
        Array.Clear(_isSized, 0, plan.Count);
        _sinceResize = 0;
        foreach (var slot in _moving)
        {
            var isPinned = plan.Open[slot] == 1 && problem.Reduced[slot] > Tie * market.TotalDemand;
            foreach (var (entry, row) in isPinned ? [] : index[slot])
            {
                crowding[row] += steps[row] & Vector512.GreaterThanOrEqual(value[entry], multipliers[row]);
            }

            Work += 2 * index[slot].Length;
        }
    }

    private double Weight(int slot)
    {
        Span<Lanes> value = dual.Table.Value.Span;
        Span<Lanes> multipliers = dual.Multipliers.Span;
        Span<Lanes> steps = Dual;
        Span<Lanes> crowding = _crowding;
        var stiffness = Lanes.Zero;
        foreach (var (entry, row) in index[slot])
        {
            stiffness +=
                Vector512.MaxNative(crowding[row], steps[row])
                & Vector512.GreaterThanOrEqual(value[entry], multipliers[row]);
        }

        return (Vector512.Sum(stiffness) + _leastWeight) / stepShare;
    }
}
