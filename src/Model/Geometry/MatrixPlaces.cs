using Cohilp.Model.Support;

namespace Cohilp.Model.Geometry;

/// <summary>Places whose distances the user gave.</summary>
internal sealed class MatrixPlaces : Places
{
    private readonly Lanes[][] _distances;
    private readonly double[][] _clearances;

    public MatrixPlaces(CustomerBlocks blocks, ImmutableArray<ImmutableArray<double>> rows, int count)
        : this(new Lanes[count][], new double[count][])
    {
        for (var place = 0; place < count; place++)
        {
            _distances[place] = new Lanes[blocks.Count];
            _clearances[place] = new double[blocks.Count];
        }

        // Block by block, so that only eight rows are being read at a time.
        for (var block = 0; block < blocks.Count && count > 0; block++)
        {
            ImmutableArray<double>[] own =
            [
                .. Enumerable.Range(0, Simd.Width).Select(lane => rows[blocks.Customer(block, lane)]),
            ];
            for (var place = 0; place < count; place++)
            {
                var distances = Vector512.Create(
                    own[0][place],
                    own[1][place],
                    own[2][place],
                    own[3][place],
                    own[4][place],
                    own[5][place],
                    own[6][place],
                    own[7][place]
                );
                _distances[place][block] = distances;
                _clearances[place][block] = Simd.Smallest(distances);
            }
        }
    }

    private MatrixPlaces(Lanes[][] distances, double[][] clearances)
        : base(distances.Length)
    {
        _distances = distances;
        _clearances = clearances;
    }

    public override Lanes Distance(int block, int place) => _distances[place][block];

    public override bool IsWithin(int block, int place, double reach) => _clearances[place][block] <= reach;

    public override void ClearancesOfBlock(int block, Span<Lanes> byPlace)
    {
        var values = System.Runtime.InteropServices.MemoryMarshal.Cast<Lanes, double>(byPlace);
        for (var place = 0; place < Count; place++)
        {
            values[place] = _clearances[place][block];
        }
    }

    public override void ClearancesOfPlace(int place, Span<Lanes> byBlock) =>
        _clearances[place].CopyTo(System.Runtime.InteropServices.MemoryMarshal.Cast<Lanes, double>(byBlock));

    public override Lanes LeastDistance(int block, double clearance) => Simd.All(clearance);

    public override Places Subset(ReadOnlySpan<int> places)
    {
        var subset = new MatrixPlaces(new Lanes[places.Length][], new double[places.Length][]);
        for (var n = 0; n < places.Length; n++)
        {
            subset._distances[n] = _distances[places[n]];
            subset._clearances[n] = _clearances[places[n]];
        }

        return subset;
    }
}
