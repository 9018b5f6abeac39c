using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Bounds.Captures;

/// <summary>
/// Each demand's sites by distance, where the nearest store takes all. A demand lists only the sites that are nearer than the
/// competitor's stores of today. It is safe to share between threads.
/// </summary>
internal sealed class CaptureOrder
{
    public CaptureOrder(Market market)
    {
        (int Row, int Lane)[] places = [.. StepParts.Demands(market)];
        Demand = Array.ConvertAll(places, place => market.Demand[place.Row][place.Lane]);
        Sites = new int[places.Length][];
        Nearer = [.. Enumerable.Range(0, market.SiteCount).Select(_ => new int[places.Length])];
        NoFarther = [.. Nearer.Select(_ => new int[places.Length])];
        foreach (var (demand, (row, lane)) in places.Index())
        {
            var distances = Enumerable
                .Range(0, market.SiteCount)
                .Select(site =>
                    market.Pulls.Room(row, site)[lane] > 0
                        ? market.Sites.Distance(market.BlockOf(row), site)[lane]
                        : double.PositiveInfinity
                );
            Add(demand, [.. distances]);
        }
    }

    /// <summary>The amounts, in the order of a certificate.</summary>
    public double[] Demand { get; }

    /// <summary>By demand, the nearest first. An index here is a <i>rank</i>.</summary>
    public int[][] Sites { get; }

    /// <summary>By site and demand, how many listed sites are strictly nearer.</summary>
    public int[][] Nearer { get; }

    /// <summary>By site and demand, how many listed sites are at most as far. A store of ours at any of those beats a reply there.</summary>
    public int[][] NoFarther { get; }

    private void Add(int demand, double[] distances)
    {
        Sites[demand] =
        [
            .. Enumerable
                .Range(0, distances.Length)
                .Where(site => double.IsFinite(distances[site]))
                .OrderBy(site => distances[site]),
        ];
        var count = 0;
        foreach (
            var tied in Enumerable.Range(0, distances.Length).GroupBy(site => distances[site]).OrderBy(tied => tied.Key)
        )
        {
            var before = count;
            count += double.IsFinite(tied.Key) ? tied.Count() : 0;
            foreach (var site in tied)
            {
                Nearer[site][demand] = before;
                NoFarther[site][demand] = count;
            }
        }
    }
}
