using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Model.Geometry;

/// <summary>Places in the plane or on the globe. Distances are worked out when asked for, and never stored.</summary>
internal sealed class CoordinatePlaces(BlockBalls blocks, Point[] locations, PointCloud cloud)
    : Places(locations.Length)
{
    // Keeps a clearance below the distance when both are rounded.
    private const double Shrink = 1 - 1e-12;

    // Up to this s^2, an arc of 1,800 km, the series below is good to 2e-14.
    private const double LargestSquare = 0.02;

    // Of asin(s) / s in s^2, the highest power first.
    private static ReadOnlySpan<double> ArcSeries =>
        [231.0 / 13312, 63.0 / 2816, 35.0 / 1152, 5.0 / 112, 3.0 / 40, 1.0 / 6, 1];

    public CoordinatePlaces(BlockBalls blocks, Point[] locations)
        : this(blocks, locations, PointCloud.Of(locations, blocks.OnGlobe)) { }

    public override Lanes Distance(int block, int place) =>
        blocks.OnGlobe ? Haversines(block, place) : blocks.Customers.Chords(block, cloud[place]);

    public override Lanes QuickDistance(int block, int place)
    {
        var chords = blocks.Customers.Chords(block, cloud[place]);
        if (!blocks.OnGlobe)
        {
            return chords;
        }

        var squares = chords * chords * (0.25 / (StraightLine.EarthRadius * StraightLine.EarthRadius));
        if (Vector512.GreaterThanAny(squares, Simd.All(LargestSquare)))
        {
            return Haversines(block, place);
        }

        var series = Lanes.Zero;
        foreach (var coefficient in ArcSeries)
        {
            series = series * squares + Simd.All(coefficient);
        }

        return chords * series;
    }

    public override void QuickDistances(int block, ReadOnlySpan<int> places, Span<Lanes> distances)
    {
        if (blocks.OnGlobe)
        {
            base.QuickDistances(block, places, distances);
            return;
        }

        var x = blocks.Customers.X.AsLanes()[block];
        var y = blocks.Customers.Y.AsLanes()[block];
        var xs = cloud.X;
        var ys = cloud.Y;
        for (var n = 0; n < places.Length; n++)
        {
            var dx = x - Simd.All(xs[places[n]]);
            var dy = y - Simd.All(ys[places[n]]);
            distances[n] = Vector512.Sqrt(dx * dx + dy * dy);
        }
    }

    public override void DistancesAtLeast(int block, ReadOnlySpan<int> places, Span<Lanes> distances)
    {
        QuickDistances(block, places, distances);

        // On the globe the series falls short of the arc, so only rounding needs a margin.
        for (var n = 0; n < places.Length && blocks.OnGlobe; n++)
        {
            distances[n] = Vector512.MaxNative(distances[n] * Shrink - Simd.All(1e-10), Lanes.Zero);
        }
    }

    public override bool IsWithin(int block, int place, double reach)
    {
        var centres = blocks.Centres;
        var limit = (reach + blocks.Radii[block]) / Shrink;
        var dx = centres.X[block] - cloud.X[place];
        var dy = centres.Y[block] - cloud.Y[place];
        var dz = centres.Z[block] - cloud.Z[place];
        return dx * dx + dy * dy + dz * dz <= limit * limit;
    }

    public override void ClearancesOfBlock(int block, Span<Lanes> byPlace)
    {
        var centre = blocks.Centres[block];
        var radius = Simd.All(blocks.Radii[block]);
        for (var v = 0; v < Simd.Vectors(Count); v++)
        {
            byPlace[v] = cloud.Chords(v, centre) * Shrink - radius;
        }
    }

    public override void ClearancesOfPlace(int place, Span<Lanes> byBlock)
    {
        var radii = blocks.Radii.AsLanes();
        var point = cloud[place];
        for (var v = 0; v < radii.Length; v++)
        {
            byBlock[v] = blocks.Centres.Chords(v, point) * Shrink - radii[v];
        }
    }

    public override Lanes LeastDistance(int block, double clearance) =>
        Vector512.MaxNative(Simd.All(clearance) + blocks.Depths[block], Lanes.Zero);

    public override Places Subset(ReadOnlySpan<int> places)
    {
        var points = new Point[places.Length];
        var subset = new PointCloud(places.Length);
        for (var n = 0; n < places.Length; n++)
        {
            points[n] = locations[places[n]];
            subset[n] = cloud[places[n]];
        }

        return new CoordinatePlaces(blocks, points, subset);
    }

    // With all customers within R of a centre, and a place at d from it, no nearest place is beyond d + 2 R from it.
    public override int[] PossiblyNearest(int firstBlock, int endBlock)
    {
        var own = (firstBlock * Simd.Width)..(endBlock * Simd.Width);
        static double Middle(ReadOnlySpan<double> axis)
        {
            var low = axis[0];
            var high = axis[0];
            foreach (var value in axis)
            {
                low = double.MinNative(low, value);
                high = double.MaxNative(high, value);
            }

            return (low + high) / 2;
        }

        var customers = blocks.Customers;
        var centre = (
            Middle(customers.X.AsSpan(own)),
            Middle(customers.Y.AsSpan(own)),
            Middle(customers.Z.AsSpan(own))
        );
        var radius = 0.0;
        for (var block = firstBlock; block < endBlock; block++)
        {
            radius = Math.Max(radius, Simd.Largest(blocks.Customers.Chords(block, centre)));
        }

        var vectors = new Lanes[Simd.Vectors(Count)];
        for (var vector = 0; vector < vectors.Length; vector++)
        {
            vectors[vector] = cloud.Chords(vector, centre);
        }

        var chords = vectors.AsDoubles()[..Count];
        var least = double.PositiveInfinity;
        foreach (var chord in chords)
        {
            if (chord < least)
            {
                least = chord;
            }
        }

        // The excess covers rounding, also that of coordinates on the sphere.
        var reach = (least + 2 * radius) * (1 + 1e-6) + (blocks.OnGlobe ? 1e-6 : 0);
        var shortlist = new List<int>();
        for (var place = 0; place < chords.Length; place++)
        {
            if (chords[place] <= reach)
            {
                shortlist.Add(place);
            }
        }

        return [.. shortlist];
    }

    private Lanes Haversines(int block, int place)
    {
        const double radians = Math.PI / 180;
        Span<double> distances = stackalloc double[Simd.Width];
        var longitude = locations[place].X * radians;
        var latitude = locations[place].Y * radians;
        for (var lane = 0; lane < Simd.Width; lane++)
        {
            var from = blocks.Locations[block * Simd.Width + lane];
            var north = Math.Sin((latitude - from.Y * radians) / 2);
            var east = Math.Sin((longitude - from.X * radians) / 2);
            var haversine = north * north + Math.Cos(from.Y * radians) * Math.Cos(latitude) * (east * east);
            distances[lane] = 2 * StraightLine.EarthRadius * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
        }

        return Vector512.Create<double>(distances);
    }
}
