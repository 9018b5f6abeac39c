using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>
/// The bound against a mixture, at given multipliers. A customer's mean share V over the replies is concave in our pull, as
/// each of them is. So the lifted tangent holds for V: it gives at most the tangent's intercept, plus h of each open column's
/// excess over the critical pull. One for each thread.
/// </summary>
internal sealed class MixturePricing(Market market, MixtureRows rows)
{
    private readonly Lanes[] _slope = new Lanes[market.Demand.Length];
    private MixedReply[] _members = [];

    /// <summary>By row, as a share, and with b.</summary>
    public Lanes[] Intercept { get; } = new Lanes[market.Demand.Length];

    public long Work { get; private set; }

    /// <summary>Returns what the customers give whatever else opens. The weights must total 1.</summary>
    public double Begin(List<MixedReply> members)
    {
        _members = [.. members.Where(member => member.Weight > 0)];
        var constant = Lanes.Zero;
        for (var row = 0; row < _slope.Length; row++)
        {
            var total = rows.Granted[row] + rows.Point[row];
            var (intercept, slope) = (Lanes.Zero, Lanes.Zero);
            foreach (var member in _members)
            {
                // The share at the point, less the slope times the point, in a form that takes nothing from anything.
                var perAll = Lanes.One / (total + member.Others[row]);
                var (share, left) = (total * perAll, member.Others[row] * perAll);
                intercept += (share * share + left * (rows.Granted[row] * perAll)) * member.Weight;
                slope += left * perAll * member.Weight;
            }

            Intercept[row] = intercept;
            _slope[row] = slope;
            constant += market.Demand[row] * intercept;
        }

        Work += 2 * _slope.Length * _members.Length;
        return Vector512.Sum(constant);
    }

    public double Revenue(int column)
    {
        if (rows.IsOpen(column))
        {
            return 0;
        }

        var pulls = rows.Visible(column);
        var (critical, point, demand) = (rows.Critical, rows.Point, market.Demand);
        var revenue = Lanes.Zero;
        for (var row = 0; row < pulls.Length; row++)
        {
            var excess = Vector512.MaxNative(pulls[row] - critical[row], Lanes.Zero);
            var isBeyond = Vector512.GreaterThan(excess, point[row]);
            var value = _slope[row] * excess;
            if (Simd.Any(isBeyond))
            {
                value = Simd.Choose(
                    isBeyond,
                    MeanShare(row, rows.Granted[row] + excess) * (1 + Rounding.Margin) - Intercept[row],
                    value
                );
            }

            revenue += demand[row] * value;
        }

        Work += pulls.Length;
        return Vector512.Sum(revenue);
    }

    private Lanes MeanShare(int row, Lanes pull)
    {
        var share = Lanes.Zero;
        foreach (var member in _members)
        {
            share += Response.Share(pull, member.Others[row]) * member.Weight;
        }

        Work += _members.Length;
        return share;
    }
}
