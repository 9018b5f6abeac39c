using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Tangents;

/// <summary>Ties the table that fits tangents to the pricing that uses them. One for each thread.</summary>
internal sealed class TangentDual : ICustomerDual
{
    private readonly Market _market;
    private readonly TangentParameters _parameters;
    private readonly NodeRows _rows;
    private readonly TangentTable _table;
    private readonly TangentPricing _pricing;

    // By line, the share that is left at the tangent's point. Unlike the touch, it survives a change of shift.
    private readonly Floats[] _left;

    public TangentDual(MarketRun run, TangentParameters parameters)
    {
        _market = run.Market;
        _parameters = parameters;
        _rows = new NodeRows(run.Market);
        _table = new TangentTable(run.Market, parameters);
        _pricing = new TangentPricing(run, _rows);
        _left = new Floats[_table.Touch.Length];
    }

    public long Work => _table.Work + _pricing.Work;

    public NodeParameters Parameters =>
        _market.Sizes.AreShared && !_market.Sizes.AllAreFixed ? _parameters.NodesWithSharedSizes : _parameters.Nodes;

    public WorkingSetParameters? WorkingSet => _parameters.WorkingSet;

    public void Begin(IWarmStart? start)
    {
        Array.Fill(_left, Floats.One);
        Array.Clear(_table.Critical);
        if (start is Start saved)
        {
            saved.Left.CopyTo(_left, 0);
            saved.Critical.CopyTo(_table.Critical, 0);
        }
    }

    public void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff)
    {
        TakeCriticalPulls();
        _rows.Load(node);
        Lanes Touch(int row) =>
            Lanes.One - TangentTable.Widened(_left, row) / Vector512.MaxNative(_rows.Scale[row], Simd.All(1e-30));
        _table.Narrow(row => Vector512.ClampNative(Touch(row), Lanes.Zero, Simd.All(1 - 1e-6)), _table.Touch);
        _table.Load(_rows, plan);
    }

    public bool Takes(int step) => step < _parameters.StepsPerRound;

    public void Step(FractionalPlan plan) => _table.Step(plan);

    public double Price(Pricing pricing)
    {
        if (_rows.IsLimited)
        {
            TakeCriticalPulls();
            _rows.TakeOut();
        }

        for (var row = 0; row < _pricing.Touch.Length; row++)
        {
            _pricing.Touch[row] = Fraction(TangentTable.Widened(_table.Touch, row));
        }

        _table.Narrow(row => (Lanes.One - _pricing.Touch[row]) * _rows.Scale[row], _left);
        return _pricing.Price(pricing);
    }

    public bool TryCredit(Earnings earnings, ColumnSet live)
    {
        for (var slot = 0; slot < live.Count; slot++)
        {
            var column = live.Columns[slot];
            _pricing.Credit(
                earnings,
                column,
                Math.Clamp(earnings.Sizes[column], live.Range[slot].Low, live.Range[slot].High)
            );
        }

        return true;
    }

    public Step Explain(ColumnProblem problem)
    {
        var step = problem.Explain(StepKind.Tangents);
        foreach (var (row, lane) in StepParts.Demands(_market))
        {
            step.NotNegative((1 - _pricing.Touch[row][lane]) * _rows.Scale[row][lane])
                .NotNegative(_rows.Critical[row][lane]);
        }

        // The checker looks for each column's best size itself, and these tell it when it has looked enough.
        var live = problem.Live;
        int[] sized = [.. Enumerable.Range(0, live.Count).Where(slot => live.Range[slot].Low < live.Range[slot].High)];
        step.List(Array.ConvertAll(sized, slot => live.Columns[slot]));
        Array.ForEach(sized, slot => step.Number(problem.Reduced[slot]));
        return step;
    }

    public IWarmStart Save() => new Start([.. _left], _rows.IsLimited ? [.. _table.Critical] : []);

    // Whatever the steps have made of a multiplier, only one from 0 to below 1 is used.
    private static Lanes Fraction(Lanes value) =>
        value & Vector512.GreaterThan(value, Lanes.Zero) & Vector512.LessThan(value, Lanes.One);

    private void TakeCriticalPulls()
    {
        for (var row = 0; row < _rows.Critical.Length && _rows.IsLimited; row++)
        {
            var pull = TangentTable.Widened(_table.Critical, row);
            _rows.Critical[row] =
                pull & Vector512.GreaterThan(pull, Lanes.Zero) & Vector512.LessThan(pull, Simd.Infinity);
        }
    }

    private sealed record Start(Floats[] Left, Floats[] Critical) : IWarmStart
    {
        public long Bytes => (Left.Length + Critical.Length) * (long)Vector512<byte>.Count;
    }
}
