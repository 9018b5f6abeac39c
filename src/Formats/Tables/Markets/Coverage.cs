using Cohilp.Model.Problem;
using NetTopologySuite.Geometries;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>
/// The area for which a market lists today's stores. Customers far outside it shop at stores that the market lacks, so
/// a new store there would seem to have them all to itself.
/// </summary>
internal sealed class Coverage
{
    // Fewer stores span no area to judge by.
    private const int LeastStores = 3;

    // A town's shops serve the country around it.
    private const double LeastReachKm = 30;

    // The unit of a plane is unknown, so only a far larger distance tells.
    private const double ReachInWidthsOfPlane = 8;

    private readonly Envelope _box = new();
    private readonly bool _inDegrees;
    private readonly double _reach = double.PositiveInfinity;

    public Coverage(StoreLists stores, bool inDegrees)
    {
        _inDegrees = inDegrees;
        var ours = stores.Sites.Where(site => site.Open is not null).Select(site => site.Location);
        Point[] places =
        [
            .. ours.Concat(stores.Competitors.Select(rival => rival.Location)).OfType<Point>().Distinct(),
        ];
        Array.ForEach(places, place => _box.ExpandToInclude(place.X, place.Y));

        // A box across the antimeridian would span the globe.
        if (places.Length >= LeastStores && !(inDegrees && _box.Width > 180))
        {
            var width = StraightLine.Distance(
                new Point(_box.MinX, _box.MinY),
                new Point(_box.MaxX, _box.MaxY),
                inDegrees
            );
            _reach = inDegrees ? Math.Max(LeastReachKm, width) : ReachInWidthsOfPlane * width;
        }
    }

    public bool Misses(Point place) => double.IsFinite(_reach) && DistanceTo(place) > _reach;

    /// <summary>From the box around the stores.</summary>
    public double DistanceTo(Point place) =>
        StraightLine.Distance(
            place,
            new Point(Math.Clamp(place.X, _box.MinX, _box.MaxX), Math.Clamp(place.Y, _box.MinY, _box.MaxY)),
            _inDegrees
        );
}
