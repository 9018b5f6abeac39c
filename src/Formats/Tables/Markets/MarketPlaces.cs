using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>The customers and stores of a market in one frame, without the rows that its user has had dropped.</summary>
internal sealed class MarketPlaces
{
    private MarketPlaces(PlaceSources sources, Level[] levels, Metric? metric, bool hasRoads)
    {
        Customers = new PlaceTable(sources.Customers, metric);
        Sites = sources.Sites is null ? null : new PlaceTable(sources.Sites, metric);
        Rivals =
        [
            .. sources.Rivals.Where(table => table.Rows.Count > 0).Select(table => new PlaceTable(table, metric)),
        ];
        BothChains = sources.BothChains is null ? null : new PlaceTable(sources.BothChains, metric);
        All = [.. new[] { Customers, Sites }.Concat(Rivals).Append(BothChains).OfType<PlaceTable>()];
        Frame = hasRoads ? CommonFrame.OfDegrees(All) : CommonFrame.Unify(All, metric, sources.Customers.Set.Account);
        Stores = new StoreLists(this, levels, numbersRepeats: metric != Metric.Matrix);
    }

    public PlaceTable Customers { get; }

    public PlaceTable? Sites { get; }

    /// <summary>The tables that hold only competitors.</summary>
    public PlaceTable[] Rivals { get; }

    /// <summary>The table <c>stores</c>.</summary>
    public PlaceTable? BothChains { get; }

    /// <summary>The customers come first.</summary>
    public PlaceTable[] All { get; }

    public CommonFrame Frame { get; }

    public StoreLists Stores { get; }

    public static MarketPlaces Read(PlaceSources sources, Level[] levels, Metric? metric, bool hasRoads)
    {
        sources.Screen(levels);
        while (true)
        {
            // Where a check drops rows, the places are read again without them.
            var places = new MarketPlaces(sources, levels, metric, hasRoads);
            var hasLostRows =
                StrayPlaces.Screen(places) || StoreDoubts.Screen(places.Stores, places.Frame.IsGeographic);
            if (!hasLostRows)
            {
                return places;
            }
        }
    }
}
