using System.Runtime.CompilerServices;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// A market in single precision. A <i>tile</i> is two blocks of customers, and a row here is one segment of a tile. Demand
/// is scaled by the largest. Safe to share between threads.
/// </summary>
internal sealed class Tiles
{
    public const int Width = 16;

    /// <summary>The most by which one operation rounds, as a share of its result.</summary>
    public const double Precision = 6e-8;

    // Demand is raised by more than a share's dozen roundings could take off, and kept clear of underflow.
    private const double DemandMargin = 1 + 3e-6;
    private const double LeastDemand = 1e-20;

    private readonly Market _market;

    public Tiles(Market market)
    {
        _market = market;
        Count = (market.Blocks.Count + 1) / 2;
        Distances = market.PointsInSpace(Count * Width) is { } cloud
            ? new CoordinateTiles(market, cloud, Count)
            : new MatrixTiles(market, Count);
        DemandUnit = Math.Max(market.Demand.Max(Simd.Largest), 1 / Limits.Magnitude / Limits.Magnitude);
        Demand = ByRow(
            row => market.Demand[row] / DemandUnit * DemandMargin + Simd.All(LeastDemand),
            Lanes.One * LeastDemand
        );
        var flags = ByRow(row => Lanes.One & Vector512.GreaterThan(market.Demand[row], Lanes.Zero), Lanes.Zero);
        HasDemand = Array.ConvertAll(flags, flag => Vector512.GreaterThan(flag, Floats.Zero));
        LogStrength = ByRow(row => LogBreakEven(row), Lanes.Zero);
    }

    public int Count { get; }

    public TileDistances Distances { get; }

    public double DemandUnit { get; }

    /// <summary>By row, never too low.</summary>
    public Floats[] Demand { get; }

    /// <summary>By row, the lanes that have any demand. The others earn nothing anywhere.</summary>
    public Floats[] HasDemand { get; }

    /// <summary>By row, the logarithm of r where our own decay is 1.</summary>
    public Floats[] LogStrength { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Floats lanes)
    {
        var eight = Vector256.MaxNative(lanes.GetLower(), lanes.GetUpper());
        var four = Vector128.MaxNative(eight.GetLower(), eight.GetUpper());
        var two = Vector128.MaxNative(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return two[0] > two[1] ? two[0] : two[1];
    }

    public int Row(int tile, int segment) => tile * _market.Segments + segment;

    /// <summary>The sum of some amounts of demand.</summary>
    public double Money(Floats amounts) =>
        DemandUnit * Vector512.Sum(Vector512.WidenLower(amounts) + Vector512.WidenUpper(amounts));

    /// <summary>Amounts by row of the tiles, as amounts of money by row of the market.</summary>
    public Lanes[] ByMarketRow(Floats[] amounts)
    {
        Lanes OfRow(int row)
        {
            var (tile, half) = Math.DivRem(_market.BlockOf(row), 2);
            var both = amounts[Row(tile, _market.SegmentOf(row))];
            var lanes = half == 0 ? Vector512.WidenLower(both) : Vector512.WidenUpper(both);
            return Vector512.MinNative(lanes * DemandUnit, _market.Demand[row]);
        }

        return [.. Enumerable.Range(0, _market.Demand.Length).Select(OfRow)];
    }

    private Floats[] ByRow(Func<int, Lanes> ofMarketRow, Lanes padding)
    {
        Lanes OfBlock(int block, int segment) =>
            block < _market.Blocks.Count ? ofMarketRow(_market.Row(block, segment)) : padding;
        var rows = new Floats[Count * _market.Segments];
        for (var row = 0; row < rows.Length; row++)
        {
            var (tile, segment) = Math.DivRem(row, _market.Segments);
            rows[row] = Vector512.Narrow(OfBlock(2 * tile, segment), OfBlock(2 * tile + 1, segment));
        }

        return rows;
    }

    // Under power decay, distances are in the tiles' own unit. A competitor at the pole keeps all that is not at the pole too.
    private Lanes LogBreakEven(int row)
    {
        var others = _market.Pulls.Others;
        var reach = _market.Pulls.Reach;
        var log =
            others.Log[row]
            + reach.Exponent(_market.BlockOf(row))
                * (reach.Decay.Function == DecayFunction.Power ? Math.Log(Distances.Unit) : 0);
        return Simd.Choose(others.IsAtPole[row] & Vector512.GreaterThan(log, -Simd.Infinity), Simd.Infinity, log);
    }
}
