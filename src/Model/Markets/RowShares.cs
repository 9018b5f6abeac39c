using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>Row by row, what a layout wins at given sizes, and which facility wins it. For one thread.</summary>
internal sealed class RowShares
{
    // A larger pull may have been capped, or be infinite, and then no longer tells the stores' parts.
    private const double LargestPlainPull = 1e30;

    private readonly Pulls _pulls;
    private readonly Market _market;
    private readonly LayoutRows _rows;
    private readonly PullSplit _split;
    private readonly RowStrength[] _strengths;

    // By segment and site, its common appeal times its strength.
    private readonly double[][] _weights;
    private readonly Lanes[] _own;
    private readonly Lanes[] _shares;
    private readonly Lanes[] _earlier;
    private int _row;

    public RowShares(Market market, int[] layout, double[] sizes)
    {
        var stores = layout.Length - layout.AsSpan().Count(Layouts.Closed);
        _market = market;
        _pulls = market.Pulls;
        _rows = new LayoutRows(market);
        _rows.Load(layout);
        _split = new PullSplit(market.Sites, market.SiteAppeals, stores);
        _strengths =
        [
            .. sizes.Select((size, site) => layout[site] == Layouts.Closed ? default : market.Sizes.OfSize(size)),
        ];
        _weights = market.Shared(
            segment => market.Instance.AttractivenessExponentIn(segment.Future),
            (_, segment) =>
                _strengths.Select((strength, site) => strength.On(segment) * market.SiteAppeals.Common(site)).ToArray()
        );
        _own = new Lanes[stores];
        _shares = new Lanes[stores];
        _earlier = new Lanes[stores];
    }

    /// <summary>The facilities that the row weighs.</summary>
    public ReadOnlySpan<int> Sites => _rows.Weighing.Places;

    /// <summary>The share of each.</summary>
    public ReadOnlySpan<Lanes> Shares => _shares.AsSpan(0, Sites.Length);

    /// <summary>The share of them all.</summary>
    public Lanes Total { get; private set; }

    public void MoveTo(int row)
    {
        _row = row;
        _rows.MoveTo(row);
        var own = _own.AsSpan(0, Sites.Length);
        var shares = _shares.AsSpan(0, own.Length);
        var pull = _pulls.Total(row, Sites, _strengths, own);
        if (!_rows.Weighing.WeighsAll)
        {
            pull = KeepWeighed(own);
        }

        var factor = _rows.Factor;
        pull = Pulls.Under(pull, factor);
        Total = Response.Share(pull);
        if (Vector512.LessThanAll(pull, Simd.All(LargestPlainPull)))
        {
            var sharePerPull = factor * Response.Rest(pull);
            for (var n = 0; n < own.Length; n++)
            {
                shares[n] = own[n] * sharePerPull;
            }

            return;
        }

        Split();
        for (var n = 0; n < own.Length; n++)
        {
            shares[n] = Total * _split.Part(n);
        }
    }

    /// <summary>The site that takes the most, or -1.</summary>
    public Lanes Strongest()
    {
        Split();
        return _split.Strongest(_rows.Weighing);
    }

    /// <summary>Adds to each site the revenue that this row would lose without it.</summary>
    public void AddLosses(Lanes[] bySite)
    {
        var sites = Sites;
        for (var n = 1; n < sites.Length; n++)
        {
            _earlier[n] = _earlier[n - 1] + _own[n - 1];
        }

        // The others are summed afresh: taking a huge pull from the total would leave only rounding.
        var (next, factor) = _rows.Next();
        var later = _rows.PullOf(_row, next, _strengths);
        for (var n = sites.Length - 1; n >= 0; n--)
        {
            var lost = _rows.Weighing.Mask(n) & (Total - Response.Share(Pulls.Under(_earlier[n] + later, factor)));
            bySite[sites[n]] += _market.Demand[_row] * lost;
            later += _own[n];
        }
    }

    private void Split() =>
        _split.Split(_market.BlockOf(_row), _pulls.ReachOn(_row), _rows.Weighing, _weights[_market.SegmentOf(_row)]);

    private Lanes KeepWeighed(Span<Lanes> pulls)
    {
        var total = Lanes.Zero;
        for (var n = 0; n < pulls.Length; n++)
        {
            pulls[n] &= _rows.Weighing.Mask(n);
            total += pulls[n];
        }

        return total;
    }
}
