using Cohilp.Model;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>An outline around a store and its nearest customers.</summary>
/// <param name="Outline">As x, y, x, y and so on.</param>
/// <param name="Share">The part of the store's revenue that all customers in or on it bring.</param>
public sealed record TradeArea(double[] Outline, double Share)
{
    /// <summary>Each area is the first that encloses at least this much.</summary>
    internal static double[] LeastShares { get; } = [0.6, 0.8];

    /// <summary>For each site, one for each of <see cref="LeastShares"/>; none for a store without a place or revenue.</summary>
    public static TradeArea[][] Of(PlanDetails details, int[] sites)
    {
        var instance = details.Instance;
        TradeArea[] Around(int site, ImmutableArray<(int Customer, double Amount)> customers)
        {
            var total = customers.Sum(one => one.Amount);
            Patron[] patrons =
            [
                .. from one in customers
                let home = instance.Customers[one.Customer].Location
                where home is not null
                select new Patron(new Coordinate(home.Value.X, home.Value.Y), one.Amount / total),
            ];
            return instance.Sites[site].Location is var (x, y) && patrons.Length > 0
                ? Array.ConvertAll(LeastShares, share => Smallest(new Coordinate(x, y), patrons, share))
                : [];
        }

        return [.. sites.Zip(details.Spending.CustomersOf(sites), Around)];
    }

    // By road, the hull of the nearest customers also holds some that are farther, so fewer of the nearest may do.
    private static TradeArea Smallest(Coordinate store, Patron[] nearestFirst, double share)
    {
        var (enough, brought) = (0, 0.0);
        while (enough < nearestFirst.Length && brought < share)
        {
            brought += nearestFirst[enough++].Share;
        }

        var best = Enclosing(store, nearestFirst, enough);
        var tooFew = best.Share > brought + 1e-9 ? 0 : enough - 1;
        while (enough - tooFew > 1)
        {
            var middle = (tooFew + enough) / 2;
            var area = Enclosing(store, nearestFirst, middle);
            if (area.Share >= share)
            {
                (enough, best) = (middle, area);
            }
            else
            {
                tooFew = middle;
            }
        }

        return best;
    }

    private static TradeArea Enclosing(Coordinate store, Patron[] patrons, int count)
    {
        Coordinate[] corners = [store, .. patrons.Take(count).Select(patron => patron.Home)];
        var hull = new ConvexHull(corners, GeometryFactory.Default).GetConvexHull();
        var (box, locator) = (hull.EnvelopeInternal, hull is Polygon ? new IndexedPointInAreaLocator(hull) : null);
        bool Encloses(Patron patron) =>
            box.Covers(patron.Home)
            && (
                locator is null
                    ? hull.Intersects(new NetTopologySuite.Geometries.Point(patron.Home))
                    : locator.Locate(patron.Home) != Location.Exterior
            );
        var enclosed = patrons.Take(count).Concat(patrons.Skip(count).Where(Encloses));
        return new TradeArea(
            [.. hull.Coordinates.SelectMany(vertex => new[] { vertex.X, vertex.Y })],
            enclosed.Sum(patron => patron.Share)
        );
    }

    private readonly record struct Patron(Coordinate Home, double Share);
}
