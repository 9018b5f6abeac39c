using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// Passes over all customers and the loaded columns, which store no profits. Each moves a row's multipliers, and credits the
/// columns with what they then earn above them. One for each thread.
/// </summary>
internal sealed class TilePass
{
    // Sites are first sifted for this many neighbouring tiles together.
    private const int TilesPerDistrict = 16;

    // So many values fit the first cache.
    private const int Batch = 128;

    // Even a multiplier at either end of its range moves by this share of demand.
    private const float LeastMobility = 0.02f;
    private const float LeastExcess = 1e-6f;
    private const int WorkPerRow = 30;

    private readonly MarketRun _run;
    private readonly Market _market;
    private readonly Tiles _tiles;
    private readonly LevelColumns[] _columns;
    private readonly Floats[] _reaches = new Floats[TilesPerDistrict];

    // By level and tile of the district.
    private readonly Floats[][] _strengths;

    // The levels with columns that offer the segment at hand.
    private int[] _levels = [];
    private long _work;
    private long _pairs;

    public TilePass(MarketRun run, Tiles tiles)
    {
        _run = run;
        _market = run.Market;
        _tiles = tiles;
        _columns = [.. Enumerable.Range(0, _market.Levels).Select(_ => new LevelColumns(tiles))];
        _strengths = Array.ConvertAll(_columns, _ => new Floats[TilesPerDistrict]);
        Multipliers = new Floats[tiles.Demand.Length];
        Revenue = new double[_market.Columns.Count];
        Sensitivity = new double[_market.Columns.Count];
    }

    /// <summary>The customers', by row and in the tiles' unit of demand. Any that are not negative give a bound.</summary>
    public Floats[] Multipliers { get; }

    /// <summary>By slot, what a column's customers earned above their multipliers when it was last in a pass.</summary>
    public double[] Revenue { get; }

    /// <summary>By slot, how fast that falls as their multipliers rise.</summary>
    public double[] Sensitivity { get; }

    public long Work => _work + _columns.Sum(columns => columns.Finder.Work);

    /// <summary>The sum of the multipliers, in money.</summary>
    public double Paid => Multipliers.Sum(_tiles.Money);

    /// <summary>How many of the market's rows the last pass found in reach of a column, on average.</summary>
    public double RowsPerColumn => 2.0 * _pairs / Math.Max(1, _columns.Sum(columns => columns.Count));

    public void Begin(AttractivenessBox box, Floats[] multipliers)
    {
        int[] used = [.. Enumerable.Range(0, _market.Levels).Where(box.Uses)];
        foreach (var level in used)
        {
            _columns[level].Envelope = new FloatEnvelope(box[level], _market.Pulls.Reach.Decay, _tiles.Distances);
        }

        bool[] isServed =
        [
            .. Enumerable
                .Range(0, _market.Segments)
                .Select(segment => used.Any(level => _market.Offers(level, segment))),
        ];
        for (var row = 0; row < Multipliers.Length; row++)
        {
            Multipliers[row] = isServed[row % _market.Segments] ? multipliers[row] : Floats.Zero;
        }
    }

    /// <summary>Chooses the columns of the next passes.</summary>
    public void Load(ColumnSet set, Func<int, bool> includesSlot)
    {
        foreach (var (level, columns) in _columns.Index())
        {
            columns.Load(
                set,
                [.. Enumerable.Range(0, set.Count).Where(slot => set.Level[slot] == level && includesSlot(slot))]
            );
        }
    }

    /// <summary>Finds the columns' revenues at the multipliers as they are.</summary>
    public void Score() => Run(fall: 0, Revenue, measures: false, ScoreRow);

    /// <summary>Steps toward the multipliers at which the openings of the columns that beat them total 1.</summary>
    /// <param name="step">How far a multiplier falls if no column beats it, in units of its scale.</param>
    /// <param name="open">By slot.</param>
    /// <param name="measures">Otherwise each column keeps the sensitivity of an earlier pass.</param>
    public void Balance(float step, double[] open, bool measures) => Run(step, open, measures, (tile, row) =>
        {
            var scale = Scale(row);
            ListValues(tile, row);
            Multipliers[row] = Balanced(Multipliers[row], scale * step);
            Credit(row, scale, measures);
        });

    /// <summary>Raises each multiplier by the largest rise among the columns that beat it, in units of its scale.</summary>
    public void Raise(double[] rises) => Run(fall: 0, rises, measures: true, (tile, row) =>
        {
            var scale = Scale(row);
            var rise = Floats.Zero;
            ListValues(tile, row);
            foreach (var level in _levels)
            {
                rise = Vector512.MaxNative(rise, _columns[level].LargestWeight(Multipliers[row]));
            }

            Multipliers[row] += scale * rise;
            Credit(row, scale, measures: true);
        });

    // A multiplier falls at most by half, which keeps its reach finite.
    private static Floats Lowest(Floats multiplier, Floats stride) =>
        Vector512.MaxNative(multiplier - stride, multiplier * 0.5f);

    // A multiplier is a share of demand, and moves as a share does: most in the middle.
    private Floats Scale(int row)
    {
        var share = Vector512.MinNative(Multipliers[row] / _tiles.Demand[row], Floats.One);
        return _tiles.Demand[row] * (share * (Floats.One - share) + Vector512.Create(LeastMobility));
    }

    private void Run(float fall, double[] weights, bool measures, Action<int, int> visitTileAndRow)
    {
        Array.ForEach(_columns, columns => columns.BeginPass(weights));
        _pairs = 0;
        for (var segment = 0; segment < _market.Segments; segment++)
        {
            bool Serves(int level) => _columns[level].Count > 0 && _market.Offers(level, segment);
            _levels = [.. Enumerable.Range(0, _market.Levels).Where(Serves)];
            for (var first = 0; first < _tiles.Count && _levels.Length > 0; first += TilesPerDistrict)
            {
                _run.ThrowIfStopped();
                var end = Math.Min(_tiles.Count, first + TilesPerDistrict);
                Focus(first, end, segment, fall);
                for (var tile = first; tile < end; tile++)
                {
                    visitTileAndRow(tile, _tiles.Row(tile, segment));
                }
            }
        }

        Array.ForEach(_columns, columns => columns.EndPass(Revenue, measures ? Sensitivity : null));
        _work += _pairs;
    }

    // Works out how far each customer of a district must look, if its multiplier falls by so much.
    private void Focus(int first, int end, int segment, float fall)
    {
        foreach (var level in _levels)
        {
            var envelope = _columns[level].Envelope;
            for (var tile = first; tile < end; tile++)
            {
                var row = _tiles.Row(tile, segment);
                var share = Lowest(Multipliers[row], Scale(row) * fall) / _tiles.Demand[row];
                var strength = envelope.Strength(_tiles.LogStrength[row]);
                _strengths[level][tile - first] = strength;
                _reaches[tile - first] =
                    Vector512.MaxNative(envelope.Reach(share, strength), Floats.Zero) & _tiles.HasDemand[row];
            }

            _columns[level].Finder.Focus(first, _reaches.AsSpan(0, end - first));
            _work += WorkPerRow * (end - first);
        }
    }

    private void ScoreRow(int tile, int row)
    {
        foreach (var level in _levels)
        {
            var near = _columns[level].Finder.Near(tile);
            for (var first = 0; first < near.Length; first += Batch)
            {
                Value(tile, row, level, near.Slice(first, Math.Min(Batch, near.Length - first)));
                _columns[level].CreditGains(Multipliers[row]);
            }
        }
    }

    private void ListValues(int tile, int row)
    {
        foreach (var level in _levels)
        {
            var near = _columns[level].Finder.Near(tile);
            Value(tile, row, level, near);
            _work += near.Length / 2;
        }
    }

    private void Value(int tile, int row, int level, ReadOnlySpan<int> numbers)
    {
        _columns[level].Value(tile, _tiles.Demand[row], _strengths[level][tile % TilesPerDistrict], numbers);
        _pairs += numbers.Length;
    }

    private void Credit(int row, Floats scale, bool measures)
    {
        foreach (var level in _levels)
        {
            _columns[level].CreditGains(Multipliers[row]);
            if (measures)
            {
                _columns[level].CreditSensitivities(Multipliers[row], scale);
            }
        }
    }

    // A proximal step, with the cover taken as linear between the multiplier and where a plain step would end.
    private Floats Balanced(Floats multiplier, Floats stride)
    {
        var excess = Excess(multiplier);
        var plain = Vector512.MaxNative(
            multiplier + stride * Vector512.MinNative(excess, Floats.One),
            Lowest(multiplier, stride)
        );
        var change = Vector512.Abs(Excess(plain) - excess);
        var size = Vector512.Abs(excess) + Vector512.Create(LeastExcess);
        return multiplier + (plain - multiplier) * (size / (size + change));
    }

    private Floats Excess(in Floats multiplier)
    {
        var excess = -Floats.One;
        foreach (var level in _levels)
        {
            excess += _columns[level].Cover(multiplier);
        }

        return excess;
    }
}
