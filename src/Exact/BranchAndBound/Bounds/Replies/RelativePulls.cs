using Cohilp.Model.Constraints;
using Cohilp.Model.Geometry;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>
/// Every column's pull on every row, and any reply's, in one unit for each customer: the decay at its nearest site.
/// Our share with a pull w is then w / (w + q). Values are rounded only in our favour, or by far less than a bound's margin. Safe to share between threads.
/// </summary>
internal sealed class RelativePulls
{
    // 256 MB. That is more than any market has which a certificate covers.
    private const long MostEntries = 1 << 22;

    // A store at the pole of the decay outweighs any that is not by the first of these.
    private const double PoleFactor = 1e140;
    private const double LeastPull = 1e-150;
    private const double LeastOthers = 1e-170;
    private const double MostOthers = 1e120;

    // Only a competitor can be nearer than the nearest site.
    private const double LargestPower = 200;

    private readonly Market _market;
    private readonly Reach _reach;
    private readonly Lanes[] _logUnit;

    public RelativePulls(Market market)
    {
        _market = market;
        _reach = market.Game.Reach;
        _logUnit = [.. Enumerable.Range(0, market.Blocks.Count).Select(LogUnit)];
        Ours = [.. Enumerable.Range(0, market.Columns.Count).Select(number => OfColumn(market.Columns[number]))];
        var stores = market.Game.EverySite.Competitors;
        Decays = [.. Enumerable.Range(0, stores.Count).Select(store => OfStore(stores, store, weight: _ => Lanes.One))];
    }

    /// <summary>By column and row; 0 where it is not offered.</summary>
    public Lanes[][] Ours { get; }

    /// <summary>By store of <see cref="ReplyGame.EverySite"/> and block, its pull for each unit of weight.</summary>
    public Lanes[][] Decays { get; }

    public static bool Suits(Market market) =>
        !market.IsJoint
        && (long)market.Columns.Count * market.Demand.Length
            + (long)(market.SiteCount + market.CompetitorCount) * market.Blocks.Count
            <= MostEntries;

    /// <summary>By row, all that pulls against us.</summary>
    public Lanes[] Others(Reply reply)
    {
        Lanes OfRow(Lanes log, int row)
        {
            var atPole = Vector512.MinNative(Vector512.Exp(log), Simd.All(MostOthers)) * PoleFactor;
            var elsewhere = Vector512.MinNative(
                Vector512.Exp(log - _logUnit[_market.BlockOf(row)]),
                Simd.All(MostOthers)
            );
            return Vector512.MaxNative(
                Simd.Choose(reply.Others.IsAtPole[row], atPole, elsewhere),
                Simd.All(LeastOthers)
            );
        }

        return [.. reply.Others.Log.Select(OfRow)];
    }

    /// <summary>By block, the pull of the outside option.</summary>
    public Lanes[] Outside() =>
        [
            .. _market.Pulls.Others.LogOutside.Zip(_logUnit, (log, unit) =>
                Vector512.MinNative(Vector512.Exp(log - unit), Simd.All(MostOthers))
            ),
        ];

    private Lanes LogUnit(int block)
    {
        var nearest = Simd.Infinity;
        for (var site = 0; site < _market.SiteCount; site++)
        {
            var distance = _market.Sites.QuickDistance(block, site);
            nearest = Vector512.MinNative(nearest, Simd.Choose(_reach.IsAtPole(distance), Simd.Infinity, distance));
        }

        return _reach.Log(block, nearest) & Vector512.LessThan(nearest, Simd.Infinity);
    }

    private Lanes[] OfColumn(Column column)
    {
        if (!_market.Rules.Allows(column.Site, column.Level))
        {
            return [];
        }

        var strength = _market.Sizes.Strength(_market.Sizes.Least(column.Site, column.Level));
        var byBlock = OfStore(_market.Sites, column.Site, block =>
            _market.SiteAppeals.Of(block, column.Site) * strength
        );
        return
        [
            .. _market.Demand.Select(
                (_, row) =>
                    _market.Offers(column.Level, _market.SegmentOf(row)) ? byBlock[_market.BlockOf(row)] : Lanes.Zero
            ),
        ];
    }

    private Lanes[] OfStore(Places places, int place, Func<int, Lanes> weight)
    {
        Lanes OfBlock(int block)
        {
            var distance = places.QuickDistance(block, place);
            var elsewhere = Vector512.MaxNative(
                Vector512.Exp(
                    Vector512.MinNative(_reach.Log(block, distance) - _logUnit[block], Simd.All(LargestPower))
                ) * weight(block),
                Simd.All(LeastPull)
            );
            var atPole =
                Vector512.MaxNative(weight(block), Simd.All(1 / Limits.Magnitude / Limits.Magnitude)) * PoleFactor;
            return Simd.Choose(_reach.IsAtPole(distance), atPole, elsewhere)
                & Vector512.LessThan(distance, Simd.Infinity);
        }

        return [.. Enumerable.Range(0, _market.Blocks.Count).Select(OfBlock)];
    }
}
