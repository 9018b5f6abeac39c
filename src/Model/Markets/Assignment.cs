using Cohilp.Model.Constraints;
using Cohilp.Model.Geometry;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// The nearest rule: which facility of a layout each customer weighs for each segment. Reusable, on one thread.
/// </summary>
public sealed class Assignment(Market market)
{
    private readonly int[] _offering = new int[market.SiteCount];
    private int[] _assigned = [];

    /// <summary>By row, the site that is weighed, or -1.</summary>
    internal Lanes[] Site { get; } = new Lanes[market.Demand.Length];

    /// <summary>By row, the break-even attractiveness of that site; infinite without one.</summary>
    public Lanes[] BreakEven { get; } = new Lanes[market.Demand.Length];

    /// <summary>By row, the level of that site, or -1.</summary>
    public Lanes[] Level { get; } = new Lanes[market.Demand.Length];

    public void Assign(ReadOnlySpan<int> layout)
    {
        if (layout.SequenceEqual(_assigned) && layout.Length > 0)
        {
            return;
        }

        _assigned = [.. layout];
        for (var segment = 0; segment < market.Segments; segment++)
        {
            var count = ChoiceOrder.Ours(market, layout, segment, _offering);
            AssignService(segment, _offering.AsSpan(0, count), layout);
        }
    }

    /// <summary>By site, what each store of a layout earns at the given size of each level.</summary>
    internal double[] Revenues(ReadOnlySpan<int> layout, double[] byLevel)
    {
        Assign(layout);
        var revenues = new double[market.SiteCount];
        for (var row = 0; row < market.Demand.Length; row++)
        {
            var won = market.Demand[row] * Response.Share(Simd.OfLevel(Level[row], byLevel), BreakEven[row]);
            var sites = Site[row];
            foreach (var lane in Simd.Each(Vector512.GreaterThanOrEqual(sites, Lanes.Zero)))
            {
                revenues[(int)sites[lane]] += won[lane];
            }
        }

        return revenues;
    }

    private void AssignService(int segment, ReadOnlySpan<int> offering, ReadOnlySpan<int> layout)
    {
        var nearest = new NearestPlace(market.Sites.Subset(offering), market.Blocks);
        var sites = Site.AsDoubles();
        var levels = Level.AsDoubles();
        for (var block = 0; block < market.Blocks.Count; block++)
        {
            var row = market.Row(block, segment);
            (var distance, Site[row]) = nearest.Find(block);
            BreakEven[row] = market.Pulls.BreakEven(row, distance);

            // So far a site is only its place in the list.
            for (var slot = row * Simd.Width; slot < (row + 1) * Simd.Width; slot++)
            {
                var site = sites[slot] < 0 ? -1 : offering[double.ConvertToIntegerNative<int>(sites[slot])];
                sites[slot] = site;
                levels[slot] = site < 0 ? Layouts.Closed : layout[site];
            }
        }
    }
}
