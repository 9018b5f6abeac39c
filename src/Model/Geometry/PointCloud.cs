using System.Runtime.CompilerServices;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Model.Geometry;

/// <summary>
/// Points in space, padded to whole vectors. The plane is z = 0 and the globe is a sphere, on which a straight line
/// is never longer than the arc: so one triangle inequality bounds both metrics.
/// </summary>
public sealed class PointCloud(int count)
{
    public double[] X { get; } = new double[Simd.Vectors(count) * Simd.Width];

    public double[] Y { get; } = new double[Simd.Vectors(count) * Simd.Width];

    public double[] Z { get; } = new double[Simd.Vectors(count) * Simd.Width];

    internal (double X, double Y, double Z) this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (X[index], Y[index], Z[index]);
        set => (X[index], Y[index], Z[index]) = value;
    }

    internal static PointCloud Of(Point[] points, bool onGlobe)
    {
        var cloud = new PointCloud(points.Length);
        for (var n = 0; n < points.Length; n++)
        {
            cloud[n] = onGlobe ? OnGlobe(points[n]) : (points[n].X, points[n].Y, 0);
        }

        return cloud;
    }

    /// <summary>The straight distances from one point to the eight points of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Lanes Chords(int vector, (double X, double Y, double Z) to)
    {
        var start = vector * Simd.Width;
        var dx = Vector512.Create(X, start) - Simd.All(to.X);
        var dy = Vector512.Create(Y, start) - Simd.All(to.Y);
        var dz = Vector512.Create(Z, start) - Simd.All(to.Z);
        return Vector512.Sqrt(dx * dx + dy * dy + dz * dz);
    }

    private static (double, double, double) OnGlobe(Point point)
    {
        var longitude = Math.SinCos(double.DegreesToRadians(point.X));
        var latitude = Math.SinCos(double.DegreesToRadians(point.Y));
        return (
            StraightLine.EarthRadius * latitude.Cos * longitude.Cos,
            StraightLine.EarthRadius * latitude.Cos * longitude.Sin,
            StraightLine.EarthRadius * latitude.Sin
        );
    }
}
