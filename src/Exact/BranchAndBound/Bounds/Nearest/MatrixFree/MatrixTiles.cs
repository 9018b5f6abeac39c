using Cohilp.Model.Markets;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>A copy of a distance matrix, rounded down and laid out tile by tile.</summary>
internal sealed class MatrixTiles : TileDistances
{
    private const double RoundedDown = 1 - 1e-6;

    // By tile and site.
    private readonly Floats[][] _distances;
    private readonly float[][] _clearances;

    public MatrixTiles(Market market, int tiles)
    {
        double Farthest(int block, int site)
        {
            var distance = market.Sites.Distance(block, site);
            return Simd.Largest(distance & Vector512.LessThan(distance, Simd.Infinity));
        }

        var sites = Enumerable.Range(0, market.SiteCount);
        var longest = Enumerable.Range(0, market.Blocks.Count).SelectMany(_ => sites, Farthest).DefaultIfEmpty().Max();
        Unit = longest + market.Pulls.Reach.Decay.Offset + 1 / Limits.Magnitude;

        Floats Between(int tile, int site)
        {
            Lanes OfBlock(int block) =>
                market.Sites.Distance(Math.Min(block, market.Blocks.Count - 1), site) * (RoundedDown / Unit);
            return Vector512.Narrow(OfBlock(2 * tile), OfBlock(2 * tile + 1));
        }

        _distances =
        [
            .. Enumerable.Range(0, tiles).Select(tile => sites.Select(site => Between(tile, site)).ToArray()),
        ];
        _clearances = Array.ConvertAll(_distances, tile =>
            Array.ConvertAll(tile, distances => -Tiles.Largest(-distances))
        );
        SiteCount = market.SiteCount;
    }

    public override double Unit { get; }

    /// <summary>Only a distance that underflows can be rounded up.</summary>
    public override double Error => 1e-30;

    public override int SiteCount { get; }

    public override ISiteFinder CreateFinder() => new Finder(this);

    private sealed class Finder(MatrixTiles matrix) : ISiteFinder
    {
        // Testing so many sites costs as much as a vector.
        private const int SitesPerWork = 8;

        private readonly int[] _near = new int[matrix.SiteCount];
        private readonly float[] _reaches = new float[matrix._distances.Length];
        private int[] _sites = [];

        public long Work { get; private set; }

        public void Load(int[] sites) => _sites = sites;

        public void Focus(int firstTile, ReadOnlySpan<Floats> reaches)
        {
            for (var n = 0; n < reaches.Length; n++)
            {
                _reaches[firstTile + n] = Tiles.Largest(reaches[n]);
            }
        }

        public ReadOnlySpan<int> Near(int tile)
        {
            var clearances = matrix._clearances[tile];
            var reach = _reaches[tile];
            var count = 0;
            for (var number = 0; number < _sites.Length; number++)
            {
                _near[count] = number;
                count += clearances[_sites[number]] <= reach ? 1 : 0;
            }

            Work += _sites.Length / SitesPerWork;
            return _near.AsSpan(0, count);
        }

        public void Distances(int tile, ReadOnlySpan<int> numbers, Span<Floats> distances)
        {
            var ofTile = matrix._distances[tile];
            for (var n = 0; n < numbers.Length; n++)
            {
                distances[n] = ofTile[_sites[numbers[n]]];
            }
        }
    }
}
