using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// The first rounds on a box of a large market. Many scales of attractiveness earn nearly the same there, so hundreds of
/// boxes need a rough bound before any is worth a fine one. The plan is spread over many columns that are much alike, and
/// the multipliers are fitted to it in single precision, without a table. There is one for each thread.
/// </summary>
internal sealed class MatrixFreeDual(MarketRun run, Tiles tiles, MatrixFreeParameters parameters) : ICustomerDual
{
    /// <summary>A column moves as if it were at least this far open, so that it can come back.</summary>
    public const double LeastOpen = 1e-4;

    // How fast a revenue falls with multipliers changes slowly, so it is measured only in the first steps and now and then.
    private const int MeasureEvery = 4;

    // No step multiplies an opening by more than e to this power.
    private const double LongestStep = 1.5;

    // A column that few customers use moves as if its sensitivity were this share of its charge.
    private const double LeastSensitivity = 0.3;

    // A multiplier rises by at most this many times its scale, which takes it past its customer's demand.
    private const double LongestRise = 100;

    private readonly Market _market = run.Market;
    private readonly TilePass _pass = new(run, tiles);
    private readonly EvenSpread _spread = new(run.Market, parameters);
    private readonly EnvelopeError _envelopeError = new(run.Market);
    private readonly MatrixFreeStart _coldStart = new(
        Array.ConvertAll(tiles.Demand, demand => demand * parameters.FirstShare),
        [],
        0,
        0
    );
    private readonly double[] _rises = new double[run.Market.Columns.Count];
    private MatrixFreeStart? _saved;
    private int _step;

    public long Work => _pass.Work;

    public NodeParameters Parameters => parameters.Nodes;

    /// <summary>The working set is just the seed's columns.</summary>
    public WorkingSetParameters? WorkingSet { get; } =
        new()
        {
            LeastSpare = 0,
            SparePerOpen = 0,
            RoundsRemembered = 0,
        };

    private MatrixFreeStart Start => _saved ?? _coldStart;

    private (int Steps, double First) Schedule => _saved is null ? parameters.Cold : parameters.Warm;

    public void Begin(IWarmStart? start) => _saved = start as MatrixFreeStart;

    public OpenColumn[] Seed(Node node, OpenColumn[] plan) => _spread.Around(node, _saved is null ? [] : plan, Start);

    public void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff)
    {
        _pass.Begin((AttractivenessBox)node.Sizes, Start.Multipliers);
        _pass.Load(plan.Columns, _ => true);
    }

    public bool Takes(int step)
    {
        _step = step;
        return step < Schedule.Steps - 1;
    }

    /// <summary>
    /// Each opening is multiplied by e to a multiple of its reduced profit, as in mirror descent. So a neighbourhood's total
    /// moves at one pace, however many columns it has.
    /// </summary>
    public void Step(FractionalPlan plan)
    {
        var pace = parameters.Pace / Balance(plan);
        for (var slot = 0; slot < plan.Count; slot++)
        {
            var charged = 0.0;
            foreach (var (row, coefficient) in _market.Rules.RowsOf(plan.Columns.Columns[slot]))
            {
                charged += plan.Multipliers[row] * coefficient;
            }

            var cost = plan.Columns.Cost[slot];
            var stiffness =
                Math.Max(_pass.Sensitivity[slot], LeastSensitivity * (Math.Abs(cost) + Math.Abs(charged))) / pace;
            var power = (_pass.Revenue[slot] - cost - charged) / stiffness;
            var growth = double.ExpM1(Math.Clamp(power, -LongestStep, LongestStep));
            var damping = double.IsNormal(power / growth) ? power / growth : 1;
            plan.Revenue[slot] = _pass.Revenue[slot];
            plan.Weight[slot] = stiffness * damping / Math.Max(plan.Open[slot], LeastOpen);
        }
    }

    public double Price(Pricing pricing)
    {
        _pass.Load(pricing.Problem.Live, _ => true);
        _pass.Score();
        return Collect(pricing.Problem);
    }

    public Round Conclude(Pricing pricing)
    {
        var (node, problem, plan, _, _) = pricing;
        Balance(plan);
        var slots = plan.Support.ToArray();
        var estimate =
            _pass.Paid + slots.Sum(slot => plan.Open[slot] * (_pass.Revenue[slot] - plan.Columns.Cost[slot]));
        double[] sensitivities =
        [
            .. Enumerable.Range(0, _market.Levels).Select(level => SensitivityPerRevenue(plan, level)),
        ];

        problem.Begin(node, plan.Multipliers);
        var charges = problem.Charge[..problem.Live.Count];
        var bound = problem.Minimise(Price(pricing));
        _saved = new MatrixFreeStart(
            [.. _pass.Multipliers],
            _spread.Paying(problem, charges, plan),
            Start.Rounds + 1,
            _pass.RowsPerColumn
        );
        bound = Math.Min(bound, RaisedBound(problem, charges, sensitivities));
        return new Round(bound, node.Bound, Math.Min(bound, node.Bound) - estimate);
    }

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => _envelopeError.FindSplit(node, plan);

    public IWarmStart Save() => Start;

    // It moves the multipliers toward the plan, and returns the length of that step.
    private double Balance(FractionalPlan plan)
    {
        var (steps, first) = Schedule;
        var length = first * Math.Pow(parameters.LastStep / first, _step / (steps - 1.0));
        _pass.Balance((float)length, plan.Open, measures: _step <= 1 || _step % MeasureEvery == 0);
        return length;
    }

    private double SensitivityPerRevenue(FractionalPlan plan, int level)
    {
        var slots = Array.FindAll(plan.Support.ToArray(), slot => plan.Columns.Level[slot] == level);
        var revenue = slots.Sum(slot => plan.Open[slot] * _pass.Revenue[slot]);
        return revenue > 0 ? slots.Sum(slot => plan.Open[slot] * _pass.Sensitivity[slot]) / revenue : 1;
    }

    // Fitted multipliers leave many columns with a surplus, so they are raised around those. A higher multiplier can only
    // lower a revenue, so a column that is not priced again keeps an upper limit.
    private double RaisedBound(ColumnProblem problem, double[] charges, double[] sensitivityPerRevenue)
    {
        var live = problem.Live;
        var bound = double.PositiveInfinity;
        for (var slot = 0; slot < live.Count; slot++)
        {
            _pass.Sensitivity[slot] = sensitivityPerRevenue[live.Level[slot]] * problem.Revenue[slot];
        }

        foreach (var part in parameters.Raises)
        {
            for (var slot = 0; slot < live.Count; slot++)
            {
                var surplus = live.IsOpen[slot] ? 0 : problem.Revenue[slot] - charges[slot];
                var canFall = surplus > 0 && _pass.Sensitivity[slot] > 0;
                _rises[slot] = canFall ? Math.Min(part * surplus / _pass.Sensitivity[slot], LongestRise) : 0;
            }

            HashSet<int> chosen = [.. problem.Chosen];
            _pass.Load(live, slot => _rises[slot] > 0 || chosen.Contains(slot));
            _pass.Raise(_rises);
            bound = Math.Min(bound, problem.Minimise(Collect(problem)));
        }

        return bound;
    }

    private double Collect(ColumnProblem problem)
    {
        _pass.Revenue.AsSpan(0, problem.Live.Count).CopyTo(problem.Revenue);
        return _pass.Paid;
    }
}
