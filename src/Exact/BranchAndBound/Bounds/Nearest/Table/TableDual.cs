using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// Bounds a node on a table of its profits. Its steps are local, so distant parts of a market converge side by side. Each
/// step prices all columns, so a round ends as soon as its bound reaches the cutoff. There is one for each thread.
/// </summary>
internal sealed class TableDual(MarketRun run, NearbySites nearby, NearestParameters parameters) : ICustomerDual
{
    // These say what a step and a table cost, in vectors handled.
    private const int WorkPerBuiltEntry = 10;
    private const int WorkPerRow = 16;
    private const int WorkPerSlot = 4;

    private readonly Market _market = run.Market;
    private readonly RowScanner _scanner = new(run.Market, nearby);
    private readonly EnvelopeError _envelopeError = new(run.Market);
    private readonly TableStart _coldStart = new(
        Array.ConvertAll(run.Market.Demand, demand => demand * parameters.FirstShare),
        []
    );
    private TableStart? _start;
    private Workspace? _workspace;
    private AttractivenessBox? _box;
    private StepAllowance _allowance = new(0, 0);
    private double _cutoff;
    private double _first;
    private double _best;
    private long _work;

    public long Work => _work + (_workspace?.Steps.Work + _workspace?.DualStep.Work ?? 0);

    public NodeParameters Parameters { get; } =
        parameters.Nodes with
        {
            SizeErrorToSplit = 1 - parameters.UnexplainedGap / run.Market.Levels,
        };

    public WorkingSetParameters? WorkingSet => null;

    private Workspace Loaded => _workspace ?? throw new InvalidOperationException("No node is loaded.");

    public void Begin(IWarmStart? start) => _start = start as TableStart;

    public OpenColumn[] Seed(Node node, OpenColumn[] plan) => _start is null ? [] : plan;

    public void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff)
    {
        var (_, dual, index, steps, _) = _workspace ??= CreateWorkspace(plan, problem);
        _box = (AttractivenessBox)node.Sizes;
        _scanner.Load(_box, problem.Live);
        dual.Load(_scanner, _start ?? _coldStart, run);
        index.Build(dual.Table, problem.Live.Count);
        _work +=
            (long)WorkPerBuiltEntry * dual.Table.Entries
            + (long)WorkPerRow * _market.Demand.Length
            + _market.Columns.Count;

        _cutoff = cutoff;
        _first = Evaluate();
        _best = _first;
        var usualSteps = parameters.StepsPerRound + (int)(parameters.StepsPerStore * plan.Open.Take(plan.Count).Sum());
        _allowance = new StepAllowance(usualSteps, parameters.MostExtension * usualSteps);

        // Multipliers take long steps far from the cutoff. Near it they take short ones, and the plan long ones.
        var gap = Math.Abs(Math.Min(_first, node.Bound) - cutoff) / (_market.TotalDemand + double.Epsilon);
        steps.Begin(Math.Clamp(Math.Sqrt(gap), parameters.Balance.Least, parameters.Balance.Most));
    }

    /// <summary>The multipliers answer the plan's last step here, since the bound that they reach decides on the next one.</summary>
    public bool Takes(int step)
    {
        if (step > 0)
        {
            Loaded.DualStep.Advance(Loaded.Steps.Dual, addCuts: step % parameters.CutsEvery == 0 && CutsMayPay());
            _best = Math.Min(_best, Evaluate());
        }

        return _best > _cutoff && _allowance.Allows(step, _best - _cutoff) && !run.ShouldStop;
    }

    public void Step(FractionalPlan plan)
    {
        Loaded.Problem.Revenue.AsSpan(0, plan.Count).CopyTo(plan.Revenue);
        Loaded.Steps.WeighColumns(Loaded.Problem);
    }

    public double Price(Pricing pricing) => Loaded.Dual.Evaluate(pricing.Problem.Revenue);

    public Round Conclude(Pricing pricing)
    {
        _start = _best > _cutoff ? new TableStart(Loaded.Dual.SaveMultipliers(), Loaded.Dual.Cuts.Save()) : _start;
        return new Round(_best, _first);
    }

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) => _envelopeError.FindSplit(node, plan);

    public bool TryCredit(Earnings earnings, ColumnSet live)
    {
        // A customer whose multiplier is above a column's value may still turn to it once its own store closes.
        const double ShareOfValue = 0.01;
        var (table, multipliers) = (Loaded.Dual.Table, Loaded.Dual.Multipliers);
        foreach (var (n, row) in table.Rows.Index())
        {
            for (var entry = row.Start; entry < row.Idle; entry++)
            {
                var value = table.Value.Span[entry];
                var credit = Vector512.MaxNative(value - multipliers.Span[n], value * ShareOfValue);
                earnings.Add(live.Columns[table.Slot[entry]], row.Row, Vector512.Sum(credit));
            }
        }

        return true;
    }

    public Step Explain(ColumnProblem problem)
    {
        var step = problem.Explain(StepKind.Envelopes);
        for (var level = 0; level < _market.Levels; level++)
        {
            step.NotNegative(_box?.Uses(level) == true ? _box[level].Charged : 0);
        }

        var multipliers = Loaded.Dual.SaveMultipliers();
        var cuts = Loaded.Dual.Cuts.Save().ToLookup(cut => cut.Row);
        foreach (var (row, lane) in StepParts.Demands(_market))
        {
            var own = cuts[row].Where(cut => cut.Value[lane] > 0).ToArray();
            step.NotNegative(multipliers[row][lane]).List(Array.ConvertAll(own, cut => cut.Column));
            Array.ForEach(own, cut => step.NotNegative(cut.Value[lane]));
        }

        return step;
    }

    public IWarmStart Save() => _start ?? _coldStart;

    private Workspace CreateWorkspace(FractionalPlan plan, ColumnProblem problem)
    {
        var dual = new DualFunction(_market, problem.Live);
        var index = new ColumnIndex(problem.Live.Capacity);
        return new Workspace(
            problem,
            dual,
            index,
            new StepSizes(_market, dual, index, plan, parameters.PrimalStepShare),
            new DualStep(_market, dual, index, plan, parameters)
        );
    }

    private double Evaluate()
    {
        var (problem, dual, _, _, _) = Loaded;
        _work += dual.Table.Entries + WorkPerSlot * problem.Live.Count + WorkPerRow * dual.Table.Rows.Count;
        return problem.Minimise(dual.Evaluate(problem.Revenue));
    }

    // Where the rules force weak stores into a plan, what they hide can be most of a wide gap.
    private bool CutsMayPay() =>
        _market.Rules.ForcesStores || _best - _cutoff < parameters.CutsWithin * _market.TotalDemand;

    private sealed record Workspace(
        ColumnProblem Problem,
        DualFunction Dual,
        ColumnIndex Index,
        StepSizes Steps,
        DualStep DualStep
    );
}
