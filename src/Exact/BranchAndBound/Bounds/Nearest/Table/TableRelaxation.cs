using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// Bounds a node on a table of its profits. The primal-dual method of Chambolle and Pock moves a fractional plan and the
/// multipliers in turn. Its steps are local, so distant parts of a market converge side by side. It is only a guide: the
/// bound is the <see cref="DualFunction"/>'s, and is valid wherever the method stands. One for each thread.
/// </summary>
internal sealed class TableRelaxation : IRelaxation
{
    // What a step and a table cost, in vectors handled.
    private const int WorkPerBuiltEntry = 10;
    private const int WorkPerRow = 16;
    private const int WorkPerSlot = 4;

    private readonly MarketRun _run;
    private readonly Market _market;
    private readonly NearestParameters _parameters;
    private readonly RowScanner _scanner;
    private readonly DualFunction _dual;
    private readonly ColumnIndex _index;
    private readonly FractionalPlan _plan;
    private readonly StepSizes _steps;
    private readonly DualStep _dualStep;
    private readonly EnvelopeError _envelopeError;
    private readonly TableStart _coldStart;
    private TableStart _start;
    private long _work;

    public TableRelaxation(MarketRun run, NearbySites nearby, NearestParameters parameters)
    {
        _run = run;
        _market = run.Market;
        _parameters = parameters;
        Parameters = parameters.Nodes with { SizeErrorToSplit = 1 - parameters.UnexplainedGap / _market.Levels };
        Problem = new ColumnProblem(_market);
        _scanner = new RowScanner(_market, nearby);
        _dual = new DualFunction(_market, Problem.Live);
        _index = new ColumnIndex(Problem.Live.Capacity);
        _plan = new FractionalPlan(_market, Problem.Live);
        _steps = new StepSizes(_market, _dual, _index, _plan, parameters.Caution);
        _dualStep = new DualStep(_market, _dual, _index, _plan, parameters);
        _envelopeError = new EnvelopeError(_market);
        var multipliers = Array.ConvertAll(_market.Demand, demand => demand * parameters.FirstShare);
        _coldStart = new TableStart(multipliers, [], new double[_market.Rules.Rows.Length], []);
        _start = _coldStart;
    }

    public long Work => _work + _steps.Work + _dualStep.Work;

    public NodeParameters Parameters { get; }

    public ColumnProblem Problem { get; }

    public void Begin(Node node, Incumbent incumbent) => _start = node.Start as TableStart ?? _coldStart;

    /// <summary>It takes fewer steps if the bound reaches the cutoff, and more if it is about to.</summary>
    public Round Improve(Node node, double cutoff)
    {
        Load(node);
        var first = Evaluate();

        // Multipliers take long steps far from the cutoff. Near it they take short ones, and the plan long ones.
        var gap = Math.Abs(Math.Min(first, node.Bound) - cutoff) / (_market.TotalDemand + double.Epsilon);
        _steps.Begin(Math.Clamp(Math.Sqrt(gap), _parameters.Balance.Least, _parameters.Balance.Most));

        var best = first;
        var allowance = new StepAllowance(
            _parameters.StepsPerRound,
            _parameters.MostExtension * _parameters.StepsPerRound
        );
        for (var step = 0; best > cutoff && allowance.Allows(step, best - cutoff) && !_run.ShouldStop; step++)
        {
            Problem.Revenue.AsSpan(0, _plan.Count).CopyTo(_plan.Revenue);
            _steps.WeighColumns(Problem);
            _plan.Step();
            _dualStep.Advance(_steps.Dual, (step + 1) % _parameters.CutsEvery == 0 && CutsMayPay(best - cutoff));
            best = Math.Min(best, Evaluate());
        }

        if (best > cutoff)
        {
            _start = new TableStart(_dual.SaveMultipliers(), _dual.Cuts.Save(), [.. _plan.Multipliers], _plan.Save());
        }

        return new Round(best, first);
    }

    public OpenColumn[] Plan() => _start.Plan;

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => _envelopeError.FindSplit(node, plan);

    public Step Explain(Node node)
    {
        var box = (AttractivenessBox)node.Sizes;
        var step = Problem.Explain(StepKind.Envelopes);
        for (var level = 0; level < _market.Levels; level++)
        {
            step.NotNegative(box.Uses(level) ? box[level].Charged : 0);
        }

        var multipliers = _dual.SaveMultipliers();
        var cuts = _dual.Cuts.Save().ToLookup(cut => cut.Row);
        foreach (var (row, lane) in StepParts.Demands(_market))
        {
            var own = cuts[row].Where(cut => cut.Value[lane] > 0).ToArray();
            step.NotNegative(multipliers[row][lane]).List(Array.ConvertAll(own, cut => cut.Column));
            Array.ForEach(own, cut => step.NotNegative(cut.Value[lane]));
        }

        return step;
    }

    public IWarmStart Save() => _start;

    private void Load(Node node)
    {
        Problem.Begin(node, _start.OfRows);
        _scanner.Load((AttractivenessBox)node.Sizes, Problem.Live);
        _dual.Load(_scanner, _start, _run);
        _index.Build(_dual.Table, Problem.Live.Count);
        _plan.Load(_start.Plan, null, _start.OfRows);
        _work +=
            (long)WorkPerBuiltEntry * _dual.Table.Entries
            + (long)WorkPerRow * _market.Demand.Length
            + _market.Columns.Count;
    }

    private double Evaluate()
    {
        _work += _dual.Table.Entries + WorkPerSlot * Problem.Live.Count + WorkPerRow * _dual.Table.Rows.Count;
        return Problem.Minimise(_dual.Evaluate(Problem.Revenue));
    }

    // Where the rules force weak stores into a plan, what they hide can be most of a wide gap.
    private bool CutsMayPay(double gap) =>
        _market.Rules.ForcesStores || gap < _parameters.CutsWithin * _market.TotalDemand;
}
