using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Scoring;

namespace Cohilp.Model.Runs;

/// <summary>A run on one market, as the tree and the search see it: its clock, its scorer and its best plan so far.</summary>
public class MarketRun : RunClock
{
    // Sizing a stopped run's plan and scoring it take about this long for each store and row, on a slow machine.
    private const double SecondsPerPull = 4e-8;

    // Less than this fits into the overrun that any run may have.
    private const double FreeSeconds = 0.1;

    private readonly Lock _keeping = new();

    internal MarketRun(Instance instance, SolveOptions? options, CancellationToken cancellation)
        : base(options, cancellation)
    {
        Market =
            Options.Prepared is { } prepared && (prepared.Stated == instance || prepared.Instance == instance)
                ? prepared
                : new Market(instance, Options.Threads);
        Scale = GapScale.OfDemand(Market.Instance.HasOutlook ? Market.Instance.TotalDemand : Market.TotalDemand);
        ReserveFor(Market.Rules.Today());
    }

    public Market Market { get; private set; }

    /// <summary>The best plan that was reported, in case the run cannot end as planned.</summary>
    protected ScoredLayout? Kept { get; private set; }

    /// <summary>A run on another market within this one, which takes one thread and reports to nobody.</summary>
    /// <param name="market">The other market.</param>
    /// <param name="timeLimit">Null for the time that this run has left.</param>
    public MarketRun Within(Market market, TimeSpan? timeLimit = null) =>
        new(
            market.Instance,
            new SolveOptions
            {
                Threads = 1,
                TimeLimit = timeLimit ?? TimeLeft,
                Prepared = market,
            },
            Cancellation
        );

    /// <summary>Goes on with another mixture of the futures, under the objective of the worst. No score changes.</summary>
    public void Mix(double[] weights) => Market = Market.Mixing(weights);

    /// <summary>This one knows of no reply. A solver's run puts the evaluator in its place.</summary>
    public virtual IPlanScorer CreateScorer() => new LayoutScorer(Market, () => IsOverdue);

    public void Report(ScoredLayout plan)
    {
        lock (_keeping)
        {
            if (plan.Profit > (Kept?.Profit ?? double.NegativeInfinity))
            {
                Kept = plan;
                ReserveFor(plan.Layout);
            }
        }

        Report(plan.Profit, null, plan.FoundBy, () =>
            new Plan(Layouts.OpenColumns(plan.Layout).Select(store => Facility.At(Market, store)))
        );
    }

    /// <summary>
    /// Keeps back the time to score a plan of this size. Under the nearest rule a row looks at only a few stores, and
    /// that is always quick.
    /// </summary>
    public void ReserveFor(int[] layout)
    {
        var stores = Market.IsNearest ? 0 : Layouts.Stores(layout);
        Reserved = Math.Max(Reserved, SecondsPerPull * stores * Market.Demand.Length - FreeSeconds);
    }
}
