namespace Cohilp.Tests;

/// <summary>Spreads the numbers of one market over ten orders of magnitude, where tolerances show.</summary>
internal static class WideScales
{
    /// <summary>Each of demands, costs, sizes and distances is spread in about half of the markets.</summary>
    public static Instance Widened(this Instance instance, int seed)
    {
        var random = RandomInstances.Seeded(seed + 9_000_000);
        Func<double> Spread(int least)
        {
            var isWide = random.Next(2) == 0;

            // Most values stay as they are, so that the small ones still decide something.
            return () => isWide && random.Next(3) == 0 ? Math.Pow(10, random.Next(least, least + 11)) : 1;
        }

        var parts = WithDemands(instance.Parts, Spread(0));
        parts = WithCosts(parts, Spread(-5));
        parts = WithSizes(parts, Spread(-5));
        parts = WithDistances(parts, Spread(-4));
        return new Instance(parts with { Name = $"wide {parts.Name}" });
    }

    private static InstanceParts WithDemands(InstanceParts parts, Func<double> factor) =>
        parts with
        {
            Customers =
            [
                .. parts.Customers.Select(customer => customer with { Demand = Scaled(customer.Demand, factor) }),
            ],
        };

    private static InstanceParts WithCosts(InstanceParts parts, Func<double> factor)
    {
        Site Priced(Site site) =>
            site with
            {
                FixedCost = Scaled(site.FixedCost ?? parts.Levels.Select(level => level.FixedCost), factor),
                AttractivenessCost = Scaled(
                    site.AttractivenessCost ?? parts.Levels.Select(level => level.AttractivenessCost),
                    factor
                ),
            };
        return parts with { Sites = [.. parts.Sites!.Value.Select(Priced)] };
    }

    private static InstanceParts WithSizes(InstanceParts parts, Func<double> factor) =>
        parts with
        {
            Sites =
            [
                .. parts.Sites!.Value.Select(site => site with { Attractiveness = site.Attractiveness * factor() }),
            ],
            Competitors =
            [
                .. parts.Competitors.Select(rival => rival with { Attractiveness = rival.Attractiveness * factor() }),
            ],
        };

    private static InstanceParts WithDistances(InstanceParts parts, Func<double> factor)
    {
        // Under exponential decay that would only make the decay steep, which DrawnMarkets draws by itself.
        if (parts.Decay.Function == DecayFunction.Exponential || parts.Distances.Metric == Metric.GreatCircle)
        {
            return parts;
        }

        if (parts.Distances.Metric == Metric.Matrix)
        {
            IEnumerable<IEnumerable<double>> Rows(ImmutableArray<ImmutableArray<double>> rows) =>
                rows.Select(row => Scaled(row, factor).AsEnumerable());
            return parts with
            {
                Distances = Distances.Matrix(Rows(parts.Distances.ToSites), Rows(parts.Distances.ToCompetitors)),
            };
        }

        Point Moved(Point? place) => new(place!.Value.X * factor(), place.Value.Y * factor());
        return parts with
        {
            Customers = [.. parts.Customers.Select(customer => customer with { Location = Moved(customer.Location) })],
            Sites = [.. parts.Sites!.Value.Select(site => site with { Location = Moved(site.Location) })],
            Competitors = [.. parts.Competitors.Select(rival => rival with { Location = Moved(rival.Location) })],
        };
    }

    private static ImmutableArray<double> Scaled(IEnumerable<double> values, Func<double> factor) =>
        [.. values.Select(value => value * factor())];
}
