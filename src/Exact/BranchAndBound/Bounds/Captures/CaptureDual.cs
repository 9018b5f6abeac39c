using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Captures;

/// <summary>
/// Fits a mixture of strategies and each demand's multiplier to the fractional plan, and prices them. A site's <i>chance</i> with
/// a demand is the weight of the strategies against which it wins that. There is one for each thread.
/// </summary>
internal sealed class CaptureDual(Market market, CaptureOrder order, CaptureParameters parameters) : ICustomerDual
{
    private readonly StrategyMixture _mixture = new(order, market.Game.Reaction.Stores, parameters);
    private readonly double[] _open = new double[market.SiteCount];
    private readonly double[] _revenue = new double[market.SiteCount];
    private readonly double[] _multipliers = new double[order.Demand.Length];
    private readonly double[] _meanMultipliers = new double[order.Demand.Length];
    private readonly double[] _assigned = new double[order.Demand.Length];

    // By demand and count, how far that many of its nearest sites are open in all.
    private readonly double[][] _opened = Array.ConvertAll(order.Sites, sites => new double[sites.Length + 1]);

    // By demand and rank. The last is always 0.
    private readonly double[][] _chances = Array.ConvertAll(order.Sites, sites => new double[sites.Length + 1]);
    private int _steps;
    private long _work;

    public long Work => _work + _mixture.Work;

    public NodeParameters Parameters => parameters.Nodes;

    public WorkingSetParameters? WorkingSet => null;

    public void Begin(IWarmStart? start)
    {
        var saved = start as Start;
        Array.Clear(_multipliers);
        saved?.Multipliers.CopyTo(_multipliers, 0);
        _mixture.Begin(saved?.Members ?? []);
    }

    public void Load(Node node, FractionalPlan plan, ColumnProblem problem, double cutoff)
    {
        _steps = 0;
        Array.Clear(_meanMultipliers);
        _mixture.BeginRound();
        Array.Fill(plan.Weight, parameters.PlanInertia * market.TotalDemand / (1 + market.Game.Reaction.Stores));
    }

    public bool Takes(int step) => step < parameters.StepsPerRound;

    public void Step(FractionalPlan plan)
    {
        Array.Clear(_open);
        foreach (var slot in plan.Support)
        {
            _open[plan.Columns.Site[slot]] = plan.Open[slot];
        }

        AddUpOpenings();
        if (_steps % parameters.StepsPerSearch == 0)
        {
            _mixture.Search(_opened);
            _mixture.FillChances(_chances, mean: false);
        }

        _steps++;
        for (var demand = 0; demand < _multipliers.Length; demand++)
        {
            MoveMultiplier(demand);
            _meanMultipliers[demand] += (_multipliers[demand] - _meanMultipliers[demand]) * 2 / (_steps + 1);
        }

        _mixture.Step(
            _opened,
            _assigned,
            market.TotalDemand > 0 ? parameters.WeightStep / market.TotalDemand : 0,
            shareOfMean: 2.0 / (_steps + 1)
        );
        _mixture.FillChances(_chances, mean: false);
        Collect(_multipliers, plan.Columns, plan.Revenue);
    }

    /// <summary>It prices the round's mean multipliers, which swing less than the last ones.</summary>
    public double Price(Pricing pricing)
    {
        _mixture.FillChances(_chances, mean: true);
        return Collect(_meanMultipliers, pricing.Problem.Live, pricing.Problem.Revenue);
    }

    public Step Explain(ColumnProblem problem)
    {
        var mixed = _mixture.Members.FindAll(member => member.MeanWeight > 0);
        var step = problem.Explain(StepKind.Captures).Whole(mixed.Count);
        mixed.ForEach(member =>
            step.List(member.Strategy.Sites).List(member.Strategy.Seconds).NotNegative(member.MeanWeight)
        );
        Array.ForEach(_meanMultipliers, multiplier => step.NotNegative(multiplier));
        return step;
    }

    public IWarmStart Save() =>
        new Start(
            [.. _meanMultipliers],
            [
                .. _mixture
                    .Members.Where(member => member.MeanWeight > 0)
                    .Select(member => (member.Strategy, member.MeanWeight)),
            ]
        );

    private void AddUpOpenings()
    {
        for (var demand = 0; demand < _opened.Length; demand++)
        {
            var (sites, opened) = (order.Sites[demand], _opened[demand]);
            var sum = 0.0;
            var rank = 0;
            for (; rank < sites.Length && sum < parameters.MostAssigned; rank++)
            {
                sum += _open[sites[rank]];
                opened[rank + 1] = sum;
            }

            opened.AsSpan(rank).Fill(sum);
            _work += rank;
        }
    }

    // The proximal step: the multiplier rises by the step times how far the sites above it are open, less 1.
    private void MoveMultiplier(int demand)
    {
        var (chances, opened) = (_chances[demand], _opened[demand]);
        var before = _multipliers[demand];
        double Target(int count) => before + parameters.MultiplierStep * (opened[count] - 1);

        var above = 0;
        while (above < chances.Length - 1 && chances[above] > Math.Max(0, Target(above + 1)))
        {
            above++;
        }

        var after = Math.Max(Math.Max(Target(above), chances[above]), 0);
        _multipliers[demand] = after;
        _assigned[demand] = after > 0 ? 1 + (after - before) / parameters.MultiplierStep : parameters.MostAssigned;
        _work += above;
    }

    // Credits each live column with its chances above the multipliers, and returns the sum of those.
    private double Collect(double[] multipliers, ColumnSet live, double[] revenues)
    {
        Array.Clear(_revenue);
        var paid = 0.0;
        for (var demand = 0; demand < multipliers.Length; demand++)
        {
            var (sites, chances, amount, multiplier) = (
                order.Sites[demand],
                _chances[demand],
                order.Demand[demand],
                multipliers[demand]
            );
            paid += amount * multiplier;
            for (var rank = 0; chances[rank] > multiplier; rank++)
            {
                _revenue[sites[rank]] += amount * (chances[rank] - multiplier);
            }
        }

        for (var slot = 0; slot < live.Count; slot++)
        {
            revenues[slot] = _revenue[live.Site[slot]];
        }

        return paid + Rounding.Margin * market.TotalDemand;
    }

    private sealed record Start(double[] Multipliers, (Strategy Strategy, double Weight)[] Members) : IWarmStart
    {
        // A few of its strategies are its own, and the others are shared with its parent.
        private const int StrategiesOfItsOwn = 8;

        public long Bytes => (sizeof(double) + StrategiesOfItsOwn * sizeof(int)) * (long)Multipliers.Length;
    }
}
