using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Geometry;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Benchmarks;

/// <summary>
/// The product's inner loops on a market of 1,000 customers, each beside the same sum in scalar code.
/// </summary>
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class Kernels
{
    private const double Attractiveness = 60;
    private readonly Market _market = new(InstanceGenerator.Market(new MarketDesign(1000) { Levels = 1 }));
    private readonly NearestSizing _sizing;
    private readonly int[] _layout = [.. Enumerable.Range(0, 1000).Select(site => site % 25 == 0 ? 0 : Layouts.Closed)];
    private readonly Point[] _customers;
    private readonly Point[] _open;
    private readonly NearestPlace _nearest;
    private readonly ColumnSet _columns;
    private readonly DualFunction _dual;
    private readonly double[] _gain = new double[1000];

    public Kernels()
    {
        var market = _market;
        _sizing = new NearestSizing(market);
        _sizing.Load(_layout);
        _customers = [.. market.Instance.Customers.Select(customer => customer.Location.GetValueOrDefault())];
        _open = [.. _customers.Where((_, site) => _layout[site] == 0)];
        _nearest = new NearestPlace(
            market.Sites.Subset([.. Enumerable.Range(0, 1000).Where(site => _layout[site] == 0)]),
            market.Blocks
        );

        // A box near the best attractiveness.
        var box = AttractivenessBox.Cover(market).Last();
        box = box.Split(0, 2 * Attractiveness)[1]!.Split(0, Attractiveness / 2)[0]!;
        _columns = new ColumnSet(market);
        _columns.Load(new Node(market.Rules.RootDomain(), box, market.TotalDemand));
        var scanner = new RowScanner(market, new NearbySites(market, long.MaxValue));
        scanner.Load(box, _columns);
        _dual = new DualFunction(market, _columns);
        _dual.Load(
            scanner,
            new TableStart([.. market.Demand.Select(demand => demand * 0.5)], []),
            new RunClock(null, default)
        );
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("revenue")]
    public double RevenueScalar()
    {
        Span<double> demand = _market.Demand.AsDoubles();
        Span<double> breakEven = _sizing.Assignment.BreakEven.AsDoubles();
        var sum = 0.0;
        for (var j = 0; j < demand.Length; j++)
        {
            sum += demand[j] * (Attractiveness / (Attractiveness + breakEven[j]));
        }

        return sum;
    }

    [Benchmark]
    [BenchmarkCategory("revenue")]
    public double RevenueVector() => _sizing.ProfitAt([Attractiveness]);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("nearest")]
    public double NearestScalar()
    {
        var sum = 0.0;
        foreach (var customer in _customers)
        {
            var least = double.PositiveInfinity;
            foreach (var site in _open)
            {
                var distance = Math.Sqrt(
                    (customer.X - site.X) * (customer.X - site.X) + (customer.Y - site.Y) * (customer.Y - site.Y)
                );
                if (distance < least)
                {
                    least = distance;
                }
            }

            sum += least;
        }

        return sum;
    }

    [Benchmark]
    [BenchmarkCategory("nearest")]
    public double NearestVector()
    {
        var sum = Lanes.Zero;
        for (var block = 0; block < _market.Blocks.Count; block++)
        {
            sum += _nearest.Find(block).Distance;
        }

        return Vector512.Sum(sum);
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("bound")]
    public double BoundScalar()
    {
        var table = _dual.Table;
        Span<double> value = table.Value.Doubles;
        Span<double> multipliers = _dual.Multipliers.Doubles;
        Array.Clear(_gain);
        for (var n = 0; n < table.Rows.Count; n++)
        {
            for (var (entry, end) = (table.Rows[n].Start, table.Rows[n].Idle); entry < end; entry++)
            {
                var gain = 0.0;
                for (var lane = 0; lane < Simd.Width; lane++)
                {
                    gain += double.MaxNative(value[entry * Simd.Width + lane] - multipliers[n * Simd.Width + lane], 0);
                }

                _gain[table.Slot[entry]] += gain;
            }
        }

        return _gain[0];
    }

    [Benchmark]
    [BenchmarkCategory("bound")]
    public double BoundVector() => _dual.Evaluate(_gain);
}
