using System.Runtime.InteropServices;
using Cohilp.Core.Markets;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Replies;

/// <summary>
/// Looks for the reply that leaves a fractional plan the least. It only chooses replies, and proves nothing. One for
/// each thread.
/// </summary>
internal sealed class FractionalReply(Market market, RelativePulls pulls)
{
    private const int MostPasses = 2;

    private readonly int _rows = market.Demand.Length;
    private readonly Lanes[] _unanswered = pulls.Others(market.Game.Of([]));

    // The plan's stores on each row, with the demand that each has there.
    private readonly List<(Lanes Pull, Lanes Demand)> _stores = [];
    private readonly int[] _firstStore = new int[market.Demand.Length + 1];

    // By site and row: our revenue if that were the reply's nearest.
    private readonly Lanes[][] _left = [.. pulls.Theirs.Select(pull => new Lanes[pull.Length])];
    private readonly Lanes[] _without = new Lanes[market.Demand.Length];
    public long Work { get; private set; }

    /// <summary>What the stores above a customer's critical pull leave of it goes to one at the critical pull.</summary>
    public void Load(List<(Lanes[] Pull, double Open)> inUse, Lanes[] critical)
    {
        _stores.Clear();
        for (var row = 0; row < _rows; row++)
        {
            var left = Lanes.One;
            foreach (var (pull, open) in inUse)
            {
                var part = Simd.All(open) & Vector512.GreaterThan(pull[row], critical[row]);
                if (part != Lanes.Zero)
                {
                    _stores.Add((Vector512.MaxNative(pull[row], critical[row]), part * market.Demand[row]));
                    left -= part;
                }
            }

            _stores.Add((critical[row], left * market.Demand[row]));
            _firstStore[row + 1] = _stores.Count;
        }
    }

    public double Revenue(Lanes[] others) =>
        Vector512.Sum(Enumerable.Range(0, _rows).Aggregate(Lanes.Zero, (sum, row) => sum + Revenue(row, others[row])));

    /// <summary>Works out what a store at each site would leave, for <see cref="Improve"/>.</summary>
    public void Tabulate()
    {
        for (var site = 0; site < _left.Length; site++)
        {
            for (var row = 0; row < _rows; row++)
            {
                _left[site][row] = Revenue(row, Vector512.MaxNative(pulls.Theirs[site][row], _unanswered[row]));
            }
        }

        Work += (long)_left.Length * _stores.Count;
    }

    /// <summary>Moves each store of a reply in turn to its best site, and adds any that it lacks.</summary>
    public int[] Improve(int[] start)
    {
        int[] sites =
        [
            .. start,
            .. Enumerable.Repeat(-1, Math.Min(market.Game.Reaction.Stores, _left.Length) - start.Length),
        ];
        var hasMoved = true;
        for (var pass = 0; pass < MostPasses && hasMoved; pass++)
        {
            hasMoved = false;
            for (var n = sites.Length - 1; n >= 0; n--)
            {
                var best = BestInPlaceOf(sites, n);
                hasMoved |= best != sites[n];
                sites[n] = best;
            }
        }

        return sites;
    }

    private Lanes Revenue(int row, Lanes others)
    {
        var revenue = Lanes.Zero;
        foreach (ref readonly var store in CollectionsMarshal.AsSpan(_stores)[_firstStore[row].._firstStore[row + 1]])
        {
            revenue += store.Demand * store.Pull / (store.Pull + others);
        }

        return revenue;
    }

    private int BestInPlaceOf(int[] sites, int n)
    {
        Array.Fill(_without, Simd.All(double.MaxValue));
        foreach (var other in sites.Where((site, place) => place != n && site >= 0))
        {
            for (var row = 0; row < _rows; row++)
            {
                _without[row] = Vector512.MinNative(_without[row], _left[other][row]);
            }
        }

        var best = (Site: 0, Revenue: double.PositiveInfinity);
        var without = _without;
        for (var site = 0; site < _left.Length; site++)
        {
            var left = _left[site];
            var revenue = Lanes.Zero;
            for (var row = 0; row < left.Length; row++)
            {
                revenue += Vector512.MinNative(without[row], left[row]);
            }

            best = Vector512.Sum(revenue) < best.Revenue ? (site, Vector512.Sum(revenue)) : best;
        }

        Work += (long)_left.Length * _rows / 2;
        return best.Site;
    }
}
