using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Model.Geometry;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>Distances between coordinates, on a map that is scaled to fit a cube of side 1.</summary>
internal sealed class CoordinateTiles : TileDistances
{
    private readonly Floats[] _x;
    private readonly Floats[] _y;
    private readonly Floats[] _z;
    private readonly Vector3[] _centres;
    private readonly Floats[] _fromCentre;

    public CoordinateTiles(Market market, PointCloud cloud, int tiles)
    {
        (var scaled, Unit) = Scaled(cloud, tiles * Tiles.Width + market.SiteCount, market.Pulls.Reach.Offset);
        var customers = scaled[..(tiles * Tiles.Width)];
        Sites = scaled[customers.Length..];
        _x = Packed(customers, place => place.X);
        _y = Packed(customers, place => place.Y);
        _z = Packed(customers, place => place.Z);
        _centres = [.. customers.Chunk(Tiles.Width).Select(tile => tile.Aggregate(Vector3.Add) / Tiles.Width)];
        _fromCentre = [.. _centres.Select((centre, tile) => Distance(_x[tile], _y[tile], _z[tile], centre))];
    }

    public override double Unit { get; }

    /// <summary>A coordinate is off by at most 6e-8 of the map.</summary>
    public override double Error => 1e-6;

    public override int SiteCount => Sites.Length;

    private Vector3[] Sites { get; }

    public override ISiteFinder CreateFinder() => new Finder(this);

    private static (Vector3[] Places, double Unit) Scaled(PointCloud cloud, int count, double offset)
    {
        double[][] axes = [cloud.X[..count], cloud.Y[..count], cloud.Z[..count]];
        var low = Array.ConvertAll(axes, axis => axis.Min());

        // A map that is a mere point still needs a unit, and one that is far above the rounding of its coordinates.
        var extent = axes.Max(axis => axis.Max() - axis.Min() + 1e-6 * Math.Abs(axis[0]));
        var unit = extent + offset + 1 / Limits.Magnitude;
        float Of(int axis, int n) => (float)((axes[axis][n] - low[axis]) / unit);
        return ([.. Enumerable.Range(0, count).Select(n => new Vector3(Of(0, n), Of(1, n), Of(2, n)))], unit);
    }

    private static Floats[] Packed(Vector3[] places, Converter<Vector3, float> axis) =>
        MemoryMarshal.Cast<float, Floats>(Array.ConvertAll(places, axis).AsSpan()).ToArray();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Distance(Floats x, Floats y, Floats z, in Vector3 to)
    {
        var dx = x - Vector512.Create(to.X);
        var dy = y - Vector512.Create(to.Y);
        var dz = z - Vector512.Create(to.Z);
        return Vector512.Sqrt(Vector512.FusedMultiplyAdd(dx, dx, Vector512.FusedMultiplyAdd(dy, dy, dz * dz)));
    }

    // Sifts the sites by one ball around a whole run of tiles, and those that are left by a ball around each tile.
    private sealed class Finder(CoordinateTiles map) : ISiteFinder
    {
        // Covers the rounding of coordinates.
        private const float Margin = 1e-5f;

        private readonly PlaceList _all = new(map.Sites.Length);
        private readonly PlaceList _focused = new(map.Sites.Length);
        private readonly Vector3[] _places = new Vector3[map.Sites.Length];
        private readonly int[] _near = new int[map.Sites.Length + 2 * Tiles.Width];
        private readonly float[] _radii = new float[map._centres.Length];

        public long Work => _all.Work + _focused.Work;

        public void Load(int[] sites)
        {
            for (var number = 0; number < sites.Length; number++)
            {
                _places[number] = map.Sites[sites[number]];
                _near[number] = number;
            }

            _all.Load(_near.AsSpan(0, sites.Length), _places);
        }

        public void Focus(int firstTile, ReadOnlySpan<Floats> reaches)
        {
            var centre = map._centres[firstTile + reaches.Length / 2];
            var radius = 0f;
            for (var tile = firstTile; tile < firstTile + reaches.Length; tile++)
            {
                _radii[tile] = Tiles.Largest(reaches[tile - firstTile] + map._fromCentre[tile]) + Margin;
                radius = Math.Max(radius, _radii[tile] + Vector3.Distance(centre, map._centres[tile]));
            }

            _focused.Load(_near.AsSpan(0, _all.Within(centre, radius + Margin, _near)), _places);
        }

        public ReadOnlySpan<int> Near(int tile) =>
            _near.AsSpan(0, _focused.Within(map._centres[tile], _radii[tile], _near));

        public void Distances(int tile, ReadOnlySpan<int> numbers, Span<Floats> distances)
        {
            var x = map._x[tile];
            var y = map._y[tile];
            var z = map._z[tile];
            var places = _places;
            for (var n = 0; n < numbers.Length; n++)
            {
                distances[n] = Distance(x, y, z, places[numbers[n]]);
            }
        }
    }
}
