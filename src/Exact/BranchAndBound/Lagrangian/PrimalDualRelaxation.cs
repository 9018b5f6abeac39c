using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// Bounds a node by any <see cref="ICustomerDual"/>. A round takes primal-dual steps on a working set of columns, which
/// prove nothing, and then prices all columns, which gives the bound and the next working set. One for each thread.
/// </summary>
internal sealed class PrimalDualRelaxation : IRelaxation
{
    // A step of the plan costs about as much as this many vectors for each column.
    private const long WorkPerColumn = 25;

    private readonly MarketRun _run;
    private readonly Market _market;
    private readonly ICustomerDual _customers;
    private readonly WorkingSetParameters _parameters;
    private readonly bool[] _isWorking;

    // By column, the round until which it stays in the working set.
    private readonly int[] _keptUntil;
    private OpenColumn[] _plan = [];
    private double[] _multipliers = [];
    private int _round;
    private bool _hasPriced;
    private long _ownWork;

    public PrimalDualRelaxation(MarketRun run, ICustomerDual customers, WorkingSetParameters parameters)
    {
        _run = run;
        _market = run.Market;
        _customers = customers;
        _parameters = parameters;
        _isWorking = new bool[_market.Columns.Count];
        _keptUntil = new int[_market.Columns.Count];
        Sizes = new double[_market.Columns.Count];
        Problem = new ColumnProblem(_market);
        Fractional = new FractionalPlan(_market, new ColumnSet(_market));
    }

    public long Work => _customers.Work + _ownWork;

    public NodeParameters Parameters => _customers.Parameters;

    public ColumnProblem Problem { get; }

    public FractionalPlan Fractional { get; }

    /// <summary>By column, the last size that it had.</summary>
    public double[] Sizes { get; }

    /// <summary>The one root of such a relaxation.</summary>
    public static Node Root(Market market) =>
        new(market.Rules.RootDomain(), new SizeRanges(market), Rounding.Up(market.TotalDemand));

    public void Begin(Node node, Incumbent incumbent)
    {
        var start = node.Start as Start;
        _customers.Begin(start?.Customers);
        _multipliers = start?.Multipliers ?? new double[_market.Rules.Rows.Length];

        // The root starts from the incumbent's plan.
        _plan = start?.Plan
            ??
            [
                .. Layouts
                    .OpenColumns(incumbent.Layout)
                    .Select(column => new OpenColumn(_market.Columns.Of(column), 1)),
            ];
        for (var column = 0; column < Sizes.Length && !_market.Sizes.AllAreFixed; column++)
        {
            Sizes[column] = start?.Sizes[column] ?? SizeRanges.Guess(node.Sizes.RangeOf(column));
        }

        _round = 0;
        _hasPriced = false;
        Array.Clear(_keptUntil);
        Array.Clear(_isWorking);
        Array.ForEach(start?.Working ?? [], column => _isWorking[column] = true);
        KeepInUse();
    }

    public Round Improve(Node node, double cutoff)
    {
        if (_hasPriced)
        {
            RenewWorkingSet(node);
        }

        // A node can lie below the cutoff, which is only a guess while more plans are wanted than are known.
        var gap = Math.Max(0, node.Bound - cutoff);
        Fractional.Columns.Load(node, _customers.UsesWorkingSet ? _isWorking : null);
        Fractional.Load(_plan, Sizes, _multipliers);
        _customers.Load(node, Fractional, gap);
        for (var step = 0; step < _customers.StepsPerRound; step++)
        {
            _run.ThrowIfStopped();
            _customers.Step(Fractional);
            Fractional.Step();
        }

        _ownWork +=
            WorkPerColumn * (_customers.StepsPerRound * (Fractional.Count + _parameters.LeastSpare) + Sizes.Length);
        _plan = Fractional.Save();
        _multipliers = [.. Fractional.Multipliers];
        for (var slot = 0; slot < Fractional.Count; slot++)
        {
            Sizes[Fractional.Columns.Columns[slot]] = Fractional.Size[slot];
        }

        return new Round(Price(node, gap));
    }

    public OpenColumn[] Plan() => _plan;

    public SizeSplit? FindSizeSplit(Node node, OpenColumn[] plan) =>
        _market.Instance.Sizing == Sizing.PerLevel && Fractional.Columns.HasSizes
            ? SharedSizeSplit.Find(_market, (SizeRanges)node.Sizes, Fractional, Problem)
            : null;

    public Step Explain(Node node) => _customers.Explain(Problem);

    public IWarmStart Save()
    {
        float[] sizes = _market.Sizes.AllAreFixed ? [] : Array.ConvertAll(Sizes, size => (float)size);
        int[] working = [.. _customers.UsesWorkingSet ? Fractional.Columns.Columns : []];
        return new Start(_plan, [.. working.Union(BestSpare())], sizes, _multipliers, _customers.Save());
    }

    private double Price(Node node, double gap)
    {
        var stores = 1 + _plan.Sum(column => column.Open);
        var tolerance =
            _parameters.PricingTolerance * Math.Min(gap, _parameters.WidestGap * _market.TotalDemand) / stores;
        Problem.Begin(node, _multipliers);
        _hasPriced = true;
        return Problem.Minimise(_customers.Price(new Pricing(Problem, Fractional, Sizes, tolerance)));
    }

    private void RenewWorkingSet(Node node)
    {
        _round++;
        for (var column = 0; column < _isWorking.Length; column++)
        {
            _isWorking[column] = _round < _keptUntil[column];
        }

        KeepInUse();
        foreach (var column in BestSpare(node.Domain))
        {
            _isWorking[column] = true;
        }
    }

    private void KeepInUse()
    {
        foreach (var (column, _) in _plan)
        {
            _isWorking[column] = true;
            _keptUntil[column] = _round + _parameters.RoundsRemembered;
        }
    }

    // The free columns with the highest reduced profits, of those that are not in use.
    private IEnumerable<int> BestSpare(Domain? domain = null)
    {
        if (!_customers.UsesWorkingSet)
        {
            return [];
        }

        var live = Problem.Live;
        bool IsSpare(int column) => (domain is null || domain[column] == Decision.Free) && !Fractional.Uses(column);
        var inUse = _plan.Count(column => !live.IsOpen[live.SlotOf[column.Column]]);
        return Enumerable
            .Range(0, live.Count)
            .Where(slot => IsSpare(live.Columns[slot]))
            .OrderByDescending(slot => Problem.Reduced[slot])
            .Take(_parameters.LeastSpare + (int)(_parameters.SparePerOpen * inUse))
            .Select(slot => live.Columns[slot]);
    }

    private sealed record Start(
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
}
