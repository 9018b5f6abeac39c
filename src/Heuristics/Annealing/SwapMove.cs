using Cohilp.Model.Constraints;

namespace Cohilp.Heuristics.Annealing;

/// <summary>The three steps of section 4.4.3. In each, two random sites in different states trade them.</summary>
internal sealed class SwapMove(AnnealingContext context)
{
    public static readonly (int First, int Second) MoveLower = (0, Layouts.Closed);
    public static readonly (int First, int Second) MoveUpper = (1, Layouts.Closed);
    public static readonly (int First, int Second) ExchangeLevels = (0, 1);

    private static readonly (int First, int Second)[] Steps = [MoveLower, MoveUpper, ExchangeLevels];

    /// <summary>Null where the rules allow no step.</summary>
    public int[]? Apply(int[] layout)
    {
        int[] swapped = [.. layout];
        if (context.Settings.SingleStepSwap)
        {
            var order = context.Random.Permutation(Steps.Length);
            return order.Any(step => Take(Steps[step], swapped)) ? swapped : null;
        }

        var moved = false;
        foreach (var step in Steps)
        {
            moved |= Take(step, swapped);
        }

        return moved ? swapped : null;
    }

    /// <summary>Changes the layout by one step. False where the rules leave no pair of sites, or forbid the one drawn.</summary>
    public bool Take((int First, int Second) states, int[] layout)
    {
        var first = Draw(layout, states.First, states.Second);
        var second = Draw(layout, states.Second, states.First);
        if (first < 0 || second < 0)
        {
            return false;
        }

        layout[first] = states.Second;
        layout[second] = states.First;
        if (context.Run.Market.Rules.Allows(layout))
        {
            return true;
        }

        layout[first] = states.First;
        layout[second] = states.Second;
        return false;
    }

    private int Draw(int[] layout, int state, int next)
    {
        var rules = context.Run.Market.Rules;
        int[] sites =
        [
            .. Enumerable.Range(0, layout.Length).Where(site => layout[site] == state && rules.Allows(site, next)),
        ];
        return sites.Length == 0 ? -1 : sites[context.Random.Next(sites.Length)];
    }
}
