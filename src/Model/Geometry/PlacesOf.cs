namespace Cohilp.Model.Geometry;

/// <summary>Chooses how an instance's distances are found.</summary>
internal static class PlacesOf
{
    public static (Places Sites, Places Competitors) Locate(Instance instance, CustomerBlocks blocks)
    {
        var (sites, competitors) = AtAnyDistance(instance, blocks);
        if (!instance.Rules.HasFlag(ModelRules.MaxDistance))
        {
            return (sites, competitors);
        }

        var limits = blocks.Gather(customer => instance.MaxDistanceOf(instance.Customers[customer]));
        return (new PlacesInReach(sites, limits), new PlacesInReach(competitors, limits));
    }

    private static (Places Sites, Places Competitors) AtAnyDistance(Instance instance, CustomerBlocks blocks)
    {
        if (instance.Distances.Metric == Metric.Matrix)
        {
            var places = new MatrixPlaces(blocks, instance.Distances.ToSites, instance.Distances.ToSites[0].Length);
            return (
                instance.Distances.SiteColumns is { } columns ? places.Subset(columns) : places,
                new MatrixPlaces(blocks, instance.Distances.ToCompetitors, instance.Competitors.Length)
            );
        }

        var balls = new BlockBalls(instance, blocks);
        return (
            new CoordinatePlaces(balls, [.. instance.Sites.Select(site => site.Location.GetValueOrDefault())]),
            new CoordinatePlaces(balls, [.. instance.Competitors.Select(rival => rival.Location.GetValueOrDefault())])
        );
    }
}
