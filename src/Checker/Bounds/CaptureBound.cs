using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// A mixture of strategies, where the nearest store takes all. A strategy opens at each of its sites, or at that site's second
/// one if we have taken it. An offer's chance is the weight of the strategies that it could survive as our nearest store. A demand
/// then gives at most its multiplier, plus each open offer's chance beyond that.
/// </summary>
internal sealed class CaptureBound(Market market, Node node, ColumnProblem problem)
{
    private const int MostStrategies = 1000;

    public static string? FindUncovered(Instance instance) =>
        instance.Reaction is null ? "the competitor does not reply"
        : instance.Levels.Length > 1 ? "there are several levels"
        : instance.Customers.Any(customer => instance.Choice.For(customer) is not { Together: 1, Outside: 0 })
            ? "a customer does not give all to the nearest store"
        : null;

    public void Read(CertificateReader reader)
    {
        var strategies = ReadStrategies(reader);
        var revenue = new double[market.Columns.Length];
        foreach (var (customer, demand) in market.Demands.Index())
        {
            var chances = Chances(customer, strategies);
            var open = chances.Where(offer => node[offer.Column] == Decision.Open);
            var multiplier = open.Aggregate(reader.NotNegative(), (most, offer) => Math.Max(most, offer.Chance));
            problem.AddConstant(Up(demand.Amount * multiplier));
            foreach (var (column, chance) in chances.Where(offer => offer.Chance > multiplier))
            {
                revenue[column.Number] = Up(revenue[column.Number] + Up(demand.Amount * Up(chance - multiplier)));
            }
        }

        foreach (var column in market.Columns.Where(node.IsLive))
        {
            problem.SetReduced(column, problem.Reduced(column, revenue[column.Number], column.Least));
        }
    }

    // The offers are those that are nearer than the competitor's stores of today. Those that survive nothing are left out.
    private List<(Column Column, double Chance)> Chances(int customer, Strategy[] strategies)
    {
        var distances = market.Demands[customer].ToSites;
        var farthest = Array.ConvertAll(strategies, strategy => strategy.Farthest(distances));
        var farthestOfAll = farthest.Max();
        var chances = new List<(Column, double)>();
        foreach (var column in market.Demands[customer].Offers.Select(offer => offer.Column).Where(node.IsLive))
        {
            var distance = distances[column.Site];
            if (distance > farthestOfAll)
            {
                break;
            }

            var chance = 0.0;
            for (var n = 0; n < strategies.Length; n++)
            {
                var survives = distance <= farthest[n] && !strategies[n].Undercuts(column.Site, distances);
                chance = survives ? Up(chance + strategies[n].Weight) : chance;
            }

            chances.Add((column, chance));
        }

        return chances;
    }

    // The weights are divided by their sum, whatever that is.
    private Strategy[] ReadStrategies(CertificateReader reader)
    {
        var count = reader.Below(MostStrategies, "the number of strategies");
        Strategy[] strategies = [.. Enumerable.Range(0, count).Select(_ => ReadStrategy(reader))];
        var total = strategies.Aggregate((Interval)0, (sum, strategy) => sum + strategy.Weight);
        return total.Low > 0
            ? Array.ConvertAll(strategies, strategy => strategy with { Weight = (strategy.Weight / total).High })
            : throw new InputException("it has a mixture of strategies without any weight");
    }

    private Strategy ReadStrategy(CertificateReader reader)
    {
        var sites = reader.List(market.Sites.Length, "a site");
        var seconds = reader.List(market.Sites.Length, "a site");
        return sites.Length <= market.Instance.Reaction?.Stores && seconds.Length == sites.Length
            ? new Strategy(sites, seconds, reader.NotNegative())
            : throw new InputException("it has a strategy with too many stores, or without a second site for each");
    }

    private sealed record Strategy(int[] Sites, int[] Seconds, double Weight)
    {
        /// <summary>Our nearest store loses beyond this. At each of the sites there is a store of theirs, or else one of ours.</summary>
        public double Farthest(double[] distances) =>
            Sites.Aggregate(double.PositiveInfinity, (least, site) => Math.Min(least, distances[site]));

        /// <summary>Whether a store of ours at a site would itself bring a nearer one of theirs.</summary>
        public bool Undercuts(int site, double[] distances) =>
            Array.IndexOf(Sites, site) is >= 0 and var place && distances[Seconds[place]] < distances[site];
    }
}
