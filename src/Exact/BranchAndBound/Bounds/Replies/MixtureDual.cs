using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Replies;

/// <summary>
/// Fits a mixture of replies and the customers' multipliers to the fractional plan, and prices them. The bound is linear in
/// the replies' weights. One for each thread.
/// </summary>
internal sealed class MixtureDual : ICustomerDual
{
    // As a share of all demand. It limits the weights' step where all replies hurt alike.
    private const double LeastUnrest = 1e-4;

    private readonly MarketRun _run;
    private readonly Market _market;
    private readonly MixtureParameters _parameters;
    private readonly (int[] Sites, Lanes[] Others, double Weight) _first;
    private readonly ReplyMixture _mixture;
    private readonly MixtureRows _rows;
    private readonly MixturePricing _pricing;
    private readonly TangentTable _tangents;
    private readonly MixtureTable _table;
    private int _steps;

    public MixtureDual(MarketRun run, RelativePulls pulls, Reply first, MixtureParameters parameters)
    {
        _run = run;
        _market = run.Market;
        _parameters = parameters;
        _first = (first.Sites, pulls.Others(first), 1);
        _rows = new MixtureRows(_market, pulls);
        _mixture = new ReplyMixture(_market, pulls, parameters);
        _pricing = new MixturePricing(_market, _rows);
        _tangents = new TangentTable(_market, parameters.Tangents);
        _table = new MixtureTable(_market, _tangents);
    }

    public long Work => _mixture.Work + _pricing.Work + _tangents.Work + _table.Work;

    public NodeParameters Parameters => _parameters.Nodes;

    public WorkingSetParameters? WorkingSet => _parameters.WorkingSet;

    private List<MixedReply> Members => _mixture.Members;

    private double DemandScale => _market.TotalDemand > 0 ? _market.TotalDemand : 1;

    public void Begin(IWarmStart? start)
    {
        var saved = start as Saved;
        Array.Clear(_rows.Critical);
        Array.Clear(_rows.Total);
        saved?.Critical.CopyTo(_rows.Critical, 0);
        saved?.Total.CopyTo(_rows.Total, 0);
        _mixture.Begin(saved?.Members ?? [_first]);
    }

    public void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff)
    {
        _steps = (int)
            Math.Clamp(
                _parameters.StepsPerPricing * _market.Columns.Count / (1 + plan.Count),
                _parameters.Steps.Least,
                _parameters.Steps.Most
            );

        _rows.Load(node, Members);
        Lanes Touch(int row) => _rows.Point[row] / (_rows.Point[row] + _rows.Granted[row] + _rows.Typical[row]);

        _tangents.Narrow(row => Vector512.MinNative(Touch(row), Simd.All(1 - 1e-7)), _tangents.Touch);
        _tangents.Narrow(
            row => Vector512.MinNative(_rows.Critical[row] / _rows.Typical[row], Simd.All(1e6)),
            _tangents.Critical
        );
        _tangents.Load(_rows, plan);
        _table.Load(_rows, Members);
    }

    public bool Takes(int step) => step < _steps;

    public void Step(FractionalPlan plan)
    {
        _table.Step(plan);
        _mixture.MoveWeights(_parameters.Pace / (_table.Unrest + LeastUnrest * DemandScale));
    }

    public double Price(Pricing pricing)
    {
        TakeMultipliers();
        _mixture.Normalise();
        var constant = _pricing.Begin(Members);
        var live = pricing.Problem.Live;
        for (var slot = 0; slot < live.Count; slot++)
        {
            _run.ThrowIfStopped(slot);
            pricing.Problem.Revenue[slot] = _pricing.Revenue(live.Columns[slot]);
        }

        _mixture.Renew(pricing.Plan, _rows);
        return constant;
    }

    // A renewal since the pricing has changed only the members without weight.
    public Step Explain(ColumnProblem problem)
    {
        var mixed = Members.FindAll(member => member.Weight > 0);
        var step = problem.Explain(StepKind.Mixture).Whole(mixed.Count);
        mixed.ForEach(member => step.List(member.Sites).NotNegative(member.Weight));
        foreach (var (row, lane) in StepParts.Demands(_market))
        {
            step.NotNegative(_market.Demand[row][lane] * _pricing.Intercept[row][lane]);
        }

        return step;
    }

    public IWarmStart Save() =>
        new Saved(
            [.. _rows.Critical],
            [.. _rows.Total],
            [.. Members.Select(member => (member.Sites, member.Others, member.Weight))]
        );

    // Whatever the steps have made of a multiplier, only a finite one that is not negative is used.
    private static Lanes Sound(Lanes value) =>
        value & Vector512.GreaterThan(value, Lanes.Zero) & Vector512.LessThan(value, Simd.All(1e20));

    private void TakeMultipliers()
    {
        for (var row = 0; row < _rows.Critical.Length; row++)
        {
            _rows.Critical[row] = Sound(TangentTable.Widened(_tangents.Critical, row)) * _rows.Typical[row];
        }

        _rows.TakeOut();
        for (var row = 0; row < _rows.Total.Length; row++)
        {
            var touch = TangentTable.Widened(_tangents.Touch, row);
            _rows.Total[row] =
                _rows.Granted[row] + Sound(touch / (Lanes.One - touch)) * (_rows.Granted[row] + _rows.Typical[row]);
        }

        _rows.TakeOut();
    }

    private sealed record Saved(Lanes[] Critical, Lanes[] Total, (int[] Sites, Lanes[] Others, double Weight)[] Members)
        : IWarmStart
    {
        // The multipliers and a few members. The other members are shared with the parent.
        private const int ArraysOfItsOwn = 5;

        public long Bytes => (long)ArraysOfItsOwn * Critical.Length * Vector512<byte>.Count;
    }
}
