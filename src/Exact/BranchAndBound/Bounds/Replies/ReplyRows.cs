using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>What pulls against us after a part of a reply, and about what one more store would add. One for each thread.</summary>
internal sealed class ReplyRows
{
    // It keeps a share defined where nothing pulls at all.
    private const double LeastOthers = 1e-170;

    private readonly Market _market;
    private readonly RelativePulls _pulls;
    private readonly Weighing _weighing;
    private readonly Lanes[] _counts;
    private readonly double[] _weights;
    private readonly Lanes[] _outside;

    // By row, the store that a new one must be nearer than, and displaces. Both are 0 where there is room.
    private readonly (Lanes Decay, Lanes Pull)[] _last;

    public ReplyRows(Market market, RelativePulls pulls)
    {
        var stores = market.Game.EverySite;
        _market = market;
        _pulls = pulls;
        _weighing = new Weighing(stores.Competitors);
        _counts = market.Pulls.Others.Counts;
        _weights = market.Game.Of([]).Others.Weights;
        _outside = pulls.Outside();
        _last = new (Lanes, Lanes)[market.Demand.Length];
        Others = new Lanes[market.Demand.Length];
    }

    public Lanes[] Others { get; }

    public void Load(int[] sites)
    {
        var offering = _market.Game.Offering(sites);
        for (var row = 0; row < Others.Length; row++)
        {
            var (block, segment) = Math.DivRem(row, _market.Segments);
            _weighing.Weigh(block, offering[segment], _counts[block]);
            Others[row] = _outside[block] + Simd.All(LeastOthers);
            _last[row] = _market.Offers(_market.Game.Reaction.Level - 1, segment)
                ? default
                : (Simd.Infinity, Lanes.Zero);
            for (var n = 0; n < _weighing.Count; n++)
            {
                var store = _weighing.Place(n);
                var decay = _pulls.Decays[store][block];
                var pull = decay * _weights[store] * _market.Game.EverySite.CompetitorAppeals.Personal(block, store);
                var isLast = Vector512.Equals(_weighing.Last.Place, Simd.All(store));
                Others[row] += _weighing.Mask(n) & pull;
                _last[row] = (_last[row].Decay + (decay & isLast), _last[row].Pull + (pull & isLast));
            }
        }
    }

    public Lanes OthersWith(int site, int row)
    {
        var store = _market.CompetitorCount + site;
        return Others[row] + Added(_pulls.Decays[store][_market.BlockOf(row)], _weights[store], row);
    }

    /// <summary>About what a store at a site takes, given by row how our revenue falls.</summary>
    public double Taken(int site, (Lanes Revenue, Lanes Pull)[] curves)
    {
        var store = _market.CompetitorCount + site;
        var (decays, weight, segments) = (_pulls.Decays[store], _weights[store], _market.Segments);
        var taken = Lanes.Zero;
        for (var block = 0; block < decays.Length; block++)
        {
            for (var row = block * segments; row < (block + 1) * segments; row++)
            {
                if (Vector512.GreaterThanAny(decays[block], _last[row].Decay))
                {
                    var added = Added(decays[block], weight, row);
                    taken += curves[row].Revenue * (added / (curves[row].Pull + added));
                }
            }
        }

        return Vector512.Sum(taken);
    }

    // A nearer store that is weaker is taken to change nothing.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private Lanes Added(Lanes decay, double weight, int row) =>
        Vector512.GreaterThan(decay, _last[row].Decay)
        & Vector512.MaxNative(decay * weight - _last[row].Pull, Lanes.Zero);
}
