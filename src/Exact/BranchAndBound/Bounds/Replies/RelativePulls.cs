using Cohilp.Common;
using Cohilp.Core.Constraints;
using Cohilp.Core.Markets;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Replies;

/// <summary>
/// Every column's pull on every row, and any reply's, in one unit for each customer: the decay at its nearest site.
/// Our share with one store is then w / (w + q). Values are rounded only in our favour. Safe to share between threads.
/// </summary>
internal sealed class RelativePulls
{
    // 256 MB. That is more than any market has which a certificate covers.
    private const long MostEntries = 1 << 22;

    // A store at the pole of the decay outweighs any that is not by the first of these.
    private const double PoleFactor = 1e140;
    private const double LeastPull = 1e-150;
    private const double MostOthers = 1e120;

    private readonly Market _market;
    private readonly Reach _reach;
    private readonly Lanes[] _logUnit;

    public RelativePulls(Market market)
    {
        _market = market;
        _reach = market.Game.Reach;
        _logUnit = [.. Enumerable.Range(0, market.Blocks.Count).Select(LogUnit)];
        Ours = [.. Enumerable.Range(0, market.Columns.Count).Select(number => OfColumn(market.Columns[number]))];
        var reaction = market.Game.Reaction;
        var isNearest = !market.Instance.Rules.HasFlag(ModelRules.SeveralOfTheirs);
        Theirs =
        [
            .. Enumerable
                .Range(0, isNearest ? market.SiteCount : 0)
                .Select(site => OfStore(site, reaction.Level - 1, market.Sizes.Strength(reaction.Attractiveness))),
        ];
    }

    /// <summary>By column and row; 0 where it is not offered.</summary>
    public Lanes[][] Ours { get; }

    /// <summary>
    /// By site and row, the pull of a store of the reply. Empty where customers weigh several of those.
    /// </summary>
    public Lanes[][] Theirs { get; }

    public static bool Suits(Market market) =>
        (market.Instance.Rules & (ModelRules.SeveralOfOurs | ModelRules.Together)) == ModelRules.None
        && (long)(market.Columns.Count + market.SiteCount) * market.Demand.Length <= MostEntries;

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
            return Simd.Choose(reply.Others.IsAtPole[row], atPole, elsewhere);
        }

        return [.. reply.Others.Log.Select(OfRow)];
    }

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
        var strength = _market.Sizes.Strength(_market.Sizes.Least(column.Site, column.Level));
        return _market.Rules.Allows(column.Site, column.Level)
            ? OfStore(column.Site, column.Level, _market.Instance.Sites[column.Site].Appeal * strength)
            : [];
    }

    private Lanes[] OfStore(int site, int level, double weight)
    {
        Lanes OfRow(int row)
        {
            var block = _market.BlockOf(row);
            var distance = _market.Sites.QuickDistance(block, site);
            var elsewhere = Vector512.MaxNative(
                Vector512.Exp(_reach.Log(block, distance) - _logUnit[block]) * weight,
                Simd.All(LeastPull)
            );
            var pull = Simd.Choose(
                _reach.IsAtPole(distance),
                Simd.All(Math.Max(weight, 1 / Limits.Magnitude / Limits.Magnitude) * PoleFactor),
                elsewhere
            );
            return _market.Offers(level, _market.ServiceOf(row))
                ? pull & Vector512.LessThan(distance, Simd.Infinity)
                : Lanes.Zero;
        }

        return [.. Enumerable.Range(0, _market.Demand.Length).Select(OfRow)];
    }
}
