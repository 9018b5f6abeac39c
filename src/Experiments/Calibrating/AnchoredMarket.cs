using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Writes anchors into a market, and says what its user should know of them.</summary>
internal static class AnchoredMarket
{
    // Where all stores report their sales, those and the demand often differ by no more than rounding.
    private const double LeastNotedScale = 1e-3;

    /// <summary>Its customers weigh every store, as they did in the fit.</summary>
    public static InstanceParts Of(InstanceParts parts, StoreSet stores, double[] sales, Anchors anchors)
    {
        double? Anchored(StoreKey key) =>
            stores.NumberOf(key) is { } store && !double.IsNaN(sales[store])
                ? stores.Stores[store].Appeal * Math.Exp(anchors.Shifts[store])
                : null;

        Site OfSite(Site site, int index) =>
            site with
            {
                StatedAppeal = Anchored(new(true, index)) ?? site.StatedAppeal * anchors.UsualAppeal,
            };
        Competitor OfRival(Competitor rival, int index) =>
            rival with
            {
                Appeal = Anchored(new(false, index)) ?? rival.Appeal,
            };
        Customer OfCustomer(Customer customer) =>
            customer with
            {
                Demand = [.. customer.Demand.Select(demand => anchors.Scale * demand)],
                Choice = customer.Choice with { Ours = null, Theirs = null },
            };

        return parts with
        {
            Levels = [.. parts.Levels.Select(level => level with { Appeal = level.Appeal * anchors.UsualAppeal })],
            Sites = parts.Sites?.Select(OfSite).ToImmutableArray(),
            Competitors = [.. parts.Competitors.Select(OfRival)],
            Customers = [.. parts.Customers.Select(OfCustomer)],
            Choice = parts.Choice with { Ours = ChoiceRule.All, Theirs = ChoiceRule.All },
        };
    }

    /// <summary>Why some store cannot earn its sales; null if all do.</summary>
    public static string? Obstacle(StoreSet stores, double[] sales, Anchors anchors) =>
        anchors.Missed is { } store
            ? $"no appeals give every store its sales: {Wording.Quote(stores.Stores[store].Id)} gets {Wording.Amount(anchors.Revenues[store])} "
                + $"of its {Wording.Amount(sales[store])}. The customers that it can reach may not have the demand, so check its sales, "
                + "the demand around it and any --sales-scale, or leave it out of the sales"
            : null;

    public static IEnumerable<string> Doubts(Anchors anchors)
    {
        if (Math.Abs(anchors.Scale - 1) > LeastNotedScale)
        {
            yield return Invariant(
                $"All demand is multiplied by {anchors.Scale:G4}, so that the market is in the unit of the sales. "
            ) + "Give its costs in that unit, and for that period.";
        }

        if (Math.Max(anchors.UsualAppeal, 1 / anchors.UsualAppeal) > Misleading.ToleratedScale)
        {
            yield return Invariant(
                $"Our stores draw {anchors.UsualAppeal:G2} times as well as the model said, and new stores get that appeal. "
            ) + "If the sales are only in another unit than demand, or for another period, add --sales-scale.";
        }
    }
}
