using System.Runtime.CompilerServices;
using Cohilp.Model.Markets;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>
/// Move pricing under the nearest rule. With each customer's nearest and second-nearest facility at hand, a move
/// costs only the customers that it touches (Whitaker's fast interchange).
/// </summary>
internal sealed class NearestLayout : PricedLayout
{
    /// <summary>Work counts rows visited. Testing this many vectors of clearances costs about as much as one.</summary>
    public const int VectorsPerWork = 4;

    private const int WorkPerSite = 4;
    private const int WorkPerReassignment = 2;
    private const int WorkPerRefresh = 3;

    private readonly NearestSizing _sizing;
    private readonly TwoNearest _ranks;
    private readonly OpeningScan _scan;
    private readonly ChangedBlocks _changed;
    private readonly int[] _blocks;

    // By open site, the revenue lost by closing it. It is negative where it keeps customers from a stronger facility.
    private readonly double[] _loss;
    private double _revenue;
    private double _cost;
    private int _priced;

    public NearestLayout(Market market, DescentParameters parameters)
        : base(market, parameters)
    {
        Attractiveness = new double[market.Levels];
        _sizing = new NearestSizing(market);
        _ranks = new TwoNearest(market);
        _scan = new OpeningScan(market, _ranks, Attractiveness);
        _changed = new ChangedBlocks(market, _ranks);
        _blocks = new int[market.Blocks.Count];
        _loss = new double[market.SiteCount];
    }

    public override double[] Attractiveness { get; }

    public override double Profit => _revenue - _cost - Market.Closing.Of(Layout);

    public override List<int> Neighbours => _scan.Neighbours;

    private Rank First => _ranks.First;

    private Rank Second => _ranks.Second;

    public override double DropGain(int site) => NetCost(site, Layout[site]) - _loss[site];

    public override void Price(int site)
    {
        _priced = site;
        _scan.Scan(site, BlocksWithinReach(site));
    }

    public override double AddGain(int level) => _scan.Won(level) - NetCost(_priced, level);

    public override double SwapGain(int level, int closing) =>
        AddGain(level) + DropGain(closing) + _scan.Regained(closing, level);

    public override void ActivateNearChanges(ActiveSites active) => Work += _changed.Activate(active);

    public override void ForgetChanges() => _changed.Clear();

    public override int FacilityOf(int block, Random random)
    {
        var rank = random.Next(2) == 0 ? First : Second;
        var row = Market.Row(block, random.Next(Market.Segments));
        return (int)rank.Site[row][random.Next(Simd.Width)];
    }

    public override void OptimiseAttractiveness()
    {
        Span<double> best = [.. Attractiveness];
        _sizing.Load(Layout, First.Level, First.BreakEven);
        _sizing.Peak(best, keepsOrder: true);
        UnusedLevels.KeepInOrder(best, Market, level => Count(level) == 0);
        SetAttractiveness(best);
        Work += First.Level.Length;
    }

    public override void SetAttractiveness(ReadOnlySpan<double> attractiveness)
    {
        attractiveness.CopyTo(Attractiveness);
        Array.Clear(_loss);
        _revenue = 0;
        _cost = 0;
        for (var row = 0; row < First.Level.Length; row++)
        {
            Revalue(row);
        }

        foreach (var site in OpenSites)
        {
            _cost += Cost(site, Layout[site]);
        }

        Work += First.Level.Length;
    }

    protected override void Opened(int site, int level)
    {
        _cost += Cost(site, level);
        foreach (var block in BlocksWithinReach(site))
        {
            var distance = Market.Sites.QuickDistance(block, site);
            var firstChanged = false;
            for (var segment = 0; segment < Market.Segments; segment++)
            {
                var row = Market.Row(block, segment);
                if (Market.Offers(level, segment) && Simd.Any(Second.IsBeatenBy(row, distance, level)))
                {
                    Book(row, -1);
                    firstChanged |= _ranks.Insert(row, distance, site, level);
                    Refresh(row);
                }
            }

            Settle(block, firstChanged);
        }
    }

    protected override void Closed(int site, int level)
    {
        _cost -= Cost(site, level);
        foreach (var block in BlocksWithinReach(site))
        {
            var firstChanged = false;
            for (var segment = 0; segment < Market.Segments; segment++)
            {
                var row = Market.Row(block, segment);
                var wasFirst = Vector512.EqualsAny(First.Site[row], Simd.All(site));
                if (wasFirst || Vector512.EqualsAny(Second.Site[row], Simd.All(site)))
                {
                    Book(row, -1);
                    _ranks.Reassign(block, segment, OpenSites, Layout);
                    Work += WorkPerReassignment + OpenSites.Count / VectorsPerWork;
                    Refresh(row);
                    firstChanged |= wasFirst;
                }
            }

            Settle(block, firstChanged);
        }
    }

    private double NetCost(int site, int level) => Cost(site, level) - Market.Closing.SavedBy(site);

    private double Cost(int site, int level) => Market.Cost(site, level, Attractiveness[level]);

    private ReadOnlySpan<int> BlocksWithinReach(int site)
    {
        var count = _ranks.BlocksWithinReach(site, _blocks);
        Work += WorkPerSite + Simd.Vectors(_blocks.Length) / VectorsPerWork + count * Market.Segments;
        return _blocks.AsSpan(0, count);
    }

    private void Settle(int block, bool firstChanged)
    {
        _ranks.UpdateReach(block);
        if (firstChanged)
        {
            _changed.Add(block);
        }
    }

    private void Refresh(int row)
    {
        First.BreakEven[row] = Market.Pulls.BreakEven(row, First.Distance[row]);
        Second.BreakEven[row] = Market.Pulls.BreakEven(row, Second.Distance[row]);
        Revalue(row);
        Work += WorkPerRefresh;
    }

    private void Revalue(int row)
    {
        First.Value[row] = Value(First, row);
        Second.Value[row] = Value(Second, row);
        Book(row, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Value(Rank rank, int row) =>
        Market.Demand[row] * Response.Share(Simd.OfLevel(rank.Level[row], Attractiveness), rank.BreakEven[row]);

    // Adds a row to the revenue and the losses, or with a sign of -1 takes it out.
    private void Book(int row, double sign)
    {
        _revenue += sign * Vector512.Sum(First.Value[row]);
        var sites = First.Site.AsDoubles().Slice(row * Simd.Width, Simd.Width);
        var first = First.Value.AsDoubles().Slice(row * Simd.Width, Simd.Width);
        var second = Second.Value.AsDoubles().Slice(row * Simd.Width, Simd.Width);
        for (var lane = 0; lane < Simd.Width; lane++)
        {
            if (sites[lane] >= 0)
            {
                _loss[double.ConvertToIntegerNative<int>(sites[lane])] += sign * (first[lane] - second[lane]);
            }
        }
    }
}
