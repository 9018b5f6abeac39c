using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// The columns of one level in a pass over the tiles, and what one row's customers would earn at those in reach. Each loop
/// is a method of its own that calls nothing and copies its arguments, which keeps its vectors in registers.
/// </summary>
internal sealed class LevelColumns
{
    private readonly Tiles _tiles;
    private readonly LaneBuffer _values = new();
    private readonly LaneBuffer _credits = new();
    private readonly int[] _numbers;
    private readonly float[] _weights;
    private int[] _slots = [];
    private int _count;

    public LevelColumns(Tiles tiles)
    {
        _tiles = tiles;
        Finder = tiles.Distances.CreateFinder();
        _numbers = new int[tiles.Distances.SiteCount];
        _weights = new float[_numbers.Length];
        _values.Reserve(_numbers.Length);
    }

    public ISiteFinder Finder { get; }

    public FloatEnvelope Envelope { get; set; }

    public int Count => _slots.Length;

    private Span<Floats> Values => MemoryMarshal.Cast<Lanes, Floats>(_values.Span)[.._count];

    // By column and lane, what its customers earn above their multipliers, and how fast that falls as those rise.
    private Span<Floats> Gains => MemoryMarshal.Cast<Lanes, Floats>(_credits.Span[..Count]);

    private Span<Floats> Sensitivities => MemoryMarshal.Cast<Lanes, Floats>(_credits.Span.Slice(Count, Count));

    public void Load(ColumnSet columns, int[] slots)
    {
        _slots = slots;
        _credits.Reserve(2 * slots.Length);
        Finder.Load(Array.ConvertAll(slots, slot => columns.Site[slot]));
    }

    /// <param name="weights">By slot, what each column counts for when the pass moves multipliers.</param>
    public void BeginPass(double[] weights)
    {
        _credits.Span[..(2 * Count)].Clear();
        for (var number = 0; number < Count; number++)
        {
            _weights[number] = (float)weights[_slots[number]];
        }
    }

    /// <summary>Writes by slot, in money. A revenue is never too low, though each addition to it may round down.</summary>
    public void EndPass(double[] revenues, double[]? sensitivities)
    {
        var margin = 1 + (_tiles.Demand.Length + 2) * Tiles.Precision;
        for (var number = 0; number < Count; number++)
        {
            revenues[_slots[number]] = _tiles.Money(Gains[number]) * margin;
            sensitivities?[_slots[number]] = _tiles.Money(Sensitivities[number]);
        }
    }

    /// <summary>Works out what a row's customers would earn at some of the columns.</summary>
    public void Value(int tile, in Floats demand, in Floats strength, ReadOnlySpan<int> numbers)
    {
        _count = numbers.Length;
        numbers.CopyTo(_numbers);
        Finder.Distances(tile, numbers, Values);
        Envelope.Value(demand, strength, Values);
    }

    /// <summary>The total weight of the columns that beat a multiplier.</summary>
    public Floats Cover(in Floats multiplier) => Cover(Values, _numbers, _weights, multiplier);

    /// <summary>The largest weight among them.</summary>
    public Floats LargestWeight(in Floats multiplier) => LargestWeight(Values, _numbers, _weights, multiplier);

    public void CreditGains(in Floats multiplier) => CreditGains(Values, _numbers, Gains, multiplier);

    public void CreditSensitivities(in Floats multiplier, in Floats scale) =>
        CreditSensitivities(Values, _numbers, Sensitivities, multiplier, scale);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Floats Cover(Span<Floats> values, int[] numbers, float[] weights, in Floats multiplier)
    {
        var toBeat = multiplier;
        var cover = Floats.Zero;
        for (var n = 0; n < values.Length; n++)
        {
            cover += Vector512.Create(weights[numbers[n]]) & Vector512.GreaterThan(values[n], toBeat);
        }

        return cover;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Floats LargestWeight(Span<Floats> values, int[] numbers, float[] weights, in Floats multiplier)
    {
        var toBeat = multiplier;
        var largest = Floats.Zero;
        for (var n = 0; n < values.Length; n++)
        {
            largest = Vector512.MaxNative(
                largest,
                Vector512.Create(weights[numbers[n]]) & Vector512.GreaterThan(values[n], toBeat)
            );
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void CreditGains(Span<Floats> values, int[] numbers, Span<Floats> gains, in Floats multiplier)
    {
        var toBeat = multiplier;
        for (var n = 0; n < values.Length; n++)
        {
            gains[numbers[n]] += Vector512.MaxNative(values[n] - toBeat, Floats.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void CreditSensitivities(
        Span<Floats> values,
        int[] numbers,
        Span<Floats> sensitivities,
        in Floats multiplier,
        in Floats scale
    )
    {
        var toBeat = multiplier;
        var amount = scale;
        for (var n = 0; n < values.Length; n++)
        {
            sensitivities[numbers[n]] += amount & Vector512.GreaterThan(values[n], toBeat);
        }
    }
}
