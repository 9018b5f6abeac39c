using Cohilp.Core.Support;

namespace Cohilp.Core.Markets;

/// <summary>Goes through the rows of a layout, with the facilities that each weighs. Reusable, on one thread.</summary>
internal sealed class LayoutRows(Market market)
{
    private readonly int[][] _offering = [.. market.Instance.Levels.Select(_ => new int[market.SiteCount])];
    private readonly int[] _counts = new int[market.Levels];
    private readonly Lanes[] _weighed = market.Pulls.Counts;

    /// <summary>Of the row last moved to.</summary>
    public Weighing Weighing { get; } = new(market.Sites);

    public void Load(ReadOnlySpan<int> layout)
    {
        for (var service = 0; service < market.Levels; service++)
        {
            _counts[service] = ChoiceOrder.Ours(market, layout, service, _offering[service]);
        }
    }

    public void MoveTo(int row)
    {
        var (block, service) = Math.DivRem(row, market.Levels);
        Weighing.Weigh(block, _offering[service].AsSpan(0, _counts[service]), _weighed[block]);
    }

    /// <summary>The pull of one facility for each customer, such as the next in line; 0 where there is none.</summary>
    public Lanes PullOf(int row, Ranked facilities, double[] strengths)
    {
        var pulls = Lanes.Zero;
        var left = Vector512.GreaterThanOrEqual(facilities.Place, Lanes.Zero);
        while (Simd.Any(left))
        {
            var site = (int)Simd.Largest(facilities.Place & left);
            var isThere = Vector512.Equals(facilities.Place, Simd.All(site));
            pulls |= isThere & Pulls.Of(market.Pulls.Unit(row, site), strengths[site]);
            left = Vector512.AndNot(left, isThere);
        }

        return pulls;
    }
}
