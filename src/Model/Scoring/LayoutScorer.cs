using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Scoring;

/// <summary>Where the customers of a plan go, and what each facility is worth to it.</summary>
/// <param name="Patronage">By customer and service, at <c>customer * services + service</c>.</param>
/// <param name="RevenueLost">By site, the revenue lost by closing it alone.</param>
internal sealed record Choices(Patronage[] Patronage, double[] RevenueLost);

/// <summary>The three parts of a profit.</summary>
internal readonly record struct Money(double Revenue, double FixedCost, double AttractivenessCost);

/// <summary>Is told the sites that a row weighs, and the share of its demand that each takes.</summary>
internal delegate void Taking(int row, ReadOnlySpan<int> sites, ReadOnlySpan<Lanes> shares);

/// <summary>
/// Says who weighs which facility of a layout, and what that earns. Sizes are given by site. Reusable, on one thread.
/// </summary>
internal abstract class LayoutScorer : IPlanScorer
{
    /// <summary>The quickest scorer that knows all of a market's rules.</summary>
    /// <param name="market">The market.</param>
    /// <param name="shouldStop">Ends a long search for the best sizes early.</param>
    public static LayoutScorer For(Market market, Func<bool>? shouldStop = null) =>
        market.IsNearest ? new NearestScorer(market) : new HuffScorer(market, shouldStop);

    /// <summary>It knows of no reply.</summary>
    public abstract ScoredLayout Score(int[] layout, double floor = double.NegativeInfinity, double[]? start = null);

    /// <summary>Scores a layout. Sizes that are not given, or are NaN, are the best ones.</summary>
    public abstract Evaluation Evaluate(int[] layout, double[]? sizes);

    /// <summary>The layout then stays loaded.</summary>
    public abstract Choices Explain(int[] layout, double[] sizes);

    /// <summary>The loaded layout's profit at another shared attractiveness of each level.</summary>
    public abstract double ProfitAt(double[] attractiveness);

    /// <summary>Visits each row once. A long pass is shared among threads, each with a visitor of its own.</summary>
    /// <param name="layout">The layout.</param>
    /// <param name="sizes">By site.</param>
    /// <param name="sums">How many sums the visitors add to.</param>
    /// <param name="visitor">Makes a visitor that adds to the given ones.</param>
    public abstract double[] SumTakings(int[] layout, double[] sizes, int sums, Func<Lanes[], Taking> visitor);

    /// <summary>By row, the competitor's part of the demand that a layout does not win. The rest goes to neither chain.</summary>
    public abstract Lanes[] CompetitorParts(int[] layout);

    protected static Evaluation Describe(Market market, int[] layout, double[] sizes, double[] revenues, Money money)
    {
        FacilityOutcome Outcome(int site) =>
            new(
                market.Instance.Sites[site].Id,
                layout[site] + 1,
                revenues[site],
                market.Cost(site, layout[site], sizes[site])
            )
            {
                Attractiveness = sizes[site],
                Investment = market.Budget.Investment(site, layout[site], sizes[site]),
                Replaces = market.Instance.Sites[site].Replaces,
            };

        return new Evaluation(
            [.. Enumerable.Range(0, layout.Length).Where(site => layout[site] != Layouts.Closed).Select(Outcome)],
            [.. market.Sizes.ByLevel(layout, sizes)],
            money.Revenue,
            money.FixedCost,
            money.AttractivenessCost,
            market.TotalDemand > 0 ? money.Revenue / market.TotalDemand : 0
        )
        {
            Closed =
            [
                .. market
                    .Rules.Sites.Successions.Where(store => store.IsClosedIn(layout))
                    .Select(store => market.Instance.Sites[store.Store].Id),
            ],
            ClosingCost = market.Closing.Of(layout),
        };
    }
}
