using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>Where a relaxation stood at the end of a node's rounds.</summary>
/// <param name="Plan">The fractional plan.</param>
/// <param name="Working">The working set.</param>
/// <param name="Sizes">By column; empty where none has a range.</param>
/// <param name="Multipliers">Those of the constraints' rows.</param>
/// <param name="Customers">Those of the customers.</param>
internal sealed record PrimalDualStart(
    OpenColumn[] Plan,
    int[] Working,
    float[] Sizes,
    double[] Multipliers,
    IWarmStart Customers
) : IWarmStart
{
    public long Bytes =>
        24L * Plan.Length + 4L * (Working.Length + Sizes.Length) + 8L * Multipliers.Length + Customers.Bytes;
}

/// <summary>
/// The one loop of all bounds, which differ only in their <see cref="ICustomerDual"/>. A round moves the customers'
/// multipliers and a fractional plan in turn, which proves nothing. It then prices all columns, which gives the bound.
/// There is one for each thread.
/// </summary>
internal sealed class PrimalDualRelaxation : IRelaxation
{
    // A step costs about as much as this many columns before it has any.
    private const int ColumnsOfAnEmptyStep = 10;

    private readonly MarketRun _run;
    private readonly Market _market;
    private readonly ICustomerDual _customers;
    private readonly WorkingSet? _working;
    private OpenColumn[] _plan = [];
    private double[] _multipliers = [];
    private bool _hasSizes;
    private bool _hasPriced;
    private long _ownWork;

    public PrimalDualRelaxation(MarketRun run, ICustomerDual customers)
    {
        _run = run;
        _market = run.Market;
        _customers = customers;
        _working = customers.WorkingSet is { } parameters ? new WorkingSet(_market.Columns.Count, parameters) : null;
        Sizes = new double[_market.Columns.Count];
        Problem = new ColumnProblem(_market);
        Fractional = new FractionalPlan(_market, _working is null ? Problem.Live : new ColumnSet(_market));
    }

    public long Work => _customers.Work + _ownWork;

    public NodeParameters Parameters => _customers.Parameters;

    public ColumnProblem Problem { get; }

    public FractionalPlan Fractional { get; }

    /// <summary>By column, the last size that it had.</summary>
    public double[] Sizes { get; }

    /// <summary>The root of a bound that needs only one.</summary>
    public static Node Root(Market market) =>
        new(market.Rules.RootDomain(), new SizeRanges(market), Rounding.Up(market.TotalDemand));

    public void Begin(Node node, Incumbent incumbent)
    {
        var start = node.Start as PrimalDualStart;
        _customers.Begin(start?.Customers);
        _working?.Begin(start?.Working ?? []);
        _multipliers = start?.Multipliers ?? new double[_market.Rules.Rows.Length];
        _hasPriced = false;

        // A root starts from the incumbent's plan.
        _plan = start?.Plan
            ??
            [
                .. Layouts
                    .OpenColumns(incumbent.Layout)
                    .Select(column => new OpenColumn(_market.Columns.Of(column), 1)),
            ];
        _hasSizes = node.Sizes is SizeRanges && !_market.Sizes.AllAreFixed;
        for (var column = 0; column < Sizes.Length && _hasSizes; column++)
        {
            Sizes[column] = start?.Sizes[column] ?? SizeRanges.Guess(node.Sizes.RangeOf(column));
        }
    }

    public Round Improve(Node node, double cutoff)
    {
        LoadPlan(node);
        _customers.Load(node, Fractional, Problem, cutoff);
        for (var step = 0; _customers.Takes(step); step++)
        {
            _run.ThrowIfStopped();
            _customers.Step(Fractional);
            Fractional.Step();
            _ownWork += Parameters.WorkPerColumn * (Fractional.Count + ColumnsOfAnEmptyStep);
        }

        _ownWork += Parameters.WorkPerColumn * Sizes.Length;
        _plan = Fractional.Save();
        _multipliers = [.. Fractional.Multipliers];
        for (var slot = 0; slot < Fractional.Count && _hasSizes; slot++)
        {
            Sizes[Fractional.Columns.Columns[slot]] = Fractional.Size[slot];
        }

        _hasPriced = true;
        return _customers.Conclude(new Pricing(node, Problem, Fractional, Sizes, Tolerance(node.Bound - cutoff)));
    }

    public OpenColumn[] Plan() => _plan;

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) =>
        _market.Sizes.AreShared && Fractional.Columns.HasSizes
            ? SharedSizeSplit.Find(_market, (SizeRanges)node.Sizes, Fractional, Problem)
            : _customers.FindSizeSplit(node, plan);

    public bool TryCredit(Earnings earnings)
    {
        Sizes.CopyTo(earnings.Sizes, 0);
        return _customers.TryCredit(earnings, Problem.Live);
    }

    public Step Explain() => _customers.Explain(Problem);

    public IWarmStart Save() =>
        new PrimalDualStart(
            _plan,
            _working?.Save(Fractional, Problem) ?? [],
            _hasSizes ? Array.ConvertAll(Sizes, size => (float)size) : [],
            _multipliers,
            _customers.Save()
        );

    private void LoadPlan(Node node)
    {
        var seed = _customers.Seed(node, _plan);
        if (_working is null)
        {
            Problem.Begin(node, _multipliers);
        }
        else
        {
            if (_hasPriced)
            {
                _working.Renew(Fractional, Problem, node.Domain);
            }

            _working.Keep(seed);
            Fractional.Columns.Load(node, _working.Has);
        }

        Fractional.Load(seed, Sizes, _multipliers);
    }

    // The gap is negative for a node below the cutoff, which is only a guess while more plans are wanted than are known.
    private double Tolerance(double gap) =>
        Parameters.PricingTolerance
        * Math.Clamp(gap, 0, Parameters.WidestGap * _market.TotalDemand)
        / (1 + _plan.Sum(column => column.Open));
}
