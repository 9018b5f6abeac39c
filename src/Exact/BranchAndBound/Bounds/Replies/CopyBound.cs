using Cohilp.Core.Markets;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Replies;

/// <summary>
/// The reply that opens at each of our sites. It needs as many stores as any plan has. Where the competitor has no
/// others and each chain's nearest is weighed, every customer then has a store of its no farther than ours.
/// </summary>
internal static class CopyBound
{
    /// <summary>A limit on every plan's profit; infinite where the argument does not hold.</summary>
    public static double Of(Market market)
    {
        var instance = market.Instance;
        var reaction = market.Game.Reaction;
        var isNearest = (instance.Rules & (ModelRules.SeveralOfOurs | ModelRules.SeveralOfTheirs)) == ModelRules.None;
        if (
            !isNearest
            || !instance.Competitors.IsEmpty
            || reaction.Stores < market.Rules.MostStores
            || reaction.Attractiveness == 0
        )
        {
            return double.PositiveInfinity;
        }

        var strongest = market
            .Rules.Sites.AllowedColumns.Select(column =>
                instance.Sites[column.Site].Appeal
                * market.Sizes.Strength(market.Sizes.Least(column.Site, column.Level))
            )
            .DefaultIfEmpty()
            .Max();
        var share = strongest / (strongest + market.Sizes.Strength(reaction.Attractiveness));
        double OfRow(Lanes demand, int row) =>
            Vector512.Sum(demand) * (market.Offers(reaction.Level - 1, market.ServiceOf(row)) ? share : 1);
        return Rounding.Up(market.Demand.Select(OfRow).Sum());
    }
}
