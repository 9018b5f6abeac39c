using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Heuristics.Annealing;

/// <summary>
/// The five operators of section 4.2: add and drop at each level, and swap. Only allowed layouts come out.
/// </summary>
internal sealed class Neighbourhood(AnnealingContext context, ISiteChoice choice)
{
    private readonly Market _market = context.Run.Market;
    private readonly SwapMove _swap = new(context);

    /// <summary>Applies an operator drawn evenly from those that can act; null if none can.</summary>
    public Candidate? Move(int[] layout)
    {
        foreach (var drawn in context.Random.Permutation(2 * _market.Levels + 1))
        {
            var (kind, level) = Math.DivRem(drawn, _market.Levels);
            var moved = kind switch
            {
                0 => Change(layout, level, Layouts.Closed, level),
                1 => Change(layout, level, level, Layouts.Closed),
                _ => _swap.Apply(layout) is { } swapped ? context.Score(swapped) : null,
            };
            if (moved is not null)
            {
                return moved;
            }
        }

        return null;
    }

    private Candidate? Change(int[] layout, int level, int from, int to)
    {
        var activities = Activities.Of(_market.Rules, layout);
        bool IsAllowed(int site)
        {
            var column = _market.Columns.Of(site, level);
            var keepsRows =
                to == level
                    ? activities.AllowMove(column, Activities.None)
                    : activities.AllowMove(Activities.None, column);
            return layout[site] == from && _market.Rules.Allows(site, to) && keepsRows;
        }

        int[] sites = [.. Enumerable.Range(0, layout.Length).Where(IsAllowed)];
        return sites.Length == 0 ? null : choice.Choose(context, sites, site =>
            {
                int[] changed = [.. layout];
                changed[site] = to;
                return context.Score(changed);
            });
    }
}
