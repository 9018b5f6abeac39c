using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// The first rounds on a box of a large market. Many scales of attractiveness earn nearly the same there, so hundreds of
/// boxes need a rough bound before any is worth a fine one. A round fits multipliers to a working set of columns, which
/// proves nothing, and <see cref="FullPricing"/> then gives the bound. One for each thread.
/// </summary>
internal sealed class MatrixFreeRelaxation : IRelaxation
{
    // How fast a revenue falls with multipliers changes slowly, so it is measured only in the first steps and now and then.
    private const int MeasureEvery = 4;

    private readonly Market _market;
    private readonly Tiles _tiles;
    private readonly MatrixFreeParameters _parameters;
    private readonly TilePass _pass;
    private readonly MirrorDescentPlan _plan;
    private readonly FullPricing _pricing;
    private readonly EnvelopeError _envelopeError;
    private readonly MatrixFreeStart _coldStart;
    private MatrixFreeStart _start;
    private OpenColumn[] _fitted = [];

    public MatrixFreeRelaxation(MarketRun run, Tiles tiles, MatrixFreeParameters parameters)
    {
        _market = run.Market;
        _tiles = tiles;
        _parameters = parameters;
        Problem = new ColumnProblem(_market);
        _pass = new TilePass(run, tiles);
        _plan = new MirrorDescentPlan(_market, _pass, parameters);
        _pricing = new FullPricing(_pass, Problem);
        _envelopeError = new EnvelopeError(_market);
        var multipliers = Array.ConvertAll(tiles.Demand, demand => demand * parameters.FirstShare);
        _coldStart = new MatrixFreeStart(multipliers, new double[_market.Rules.Rows.Length], [], 0, 0);
        _start = _coldStart;
    }

    public long Work => _pass.Work;

    public NodeParameters Parameters => _parameters.Nodes;

    public ColumnProblem Problem { get; }

    public void Begin(Node node, Incumbent incumbent) => _start = node.Start as MatrixFreeStart ?? _coldStart;

    public Round Improve(Node node, double cutoff)
    {
        Fit(node);
        var estimate = _pass.Paid + _plan.Value();
        var sensitivity = _plan.SensitivityPerRevenue();
        _fitted = _plan.Save();

        var bound = _pricing.Bound(node, _plan.Multipliers);
        _start = new MatrixFreeStart(
            [.. _pass.Multipliers],
            [.. _plan.Multipliers],
            Inheritance(),
            _start.Rounds + 1,
            _pass.RowsPerColumn
        );
        bound = Math.Min(bound, _pricing.RaisedBound(_parameters.Raises, sensitivity));
        return new Round(bound, node.Bound, Math.Min(bound, node.Bound) - estimate);
    }

    public OpenColumn[] Plan() => _fitted;

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => _envelopeError.FindSplit(node, plan);

    public IWarmStart Save() => _start;

    public TableStart ForTable(MatrixFreeStart start) =>
        new(
            _tiles.ByMarketRow(start.Multipliers),
            [],
            start.OfRows,
            Array.FindAll(start.Plan, column => column.Open > _parameters.KeptShare)
        );

    private void Fit(Node node)
    {
        _pass.Begin((AttractivenessBox)node.Sizes, _start.Multipliers);
        _plan.Load(node, _start);
        var (steps, first) = _start.Rounds > 0 ? _parameters.Warm : _parameters.Cold;
        for (var n = 0; n < steps; n++)
        {
            var step = first * Math.Pow(_parameters.LastStep / first, n / (steps - 1.0));
            _pass.Balance((float)step, _plan.Open, measures: n <= 1 || n % MeasureEvery == 0);
            if (n < steps - 1)
            {
                _plan.Step(_parameters.Pace / step);
            }
        }
    }

    // The columns in use, and for each level those that pay the most.
    private OpenColumn[] Inheritance()
    {
        var live = Problem.Live;
        IEnumerable<OpenColumn> BestAt(int level) =>
            Enumerable
                .Range(0, live.Count)
                .Where(slot =>
                    live.Level[slot] == level
                    && !live.IsOpen[slot]
                    && Problem.Revenue[slot] > _pricing.FittedCharge[slot]
                )
                .OrderByDescending(slot => Problem.Revenue[slot] - _pricing.FittedCharge[slot])
                .Take(
                    _plan.ColumnsFor(
                        _fitted
                            .Where(column => _market.Columns[column.Column].Level == level)
                            .Sum(column => column.Open)
                    )
                )
                .Select(slot => new OpenColumn(live.Columns[slot], _parameters.KeptShare));

        var inUse = _fitted.Where(column => column.Open > _parameters.KeptShare);
        return [.. inUse.UnionBy(Enumerable.Range(0, _market.Levels).SelectMany(BestAt), column => column.Column)];
    }
}
