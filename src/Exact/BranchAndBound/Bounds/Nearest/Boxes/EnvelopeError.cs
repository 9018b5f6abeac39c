using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;

/// <summary>
/// Finds the pool whose interval adds the most to a bound, by how far its envelope overstates the revenue of a rounded
/// plan. It only steers the branching. One for each thread.
/// </summary>
internal sealed class EnvelopeError(Market market)
{
    private readonly Assignment _assignment = new(market);

    /// <summary>Null where no interval adds anything.</summary>
    public SizeSplit? FindSplit(Node node, OpenColumn[] plan)
    {
        var box = (AttractivenessBox)node.Sizes;
        if (!Array.Exists(box.Pools, pool => pool.CanSplit))
        {
            return null;
        }

        _assignment.Assign(PlanRounding.Layout(market, node, plan));
        var errors = new double[box.Pools.Length];
        for (var level = 0; level < market.Levels; level++)
        {
            if (box.Uses(level) && box[level].CanSplit)
            {
                errors[box.PoolOf(level)] += ErrorAt(level, box[level]);
            }
        }

        var widest = Array.IndexOf(errors, errors.Max());
        if (!(errors[widest] > 0))
        {
            return null;
        }

        var first = Enumerable.Range(0, market.Levels).First(level => box.PoolOf(level) == widest);
        var at = box.Pools[widest].Middle;
        return new SizeSplit(errors.Sum(), first, at, () => box.Split(widest, at));
    }

    private double ErrorAt(int level, Envelope envelope)
    {
        var sum = Lanes.Zero;
        for (var row = 0; row < market.Demand.Length; row++)
        {
            var r = _assignment.BreakEven[row];
            var overstated = envelope.Share(r) - Response.Share(Simd.All(envelope.Charged), r);
            sum += (market.Demand[row] * overstated) & Vector512.Equals(_assignment.Level[row], Simd.All(level));
        }

        return Vector512.Sum(sum);
    }
}
