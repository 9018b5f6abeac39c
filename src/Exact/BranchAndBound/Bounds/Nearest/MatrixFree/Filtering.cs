using System.Numerics;
using Cohilp.BranchAndBound.Lagrangian;
using Cohilp.Core.Markets;

namespace Cohilp.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// Filters a spread plan for rounding, after Lin and Vitter. Its most open columns tend to be neighbours, so each first gathers the shares
/// nearest to it, up to a whole facility.
/// </summary>
internal static class Filtering
{
    // A column looks no farther than to this many of its neighbours.
    private const int MostNeighbours = 24;

    // Smaller shares are too many to be worth a look, and add little.
    private const double LeastShare = 0.005;

    public static OpenColumn[] Of(Market market, Tiles tiles, OpenColumn[] plan) =>
        [
            .. plan.Where(column => column.Open > LeastShare)
                .OrderByDescending(column => column.Open)
                .GroupBy(column => market.Columns[column.Column].Level)
                .SelectMany(level => Gather(market, tiles, [.. level])),
        ];

    // For the columns of one level, the most open first.
    private static IEnumerable<OpenColumn> Gather(Market market, Tiles tiles, OpenColumn[] plan)
    {
        var places = Array.ConvertAll(plan, entry => tiles.Distances.Sites[market.Columns[entry.Column].Site]);
        var left = Array.ConvertAll(plan, entry => entry.Open);
        var isTaken = new bool[plan.Length];
        for (var leader = 0; leader < plan.Length; leader++)
        {
            if (isTaken[leader])
            {
                continue;
            }

            var gathered = 0.0;
            foreach (var other in Nearest(places, leader).TakeWhile(_ => gathered < 1))
            {
                var taken = Math.Min(left[other], 1 - gathered);
                gathered += taken;
                left[other] -= taken;
                isTaken[other] |= left[other] < plan[other].Open / 2;
            }

            yield return plan[leader] with
            {
                Open = gathered,
            };
        }
    }

    private static IEnumerable<int> Nearest(Vector3[] places, int from)
    {
        var nearest = new PriorityQueue<int, float>();
        var farthest = float.PositiveInfinity;
        for (var n = 0; n < places.Length; n++)
        {
            var distance = Vector3.DistanceSquared(places[n], places[from]);
            if (distance < farthest)
            {
                nearest.Enqueue(n, -distance);
                if (nearest.Count > MostNeighbours && nearest.TryDequeue(out _, out var dropped))
                {
                    farthest = -dropped;
                }
            }
        }

        return nearest.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element);
    }
}
