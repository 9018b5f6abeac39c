using Cohilp.BranchAndBound.Certificates;
using Cohilp.BranchAndBound.Lagrangian;
using Cohilp.BranchAndBound.Nodes;
using Cohilp.BranchAndBound.Parameters;
using Cohilp.Core.Markets;
using Cohilp.Core.Runs;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Replies;

/// <summary>
/// A mixture of replies, where customers weigh one store of ours. Against every reply, a store's share v rises with its
/// pull. So for any <i>critical pull</i> t, a customer gives at most v(t), plus v(w) - v(t) for each open column whose pull
/// w is above t. One critical pull serves all replies, and the bound is linear in their weights. One for each thread.
/// </summary>
internal sealed class MixtureDual(MarketRun run, RelativePulls pulls, Reply first, MixtureParameters parameters)
    : ICustomerDual
{
    // As a share of all demand. It limits the weights' step where all replies hurt alike.
    private const double LeastUnrest = 1e-4;

    // Until they are counted, this share of the working columns is taken to lie above each critical pull.
    private const double FirstCrowding = 0.25;

    private readonly Market _market = run.Market;
    private readonly CriticalPulls _critical = new(run.Market.Demand.Length);
    private readonly ReplyMixture _mixture = new(run.Market, pulls, parameters);
    private readonly List<(Lanes[] Pull, double Open)> _inUse = [];
    private readonly int[] _near = new int[run.Market.Demand.Length];
    private double _balance;
    private long _work;

    public long Work => _work + _critical.Work + _mixture.Work;

    public int StepsPerRound { get; private set; }

    public NodeParameters Parameters => parameters.Nodes;

    public bool UsesWorkingSet => true;

    private List<MixedReply> Members => _mixture.Members;

    private double DemandScale => _market.TotalDemand > 0 ? _market.TotalDemand : 1;

    public void Begin(IWarmStart? start)
    {
        var saved = start as Saved;
        _critical.Begin(saved?.CriticalPulls);
        _mixture.Begin(saved?.Members ?? [(first.Sites, pulls.Others(first), 1)]);
    }

    public void Load(Node node, FractionalPlan plan, double gap)
    {
        var balance = parameters.BalanceAtFullGap / Math.Sqrt(gap / DemandScale);
        _balance = Math.Clamp(balance, parameters.Balance.Least, parameters.Balance.Most);
        _critical.Load(Members, FirstCrowding * plan.Count);
        StepsPerRound = (int)
            Math.Clamp(
                parameters.StepsPerPricing * _market.Columns.Count / (1 + plan.Count),
                parameters.Steps.Least,
                parameters.Steps.Most
            );
    }

    public void Step(FractionalPlan plan)
    {
        ListInUse(plan);
        _critical.Move(_inUse, _balance);
        Members.ForEach(Assess);
        Array.Clear(_critical.Crowding);

        // How far the replies disagree about the columns in use, which limits the step of their weights.
        var unrest = LeastUnrest * DemandScale;
        Span<double> earned = stackalloc double[Members.Count];
        for (var slot = 0; slot < plan.Count; slot++)
        {
            var isInUse = plan.Open[slot] > 0;
            var pull = pulls.Ours[plan.Columns.Columns[slot]];
            var near = RowsAboveCritical(pull, out var demand);
            plan.Revenue[slot] = Earnings(pull, near, earned, ofAll: isInUse);
            plan.Weight[slot] = Math.Max(demand, DemandScale / _near.Length) / _balance;
            for (var k = 0; k < earned.Length && isInUse; k++)
            {
                var difference = earned[k] - plan.Revenue[slot];
                Members[k].Value += plan.Open[slot] * earned[k];
                unrest += difference * difference / plan.Weight[slot];
            }
        }

        _mixture.MoveWeights(parameters.Pace / unrest);
    }

    public double Price(Pricing pricing)
    {
        _mixture.Normalise();
        Members.ForEach(Assess);
        var constant = Members.Sum(member => member.Weight * member.Value);
        Span<double> earned = stackalloc double[Members.Count];
        var live = pricing.Problem.Live;
        for (var slot = 0; slot < live.Count; slot++)
        {
            run.ThrowIfStopped(slot);
            var pull = pulls.Ours[live.Columns[slot]];
            var near = RowsAboveCritical(pull, out var demand);
            pricing.Problem.Revenue[slot] = Earnings(pull, near, earned, ofAll: false) + Rounding.Margin * demand;
        }

        ListInUse(pricing.Plan);
        _mixture.Renew(_inUse, _critical.Values);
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
            step.NotNegative(
                _market.Demand[row][lane] * mixed.Sum(member => member.Weight * member.AtCritical[row][lane])
            );
        }

        return step;
    }

    public IWarmStart Save() =>
        new Saved([.. _critical.Values], [.. Members.Select(member => (member.Sites, member.Others, member.Weight))]);

    private void ListInUse(FractionalPlan plan)
    {
        _inUse.Clear();
        for (var slot = 0; slot < plan.Count; slot++)
        {
            if (plan.Open[slot] > 0)
            {
                _inUse.Add((pulls.Ours[plan.Columns.Columns[slot]], plan.Open[slot]));
            }
        }
    }

    // Sets a member's value to what the customers give at their critical pulls.
    private void Assess(MixedReply member)
    {
        var value = Lanes.Zero;
        for (var row = 0; row < _near.Length; row++)
        {
            member.AtCritical[row] = CriticalPulls.Share(_critical.Values[row], member.Others[row]);
            value += _market.Demand[row] * member.AtCritical[row];
        }

        member.Value = Vector512.Sum(value);
        _work += _near.Length;
    }

    // Also counts the column in each row's crowding.
    private ReadOnlySpan<int> RowsAboveCritical(Lanes[] pull, out double demand)
    {
        var critical = _critical.Values;
        var crowding = _critical.Crowding;
        var demands = _market.Demand;
        var count = 0;
        var total = Lanes.Zero;
        for (var row = 0; row < pull.Length; row++)
        {
            var isAbove = Vector512.GreaterThan(pull[row], critical[row]);
            if (Simd.Any(isAbove))
            {
                total += demands[row] & isAbove;
                crowding[row] += Lanes.One & isAbove;
                _near[count] = row;
                count++;
            }
        }

        demand = Vector512.Sum(total);
        _work += pull.Length / 2;
        return _near.AsSpan(0, count);
    }

    // Against each member that has weight, or against all. Returns the weighted sum.
    private double Earnings(Lanes[] pull, ReadOnlySpan<int> rows, Span<double> earned, bool ofAll)
    {
        var demand = _market.Demand;
        var critical = _critical.Values;
        var mixed = 0.0;
        for (var k = 0; k < earned.Length; k++)
        {
            var member = Members[k];
            var counted = ofAll || member.Weight > 0 ? rows : [];
            var sum = Lanes.Zero;
            foreach (var row in counted)
            {
                var gain = CriticalPulls.Share(pull[row], member.Others[row]) - member.AtCritical[row];
                sum += (demand[row] * gain) & Vector512.GreaterThan(pull[row], critical[row]);
            }

            earned[k] = Vector512.Sum(sum);
            mixed += member.Weight * earned[k];
            _work += counted.Length;
        }

        return mixed;
    }

    private sealed record Saved(Lanes[] CriticalPulls, (int[] Sites, Lanes[] Others, double Weight)[] Members)
        : IWarmStart
    {
        // The critical pulls and a few members. The other members are shared with the parent.
        private const int ArraysOfItsOwn = 4;

        public long Bytes => (long)ArraysOfItsOwn * CriticalPulls.Length * Vector512<byte>.Count;
    }
}
