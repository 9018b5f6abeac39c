using System.Runtime.CompilerServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// The order in which a customer comes to weigh facilities: the nearer first. Of ours at one distance, the higher
/// level comes first, and then the earlier site. Of theirs, the more attractive, and then the earlier.
/// </summary>
public static class ChoiceOrder
{
    /// <summary>
    /// Lists a layout's facilities that offer a segment, in the order that breaks ties. Returns how many.
    /// </summary>
    internal static int Ours(Market market, ReadOnlySpan<int> layout, int segment, Span<int> sites)
    {
        var count = 0;
        if (market.Instance.Parts.IsMirrored)
        {
            for (var site = 0; site < layout.Length; site++)
            {
                if (layout[site] != Layouts.Closed && market.Offers(layout[site], segment))
                {
                    sites[count++] = site;
                }
            }

            return count;
        }
        for (var level = market.Levels - 1; level >= 0; level--)
        {
            for (var site = 0; site < layout.Length && market.Offers(level, segment); site++)
            {
                if (layout[site] == level && market.Stands(site, segment))
                {
                    sites[count++] = site;
                }
            }
        }

        return count;
    }

    /// <summary>Of our stores at one distance, the one with the lowest value comes first.</summary>
    public static double TieBreak(Market market, int site, int level) =>
        market.Instance.Parts.IsMirrored ? site : site - (double)level * market.SiteCount;

    /// <summary>The competitors that offer a segment, in the order that breaks ties.</summary>
    public static int[] Theirs(Market market, int segment)
    {
        var rivals = market.Instance.Competitors;
        return
        [
            .. Enumerable
                .Range(0, rivals.Length)
                .Where(rival =>
                    market.Offers(rivals[rival].Level - 1, segment) && market.SegmentAt(segment).Has(rivals[rival])
                )
                .OrderByDescending(rival => market.Instance.Parts.IsMirrored ? 0 : rivals[rival].Attractiveness),
        ];
    }

    /// <summary>What to sort one customer's columns by.</summary>
    public static (double, int, int) Key(Market market, Column column, double distance) =>
        (distance, market.Instance.Parts.IsMirrored ? 0 : -column.Level, column.Site);

    /// <summary>
    /// Where a facility is reachable and comes before another: nearer, or as near and of a higher level. It leaves
    /// out the order of sites, which makes no difference to profit where a level's facilities are alike.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes Precedes(Lanes distance, int level, Lanes otherDistance, Lanes otherLevel)
    {
        var isNearer = Vector512.LessThan(distance, otherDistance);
        var isTied = Vector512.Equals(distance, otherDistance) & Vector512.LessThan(distance, Simd.Infinity);
        return isNearer | (isTied & Vector512.LessThan(otherLevel, Simd.All(level)));
    }
}
