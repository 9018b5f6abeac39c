using Cohilp.Exact.BranchAndBound.Parameters;

namespace Cohilp.Exact.BranchAndBound.Bounds.Captures;

/// <summary>A strategy in a mixture.</summary>
internal sealed class MixedStrategy(Strategy strategy, double weight)
{
    public Strategy Strategy => strategy;

    public double Weight { get; set; } = weight;

    /// <summary>Over the steps of this round.</summary>
    public double MeanWeight { get; set; }
}

/// <summary>Strategies with weights that add up to 1, which move toward those that leave the fractional plan the least.</summary>
internal sealed class StrategyMixture(CaptureOrder order, int stores, CaptureParameters parameters)
{
    private readonly StrategySearch _search = new(order, stores);
    private readonly double[][] _capped = Array.ConvertAll(order.Sites, sites => new double[sites.Length + 1]);
    private int _searches;
    private long _work;

    public List<MixedStrategy> Members { get; } = [];

    public long Work => _work + _search.Work;

    public void Begin((Strategy Strategy, double Weight)[] members)
    {
        _searches = 0;
        Members.Clear();
        Members.AddRange(
            members.Select(member => new MixedStrategy(member.Strategy, member.Weight) { MeanWeight = member.Weight })
        );
    }

    /// <summary>Drops the strategies that had no weight in the whole last round.</summary>
    public void BeginRound() =>
        Members.RemoveAll(member => member.MeanWeight < parameters.LeastWeight && member.Weight == 0);

    /// <summary>Adds the strategies in which descents from some of its own end.</summary>
    /// <param name="opened">By demand and count, how far that many of its nearest sites are open in all.</param>
    public void Search(double[][] opened)
    {
        foreach (var (capped, own) in _capped.Zip(opened))
        {
            for (var count = 0; count < own.Length; count++)
            {
                capped[count] = double.MinNative(1, own[count]);
            }
        }

        _search.Load(_capped);
        for (var start = 0; start < parameters.StartsPerSearch; start++, _searches++)
        {
            // Leaving a store out lets a descent reach further.
            var from = Members.Count == 0 ? [] : Members[_searches % Members.Count].Strategy.Sites;
            var found = _search.From([.. from.Where((_, n) => n != _searches % from.Length)]);
            if (!Members.Exists(member => member.Strategy.Winning.AsSpan().SequenceEqual(found.Winning)))
            {
                Members.Add(new MixedStrategy(found, Members.Count == 0 ? 1 : 0));
            }
        }
    }

    /// <param name="opened">By demand and count, how far that many of its nearest sites are open in all.</param>
    /// <param name="assigned">By demand, the most that counts of that.</param>
    /// <param name="length">How far a weight moves for a unit of revenue.</param>
    /// <param name="shareOfMean">How far the mean weights follow.</param>
    public void Step(double[][] opened, double[] assigned, double length, double shareOfMean)
    {
        var demands = order.Demand;
        foreach (var member in Members)
        {
            var winning = member.Strategy.Winning;
            var revenue = 0.0;
            for (var demand = 0; demand < winning.Length; demand++)
            {
                revenue += demands[demand] * double.MinNative(assigned[demand], opened[demand][winning[demand]]);
            }

            member.Weight -= length * revenue;
        }

        var excess = Excess();
        foreach (var member in Members)
        {
            member.Weight = Math.Max(0, member.Weight - excess);
            member.MeanWeight += (member.Weight - member.MeanWeight) * shareOfMean;
        }

        _work += Members.Count * demands.Length;
    }

    /// <summary>Works out, by demand and rank, the share of all weight against which that site wins.</summary>
    public void FillChances(double[][] chances, bool mean)
    {
        Array.ForEach(chances, Array.Clear);
        var total = Members.Sum(member => mean ? member.MeanWeight : member.Weight);
        foreach (var member in Members)
        {
            var weight = (mean ? member.MeanWeight : member.Weight) / total;
            var winning = member.Strategy.Winning;
            for (var demand = 0; demand < winning.Length && weight > 0; demand++)
            {
                if (winning[demand] > 0)
                {
                    chances[demand][winning[demand] - 1] += weight;
                }
            }
        }

        foreach (var own in chances)
        {
            for (var rank = own.AsSpan().LastIndexOfAnyExcept(0); rank > 0; rank--)
            {
                own[rank - 1] += own[rank];
            }
        }

        _work += (Members.Count + chances[0].Length / 4) * chances.Length;
    }

    // What to take off every weight, so that those which stay positive add up to 1.
    private double Excess()
    {
        var excess = double.NegativeInfinity;
        var before = -1;
        while (true)
        {
            var (sum, count) = (0.0, 0);
            foreach (var member in Members)
            {
                (sum, count) = member.Weight > excess ? (sum + member.Weight, count + 1) : (sum, count);
            }

            if (count == before)
            {
                return excess;
            }

            (excess, before) = (Math.Max(excess, (sum - 1) / count), count);
        }
    }
}
