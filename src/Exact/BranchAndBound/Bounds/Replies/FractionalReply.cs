using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>
/// Looks for the reply that leaves a fractional plan the least. It only chooses replies, and proves nothing. One for
/// each thread.
/// </summary>
internal sealed class FractionalReply(Market market, RelativePulls pulls)
{
    private const int MostPasses = 2;

    // So many of the sites that seem best are worked out exactly.
    private const int Finalists = 3;

    private readonly int _rows = market.Demand.Length;
    private readonly ReplyRows _reply = new(market, pulls);

    // The plan as each row sees it: some pulls, with the demand that feels each. Where the tangent is not quite at its
    // best, some demand also follows its slope.
    private readonly List<(Lanes Pull, Lanes Demand)> _parts = [];
    private readonly int[] _firstPart = new int[market.Demand.Length + 1];
    private readonly Lanes[] _alongSlope = new Lanes[market.Demand.Length];

    // By row, the revenue and a pull such that more pull against us takes about revenue * more / (pull + more).
    private readonly (Lanes Revenue, Lanes Pull)[] _curves = new (Lanes, Lanes)[market.Demand.Length];
    private readonly double[] _taken = new double[market.SiteCount];

    public long Work { get; private set; }

    /// <summary>What the columns beyond a customer's tangent leave of it feels the pull at which that touches.</summary>
    public void Load(FractionalPlan plan, MixtureRows rows)
    {
        var inUse = Enumerable
            .Range(0, plan.Count)
            .Where(slot => plan.Open[slot] > 0 && !plan.Columns.IsOpen[slot])
            .Select(slot => (Pull: (Lanes[])[.. rows.Visible(plan.Columns.Columns[slot])], Open: plan.Open[slot]))
            .ToArray();
        _parts.Clear();
        for (var row = 0; row < _rows; row++)
        {
            var (left, straight) = (Lanes.One, Lanes.Zero);
            foreach (var (pull, open) in inUse)
            {
                var excess = Vector512.MaxNative(pull[row] - rows.Critical[row], Lanes.Zero);
                var isBeyond = Vector512.GreaterThan(excess, rows.Point[row]);
                straight += Vector512.AndNot(excess * open, isBeyond);
                if (Simd.Any(isBeyond))
                {
                    _parts.Add((rows.Granted[row] + excess, isBeyond & (market.Demand[row] * open)));
                    left -= Simd.All(open) & isBeyond;
                }
            }

            _parts.Add((rows.Granted[row] + rows.Point[row], left * market.Demand[row]));
            _alongSlope[row] = market.Demand[row] * (straight - left * rows.Point[row]);
            _firstPart[row + 1] = _parts.Count;
        }
    }

    public double Revenue(Lanes[] others) => Revenue(row => others[row]);

    /// <summary>Moves each store of a reply in turn to its best site, and adds any that it lacks.</summary>
    public int[] Improve(int[] start)
    {
        int[] sites =
        [
            .. start,
            .. Enumerable.Repeat(-1, Math.Min(market.Game.Reaction.Stores, market.ReplySites.Length) - start.Length),
        ];

        // It ends once every store has been found in its best place since the last move.
        var settled = 0;
        for (var turn = 0; turn < MostPasses * sites.Length && settled < sites.Length; turn++)
        {
            var n = sites.Length - 1 - turn % sites.Length;
            var best = BestInPlaceOf(sites, n);
            settled = best == sites[n] ? settled + 1 : 1;
            sites[n] = best;
        }

        return sites;
    }

    private ReadOnlySpan<(Lanes Pull, Lanes Demand)> PartsOf(int row) =>
        CollectionsMarshal.AsSpan(_parts)[_firstPart[row].._firstPart[row + 1]];

    private double Revenue(Func<int, Lanes> othersOf)
    {
        var revenue = Lanes.Zero;
        for (var row = 0; row < _rows; row++)
        {
            var others = othersOf(row);
            var perAll = Lanes.Zero;
            foreach (ref readonly var part in PartsOf(row))
            {
                perAll = Lanes.One / (part.Pull + others);
                revenue += part.Demand * (part.Pull * perAll);
            }

            revenue += _alongSlope[row] * perAll * (others * perAll);
        }

        Work += _parts.Count + _rows;
        return Vector512.Sum(revenue);
    }

    private int BestInPlaceOf(int[] sites, int n)
    {
        int[] rest = [.. sites.Where((site, place) => place != n && site >= 0)];
        _reply.Load(rest);
        FitCurves();
        Array.Fill(_taken, double.NegativeInfinity);
        foreach (var site in market.ReplySites)
        {
            _taken[site] = _reply.Taken(site, _curves);
        }

        Array.ForEach(rest, site => _taken[site] = double.NegativeInfinity);
        Work += (long)_taken.Length * _rows + 10L * _rows * sites.Length;

        // The site that it has comes first, and so stays in a tie.
        List<int> finalists = sites[n] < 0 ? [] : [sites[n]];
        for (var finalist = 0; finalist < Math.Min(Finalists, market.ReplySites.Length - rest.Length); finalist++)
        {
            var site = Math.Max(0, _taken.IndexOf(_taken.Max()));
            _taken[site] = double.NegativeInfinity;
            finalists.Add(site);
        }

        return finalists.Distinct().MinBy(site => Revenue(row => _reply.OthersWith(site, row)));
    }

    // One hyperbola for each row, with the value and the slope that the revenue has without the store.
    private void FitCurves()
    {
        for (var row = 0; row < _rows; row++)
        {
            var (revenue, fall) = (Lanes.Zero, Lanes.Zero);
            foreach (ref readonly var part in PartsOf(row))
            {
                var perAll = Lanes.One / (part.Pull + _reply.Others[row]);
                var earned = Vector512.MaxNative(part.Demand, Lanes.Zero) * (part.Pull * perAll);
                revenue += earned;
                fall += earned * perAll;
            }

            _curves[row] = (revenue, Simd.Choose(Vector512.GreaterThan(fall, Lanes.Zero), revenue / fall, Lanes.One));
        }

        Work += _parts.Count;
    }
}
