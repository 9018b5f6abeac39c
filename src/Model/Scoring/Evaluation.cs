using System.ComponentModel;

namespace Cohilp.Model;

/// <summary>What one open facility earns and costs. Under a horizon these are present values of all years.</summary>
/// <param name="Site">The site's id.</param>
/// <param name="Level">The level, counted from 1.</param>
/// <param name="Revenue">The demand that it wins.</param>
/// <param name="Cost">Its fixed cost and its attractiveness cost together. Under a horizon it includes the investment.</param>
public sealed record FacilityOutcome(string Site, int Level, double Revenue, double Cost)
{
    /// <summary>Its attractiveness, whether shared, stated by its site or chosen for it.</summary>
    public double Attractiveness { get; init; }

    /// <summary>What it takes from the budget; 0 for a site that is open already.</summary>
    public double Investment { get; init; }

    /// <summary>The id of the store of today that it replaces, or null.</summary>
    public string? Replaces { get; init; }

    /// <summary>The name of its design, or null if it takes none.</summary>
    public string? Design { get; init; }

    /// <summary>The year in which it opens. It is null for a store of today, and without a horizon.</summary>
    public int? Opens { get; init; }

    /// <summary>The store as a plan names it, without its attractiveness.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Facility ToFacility() => new(Site, Level) { Design = Design, Opens = Opens };
}

/// <summary>The competitor's reply to a plan.</summary>
/// <param name="Sites">The ids of the sites at which it opens.</param>
/// <param name="IsProvedWorst">False where a limit cut that proof short.</param>
/// <param name="GuaranteedProfit">
/// What the plan earns against every reply: its profit, if this one is proved worst.
/// </param>
/// <param name="Before">The plan's score if the competitor stood still. Null in a result that was stored.</param>
public sealed record ReplyOutcome(
    ImmutableArray<string> Sites,
    bool IsProvedWorst,
    double GuaranteedProfit,
    Evaluation? Before
);

/// <summary>
/// A plan's score. Only an evaluator makes one. With futures its amounts are their mean, or else those of the
/// <see cref="WorstFuture"/>. Under a horizon they are present values of all years.
/// </summary>
public sealed class Evaluation
{
    /// <summary>Makes a score from its parts, as they were worked out or stored.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Evaluation(
        ImmutableArray<FacilityOutcome> facilities,
        ImmutableArray<double?> attractiveness,
        double revenue,
        double fixedCost,
        double attractivenessCost,
        double marketShare
    )
    {
        Facilities = facilities;
        Attractiveness = attractiveness;
        Revenue = revenue;
        FixedCost = fixedCost;
        AttractivenessCost = attractivenessCost;
        MarketShare = marketShare;
    }

    /// <summary>The open facilities, in the order of the instance's sites.</summary>
    public ImmutableArray<FacilityOutcome> Facilities { get; }

    /// <summary>The attractiveness that each level's facilities share; null where none does.</summary>
    public ImmutableArray<double?> Attractiveness { get; }

    /// <summary>The demand won.</summary>
    public double Revenue { get; }

    /// <summary>Revenue as a fraction of all demand.</summary>
    public double MarketShare { get; }

    /// <summary>The fixed costs of all facilities.</summary>
    public double FixedCost { get; }

    /// <summary>The attractiveness costs of all facilities.</summary>
    public double AttractivenessCost { get; }

    /// <summary>The ids of today's stores that close without a replacement.</summary>
    public ImmutableArray<string> Closed { get; init; } = [];

    /// <summary>What closing them costs.</summary>
    public double ClosingCost { get; init; }

    /// <summary>The part of revenue that we keep.</summary>
    public double Margin { get; init; } = 1;

    /// <summary>Under a horizon, the present value of the investment, which is then a cost. Otherwise it is 0.</summary>
    public double InvestmentCost { get; init; }

    /// <summary>Under the objective of the worst future: the name of that future.</summary>
    public string? WorstFuture { get; init; }

    /// <summary>What we keep of the revenue, less all costs.</summary>
    public double Profit => Margin * Revenue - FixedCost - AttractivenessCost - ClosingCost - InvestmentCost;

    /// <summary>Where the competitor replies: the reply that every figure here is after.</summary>
    public ReplyOutcome? Reply { get; private init; }

    /// <summary>
    /// Whether a limit stopped the search for the best attractiveness. The figures are exact for the values shown.
    /// </summary>
    public bool SizingWasCutShort { get; internal init; }

    /// <summary>The most by which a reply that counts as the worst could fall short of it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double ReplySlack { get; private init; }

    /// <summary>Revenue and costs together, with which the rounding of the profit grows.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double Turnover => Margin * Revenue + FixedCost + AttractivenessCost + ClosingCost + InvestmentCost;

    /// <summary>What a result may report as its profit.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double SureProfit => Reply?.GuaranteedProfit ?? Profit;

    /// <summary>What the new stores take from the budget. Only under a horizon is it part of profit.</summary>
    public double Investment => Facilities.Sum(facility => facility.Investment);

    /// <summary>The plan that was scored, with its attractiveness.</summary>
    public Plan Plan => new(Facilities.Select(AsPlanned), Attractiveness);

    /// <summary>The number of facilities at a level, counted from 1.</summary>
    public int Count(int level) => Facilities.Count(facility => facility.Level == level);

    /// <summary>This score with the reply that it holds after.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Evaluation With(ReplyOutcome reply, double slack = 0) =>
        new(Facilities, Attractiveness, Revenue, FixedCost, AttractivenessCost, MarketShare)
        {
            Margin = Margin,
            Closed = Closed,
            ClosingCost = ClosingCost,
            Reply = reply,
            ReplySlack = slack,
        };

    // A shared value stands once, in the list by level.
    private Facility AsPlanned(FacilityOutcome facility) =>
        facility.ToFacility() with
        {
            Attractiveness = Attractiveness[facility.Level - 1] is null ? facility.Attractiveness : null,
        };
}
