using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>Collects, for one row at a time, the live sites that could matter to it, nearest first.</summary>
internal sealed class RowScanner(Market market, NearbySites nearby)
{
    /// <summary>A site is surely farther than another only if its r is larger by more than rounding.</summary>
    public const double Farther = 1 + 1e-12;

    // The tail costs as much to work out as a few sites do, so it is looked at only now and then.
    private const int CheckEvery = 4;
    private const int CheckGrowth = 8;

    // Strictly past the multiplier: where no competitor is in reach the tail is flat, and the multiplier could never fall.
    private const double PastMultiplier = 0.995;

    // A tail below this share of demand is nothing, whatever the multiplier.
    private const double Negligible = 1e-30;

    private readonly (int Level, Envelope Envelope)[][] _offerings = new (int, Envelope)[market.Segments][];

    // By segment and site: whether a column that offers it is open there, or else free.
    private readonly Decision[][] _decisions =
    [
        .. Enumerable.Range(0, market.Segments).Select(_ => new Decision[market.SiteCount]),
    ];

    public int[] Sites { get; } = new int[market.SiteCount + 1];

    public Lanes[] BreakEven { get; } = new Lanes[market.SiteCount + 1];

    public int Count { get; private set; }

    /// <summary>Sites with a larger r than this lie behind a column that is open.</summary>
    public Lanes HiddenFrom { get; private set; }

    /// <summary>The most that any site left out could earn.</summary>
    public Lanes Floor { get; private set; }

    /// <summary>The levels in use that offer a row's segment, highest first.</summary>
    public (int Level, Envelope Envelope)[] Offerings(int row) => _offerings[market.SegmentOf(row)];

    public void Load(AttractivenessBox box, ColumnSet live)
    {
        for (var segment = 0; segment < market.Segments; segment++)
        {
            var levels = Enumerable
                .Range(0, market.Levels)
                .Where(level => box.Uses(level) && market.Offers(level, segment));
            _offerings[segment] = [.. levels.Reverse().Select(level => (level, box[level]))];
            Array.Fill(_decisions[segment], Decision.Closed);
            for (var slot = 0; slot < live.Count; slot++)
            {
                if (market.Offers(live.Level[slot], segment))
                {
                    _decisions[segment][live.Site[slot]] = live.IsOpen[slot] ? Decision.Open : Decision.Free;
                }
            }
        }
    }

    /// <summary>Looks somewhat past the point where sites stop beating the row's multiplier.</summary>
    public void Scan(int row, Lanes multiplier)
    {
        var block = market.BlockOf(row);
        var segment = market.SegmentOf(row);
        var decisions = _decisions[segment];
        var list = nearby.Of(block, 1);
        var count = 0;
        var hiddenFrom = Simd.Infinity;
        var enough = int.MaxValue;
        var nextCheck = 1;
        for (var entry = 0; ; entry++)
        {
            var isLast = entry == nearby.MostSites;
            if (count >= nextCheck || isLast)
            {
                var tail = Tail(row, list.Clearances[entry], hiddenFrom);
                if (count >= enough || isLast || Vector512.LessThanOrEqualAll(tail, market.Demand[row] * Negligible))
                {
                    Count = count;
                    HiddenFrom = hiddenFrom;
                    Floor = tail;
                    return;
                }

                // A third more sites leave the multiplier room to fall.
                if (enough == int.MaxValue && Vector512.LessThanOrEqualAll(tail, multiplier * PastMultiplier))
                {
                    enough = count + count / 3 + 2;
                }

                nextCheck = Math.Min(enough, count + Math.Max(CheckEvery, count / CheckGrowth));
            }

            if (entry >= list.Sites.Length)
            {
                list = nearby.Of(block, entry + 1);
            }

            var site = list.Sites[entry];
            if (decisions[site] == Decision.Closed)
            {
                entry = LastClosed(list.Sites, entry, decisions);
                continue;
            }

            Sites[count] = site;
            BreakEven[count] = list.BreakEven[entry * market.Segments + segment];
            if (decisions[site] == Decision.Open)
            {
                hiddenFrom = Vector512.MinNative(hiddenFrom, BreakEven[count] * Farther);
            }

            count++;
        }
    }

    // Deep in the tree most sites are closed, and a loop of its own passes over them much faster.
    private static int LastClosed(int[] sites, int entry, Decision[] decisions)
    {
        while (entry + 1 < sites.Length && decisions[sites[entry + 1]] == Decision.Closed)
        {
            entry++;
        }

        return entry;
    }

    // The most that any site with at least this clearance could earn.
    private Lanes Tail(int row, double clearance, Lanes hiddenFrom)
    {
        var r = market.Pulls.BreakEven(row, market.Sites.LeastDistance(market.BlockOf(row), clearance));
        var share = Lanes.Zero;
        foreach (ref var offering in Offerings(row).AsSpan())
        {
            share = Vector512.MaxNative(share, offering.Envelope.Share(r));
        }

        return market.Demand[row] * share & Vector512.LessThanOrEqual(r, hiddenFrom);
    }
}
