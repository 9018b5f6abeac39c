using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>
/// Some customers who lie together, as a market of their own. It has the live sites that they can reach, and pays a share of
/// each one's costs. It is for one thread at a time.
/// </summary>
internal sealed class Region
{
    private readonly ColumnNumbers _whole;

    /// <param name="whole">The whole market.</param>
    /// <param name="blocks">Its first block, and the one after its last.</param>
    /// <param name="domain">The columns that may open, and those that must.</param>
    public Region(Market whole, (int First, int End) blocks, Domain domain)
    {
        bool IsLive(int site) =>
            domain.Columns.Slice(whole.Columns.Of(site, 0), whole.Levels).ContainsAnyExcept(Decision.Closed);
        bool IsInReach(int site) =>
            Enumerable
                .Range(blocks.First, blocks.End - blocks.First)
                .Any(block => whole.Sites.IsWithin(block, site, double.PositiveInfinity));

        _whole = whole.Columns;
        Customers = [.. SmallerMarkets.CustomersOf(whole, blocks)];
        Sites = [.. Enumerable.Range(0, whole.SiteCount).Where(site => IsLive(site) && IsInReach(site))];
        Market = SmallerMarkets.Region(whole, Customers, Sites, domain);
    }

    /// <summary>Their numbers in the whole market.</summary>
    public int[] Customers { get; }

    /// <summary>Their numbers in the whole market, in order.</summary>
    public int[] Sites { get; }

    /// <summary>At the shares that it was last charged.</summary>
    public Market Market { get; private set; }

    /// <summary>The number that one of its columns has in the whole market.</summary>
    public int InWhole(int column) => _whole.Of(Sites[Market.Columns[column].Site], Market.Columns[column].Level);

    /// <summary>Its part of a layout of the whole market, as far as it allows that.</summary>
    public int[] PartOf(int[] layout) =>
        [
            .. Market
                .Rules.Today()
                .Select((level, site) => Market.Rules.Allows(site, layout[Sites[site]]) ? layout[Sites[site]] : level),
        ];

    /// <param name="share">Gives its share for a column of the whole market.</param>
    public void Charge(Func<int, (double Fixed, double Unit)> share)
    {
        var fixedCost = new double[Market.Columns.Count];
        var unitCost = new double[fixedCost.Length];
        for (var column = 0; column < fixedCost.Length; column++)
        {
            (fixedCost[column], unitCost[column]) = share(InWhole(column));
        }

        Market = Market.WithCosts(fixedCost, unitCost);
    }
}
