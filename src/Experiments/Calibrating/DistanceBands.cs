using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>A store's mean share of a customer, among the pairs at about one distance.</summary>
/// <param name="Distance">Their mean distance.</param>
/// <param name="Observed">Null for a fit to sales.</param>
/// <param name="Predicted">After the fit.</param>
internal sealed record DistanceBand(double Distance, double? Observed, double Predicted);

/// <summary>Sorts the pairs of customer and store by distance, on a sample of the rows.</summary>
internal static class DistanceBands
{
    private const int Bands = 14;
    private const int MostPairsOfRowAndStore = 40_000;

    public static DistanceBand[] Of(StoreSet stores, RowModel model, VisitTable? visits)
    {
        var market = stores.Market;
        var seen = new Lanes[stores.Stores.Length];
        Lanes Weights(int row) => visits?.Spread(row, Estimator.All, seen) ?? market.Demand[row];
        int[] rows = [.. Enumerable.Range(0, market.Demand.Length).Where(row => Weights(row) != Lanes.Zero)];
        var stride = (int)(1 + (long)rows.Length * seen.Length / MostPairsOfRowAndStore);
        var pairs = new List<(double Distance, double Weight, double Observed, double Predicted)>();
        foreach (var row in rows.Where((_, n) => n % stride == 0))
        {
            var weights = Weights(row);
            model.MoveTo(row);
            for (var n = 0; n < model.Count; n++)
            {
                foreach (var lane in Simd.Each(model.Pulls(n) & Vector512.GreaterThan(weights, Lanes.Zero)))
                {
                    pairs.Add(
                        (
                            model.Distance(n)[lane],
                            weights[lane],
                            seen[model.Position(n)][lane],
                            weights[lane] * model.Part(n)[lane]
                        )
                    );
                }
            }
        }

        // Most of what is bought is bought nearby, so bands start narrow.
        return
        [
            .. from ranked in pairs.OrderBy(pair => pair.Distance).Index()
            group ranked.Item by (int)(Bands * Math.Cbrt((double)ranked.Index / pairs.Count)) into band
            let weight = band.Sum(pair => pair.Weight)
            select new DistanceBand(
                band.Average(pair => pair.Distance),
                visits is null ? null : band.Sum(pair => pair.Observed) / weight,
                band.Sum(pair => pair.Predicted) / weight
            ),
        ];
    }
}
