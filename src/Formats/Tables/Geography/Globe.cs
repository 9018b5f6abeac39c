using Cohilp.Model.Problem;
using Cohilp.Model.Support;
using NetTopologySuite.Geometries;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Geography;

/// <summary>Longitudes and latitudes on a sphere.</summary>
internal static class Globe
{
    /// <summary>
    /// Kilometres east and north of a centre, with the true distance and bearing from it: the azimuthal equidistant
    /// map.
    /// </summary>
    public static Point Flattened(Point centre, Point place)
    {
        var from = Math.SinCos(double.DegreesToRadians(centre.Y));
        var to = Math.SinCos(double.DegreesToRadians(place.Y));
        var turn = Math.SinCos(double.DegreesToRadians(place.X - centre.X));
        var east = to.Cos * turn.Sin;
        var north = from.Cos * to.Sin - from.Sin * to.Cos * turn.Cos;
        var sine = double.Hypot(east, north);
        var arc = StraightLine.EarthRadius * Math.Atan2(sine, from.Sin * to.Sin + from.Cos * to.Cos * turn.Cos);
        return sine > 0 ? new Point(arc * east / sine, arc * north / sine) : new Point(0, arc);
    }

    /// <summary>
    /// The median of each coordinate, which a few stray places do not move. It may lie on the antimeridian.
    /// </summary>
    public static Point Middle(IReadOnlyCollection<Point> places, bool inDegrees)
    {
        var straddles = inDegrees && places.Count(place => Math.Abs(place.X) > 90) > places.Count / 2;
        var x = places.Select(place => straddles && place.X < 0 ? place.X + 360 : place.X).UpperMedian() ?? 0;
        return new Point(straddles && x > 180 ? x - 360 : x, places.Select(place => place.Y).UpperMedian() ?? 0);
    }

    /// <summary>Where a shape stands: a point's own place, or else the centroid. Null for no shape.</summary>
    public static Point? Centre(Geometry? shape, bool inDegrees)
    {
        if (shape is null or { IsEmpty: true })
        {
            return null;
        }

        var whole = inDegrees ? Uncut(shape) : shape;
        if ((whole as NetTopologySuite.Geometries.Point ?? whole.Centroid) is not { IsEmpty: false } centre)
        {
            return null;
        }

        return new Point(!ReferenceEquals(whole, shape) && centre.X > 180 ? centre.X - 360 : centre.X, centre.Y);
    }

    // A shape that is cut at the antimeridian seems to span the globe. With its western part moved east, it is whole
    // again.
    private static Geometry Uncut(Geometry shape)
    {
        if (shape.EnvelopeInternal.Width <= 180)
        {
            return shape;
        }

        var moved = shape.Copy();
        moved.Apply(new Eastward());
        return moved.EnvelopeInternal.Width < shape.EnvelopeInternal.Width ? moved : shape;
    }

    private sealed class Eastward : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i) =>
            seq.SetX(i, seq.GetX(i) < 0 ? seq.GetX(i) + 360 : seq.GetX(i));
    }
}
