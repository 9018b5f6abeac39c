using Cohilp.Model.Markets;

namespace Cohilp.Model.Moves;

/// <summary>The attractiveness at which the first facility of a level is judged.</summary>
internal static class UnusedLevels
{
    /// <summary>
    /// Moves each between its neighbours. Otherwise opening one could look like a gain that pooling then takes back.
    /// </summary>
    public static void KeepInOrder(Span<double> attractiveness, Market market, Func<int, bool> isUnused)
    {
        for (var level = 1; level < market.Levels; level++)
        {
            if (isUnused(level))
            {
                var lifted = Math.Max(attractiveness[level], attractiveness[level - 1]);
                attractiveness[level] = Math.Min(lifted, market.Sizes.MostOf(level));
            }
        }

        for (var level = market.Levels - 2; level >= 0; level--)
        {
            if (isUnused(level))
            {
                attractiveness[level] = Math.Min(attractiveness[level], attractiveness[level + 1]);
            }
        }
    }
}
