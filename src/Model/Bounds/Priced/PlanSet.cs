using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds.Priced;

/// <summary>Where a node's multipliers start. Shared with relatives, and never changed.</summary>
/// <param name="Working">The columns that were worked with.</param>
/// <param name="Open">How far each of those was open.</param>
/// <param name="Sizes">By column, its last size; empty if all are fixed.</param>
/// <param name="Limits">The prices of the limits.</param>
/// <param name="Customers">The customers' multipliers.</param>
internal sealed record WarmStart(
    int[] Working,
    float[] Open,
    float[] Sizes,
    LimitPrices Limits,
    ICustomerPrices Customers
)
{
    public long Bytes => (2 * Working.Length + Sizes.Length) * sizeof(float) + Customers.Bytes;
}

/// <summary>A node under any rule of choice: decided columns, count limits, and a range for each size.</summary>
internal sealed class PlanSet(Market market, SizeRanges sizes, Decision[] columns, int[] least, int[] most)
    : ColumnNode(columns, least, most)
{
    public SizeRanges Sizes => sizes;

    public int Depth { get; private init; }

    public WarmStart? Start { get; set; }

    /// <summary>The decision that made it, until its gain has been reported.</summary>
    public Branch? Origin { get; set; }

    // A start is shared by two children.
    public override long Bytes => base.Bytes + (Start?.Bytes ?? 0) / 2;

    public static PlanSet Root(Market market) =>
        new(market, new SizeRanges(market), RootDecisions(market), [.. market.Rules.MinOpen], [.. market.Rules.MaxOpen])
        {
            Bound = Rounding.Up(market.TotalDemand),
        };

    public override bool Holds(Audit plan)
    {
        bool HasItsSize(int site)
        {
            var (low, high) = sizes[market.Columns.Of(site, plan.Layout[site])];
            return plan.Sizes[site] >= low && plan.Sizes[site] <= high;
        }

        return base.Holds(plan)
            && Enumerable.Range(0, market.SiteCount).Where(site => plan.Layout[site] != Market.Closed).All(HasItsSize);
    }

    public PlanSet Child(SizeRanges? part = null) =>
        new(market, part ?? sizes, [.. Columns], [.. Least], [.. Most])
        {
            Bound = Bound,
            Start = Start,
            Depth = Depth + 1,
        };

    public PlanSet Child(Branch branch)
    {
        var child = Child();
        child.Columns[branch.Column] = branch.Opens ? Decision.Open : Decision.Closed;
        child.Origin = branch;
        return child;
    }

    /// <summary>Draws the consequences of every limit. False if no plan is left.</summary>
    public bool Settle(out int freeColumns)
    {
        var limits = market.NewStores;
        var stores = 0;
        var investment = 0.0;
        for (var column = 0; column < Columns.Length; column++)
        {
            if (Columns[column] == Decision.Open && limits.IsNew(market.Columns[column].Site))
            {
                stores++;
                investment += LeastInvestment(column);
            }
        }

        var isPossible = Allows(stores, investment);
        for (var column = 0; column < Columns.Length; column++)
        {
            var hasSize =
                Columns[column] != Decision.Closed
                && (market.Sizes.AllAreFixed || sizes[column].Low <= sizes[column].High);
            isPossible &= hasSize || Columns[column] != Decision.Open;
            if (
                Columns[column] == Decision.Free
                && !(hasSize && Allows(stores + 1, investment + LeastInvestment(column)))
            )
            {
                Columns[column] = Decision.Closed;
            }
        }

        return Propagate(out freeColumns) && isPossible;
    }

    // A shade more lenient than the rules, which add up in another order. They have the last word on a plan.
    private bool Allows(int stores, double investment) =>
        market.NewStores.Allows(stores, investment * (1 - Rounding.Margin));

    private double LeastInvestment(int column)
    {
        var (site, level) = market.Columns[column];
        return market.NewStores.HasBudget ? market.NewStores.Investment(site, level, sizes[column].Low) : 0;
    }
}
