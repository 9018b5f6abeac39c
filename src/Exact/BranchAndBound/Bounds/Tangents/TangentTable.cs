using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Tangents;

/// <summary>
/// The dual half of the method: moves each customer's tangent and critical pull toward the fractional plan, and adds up
/// what the working columns then earn. It only chooses multipliers, so single precision will do, and a <i>line</i>
/// holds two rows. One for each thread.
/// </summary>
internal sealed class TangentTable
{
    // Pulls beyond these change no multiplier that matters, and would leave a float's range.
    private const double LargestPull = 1e9;
    private const double SmallestPull = 1e-15;
    private const float LeastTouch = 1e-7f;
    private const float MostTouch = 1 - 1e-7f;
    private const float MostCriticalShare = 1 - 1e-6f;

    // The steps are repeated often, so each may be rough.
    private const int NewtonSteps = 3;
    private const int Halvings = 5;

    private readonly Market _market;
    private readonly TangentParameters _parameters;
    private readonly int _lines;
    private readonly Floats[] _demand;
    private readonly Floats[] _counts;

    // By line, the power of the usual strength that its pulls grow as.
    private readonly Floats[] _powers;
    private readonly Floats[] _scale;
    private readonly Floats[] _tableScale;
    private float[] _open = [];
    private readonly Floats[] _crowding;

    // By line, the part of 1 / (1 + b) that is not in the table's pulls. It moves with the critical pull.
    private readonly Floats[] _rest;
    private readonly List<Entry> _entries = [];
    private readonly List<int> _inUse = [];
    private readonly List<int> _decided = [];
    private Floats[] _pulls = [];
    private Sums[] _sums = [];
    private Floats[] _excess = [];
    private bool _isLimited;
    private bool _hasSizes;

    public TangentTable(Market market, TangentParameters parameters)
    {
        _parameters = parameters;
        _market = market;
        _lines = (market.Demand.Length + 1) / 2;
        _demand = new Floats[_lines];
        _scale = new Floats[_lines];
        _crowding = new Floats[_lines];
        _tableScale = new Floats[_lines];
        _counts = new Floats[_lines];
        Touch = new Floats[_lines];
        Critical = new Floats[_lines];
        _rest = new Floats[_lines];
        Narrow(row => market.Pulls.Counts[market.BlockOf(row)], _counts);
        _powers = new Floats[_lines];
        Narrow(row => Simd.All(market.Sizes.ExponentOn(row) / market.Sizes.Exponent), _powers);
    }

    public Floats[] Touch { get; }

    public Floats[] Critical { get; }

    public int Lines => _lines;

    /// <summary>By entry, the slot of its column in the plan.</summary>
    public IEnumerable<int> Slots => _entries.Select(entry => entry.Slot);

    public long Work { get; private set; }

    public static Lanes Widened(Floats[] lines, int row) =>
        row % 2 == 0 ? Vector512.WidenLower(lines[row / 2]) : Vector512.WidenUpper(lines[row / 2]);

    public void Narrow(Func<int, Lanes> ofRow, Floats[] lines)
    {
        for (var line = 0; line < _lines; line++)
        {
            lines[line] = Vector512.Narrow(
                ofRow(2 * line),
                2 * line + 1 < _market.Demand.Length ? ofRow(2 * line + 1) : Lanes.Zero
            );
        }
    }

    public void Load(ITangentRows rows, FractionalPlan plan)
    {
        _isLimited = rows.IsLimited;
        _entries.Clear();
        _decided.Clear();
        for (var slot = 0; slot < plan.Count; slot++)
        {
            var (low, high) = plan.Columns.Range[slot];
            plan.Revenue[slot] = 0;
            plan.Slope[slot] = 0;
            plan.Weight[slot] = 0;
            if (low < high || _isLimited || !plan.Columns.IsOpen[slot])
            {
                _decided.AddRange(plan.Columns.IsOpen[slot] ? [_entries.Count] : []);
                var reference = _market.Sizes.Strength(Math.Max(plan.Size[slot], high / 1e4));
                _entries.Add(new Entry(slot, reference, rows.Shift(plan.Columns.Columns[slot])));
            }
        }

        _hasSizes = _entries.Exists(entry => plan.Columns.Range[entry.Slot].Low < plan.Columns.Range[entry.Slot].High);
        if (_sums.Length < _entries.Count)
        {
            _sums = new Sums[_entries.Count * 5 / 4];
            _excess = new Floats[_sums.Length];
            _open = new float[_sums.Length];
            _pulls = new Floats[(long)_sums.Length * _lines];
        }

        // Where b is the same for all steps, it is taken out here and once.
        var scale = _isLimited ? Array.ConvertAll(rows.Scale, _ => Lanes.One) : rows.Scale;
        Narrow(row => _isLimited ? rows.Scale[row] : Lanes.One, _rest);
        Narrow(row => _market.Demand[row] * scale[row] / (_market.TotalDemand + double.Epsilon), _demand);
        Narrow(row => scale[row], _tableScale);
        Array.Fill(_scale, Vector512.Create((float)SmallestPull));
        Array.Clear(_crowding);
        for (var n = 0; n < _entries.Count; n++)
        {
            Fill(n, rows.Units(_market.Columns[plan.Columns.Columns[_entries[n].Slot]]), scale);
        }

        Work += 3L * _lines * _entries.Count;
    }

    public void Step(FractionalPlan plan, LineVisitor? visit = null)
    {
        var entries = CollectionsMarshal.AsSpan(_entries);
        var sums = _sums.AsSpan(0, entries.Length);
        sums.Clear();
        _inUse.Clear();
        for (var n = 0; n < entries.Length; n++)
        {
            entries[n].Follow(plan, _market.Sizes);
            _open[n] = entries[n].Open;
            if (entries[n].Open > 0)
            {
                _inUse.Add(n);
            }
        }

        var damping = _isLimited ? _parameters.DampingWhereLimited : _parameters.Damping;
        for (var line = 0; line < _lines; line++)
        {
            var pulls = _pulls.AsSpan(line * entries.Length, entries.Length);
            var stiffness =
                Vector512.MaxNative(_crowding[line] * damping, Floats.One) * _parameters.Balance / _scale[line];
            if (_isLimited)
            {
                MoveCritical(line, pulls, stiffness);
                TakeOut(line, pulls);
            }

            ListExcess(line, pulls, entries);
            MoveTouch(line, stiffness * _rest[line]);
            AddUp(line, pulls, sums);
            visit?.Invoke(
                new TableLine(line, _tableScale[line] * _rest[line], Touch[line] / (Floats.One - Touch[line])),
                _open.AsSpan(0, entries.Length),
                _excess.AsSpan(0, entries.Length)
            );
        }

        for (var n = 0; n < entries.Length; n++)
        {
            Report(entries[n], sums[n], plan);
        }

        Work += (long)_lines * (2 * entries.Length + _inUse.Count + 20);
    }

    private void Fill(int n, Lanes[] units, Lanes[] scale)
    {
        var strength = _market.Sizes.OfStrength(_entries[n].Reference);
        var stride = _entries.Count;
        Lanes Pull(int row)
        {
            var pull = Vector512.MinNative(Pulls.Of(units[row], strength.On(row)) * scale[row], Simd.All(LargestPull));
            return pull & Vector512.GreaterThan(pull, Simd.All(SmallestPull));
        }

        for (var line = 0; line < _lines; line++)
        {
            var pull = Vector512.Narrow(Pull(2 * line), 2 * line + 1 < units.Length ? Pull(2 * line + 1) : Lanes.Zero);
            _pulls[line * stride + n] = pull;
            _scale[line] = Vector512.MaxNative(_scale[line], Response.Share(pull));
            _crowding[line] += Vector512.MinNative(pull * PerTotal(line), Floats.One);
        }
    }

    // The proximal step in the intercept q^2. With X of the plan beyond the tangent and a pull of Y within it, the bound's
    // slope in the intercept is 1 - X - Y (1 - q) / q, and setting that against the stiffness gives a cubic in q.
    private void MoveTouch(int line, Floats stiffness)
    {
        var entries = CollectionsMarshal.AsSpan(_entries);
        var inUse = CollectionsMarshal.AsSpan(_inUse);
        var touch = Touch[line];
        var anchor = stiffness * touch * touch;
        var point = touch / (Floats.One - touch);
        var beyond = Floats.Zero;
        var within = Floats.Zero;
        foreach (var n in inUse)
        {
            var pull = Vector512.MaxNative(_excess[n], Floats.Zero);
            var open = Vector512.Create(entries[n].Open);
            var isBeyond = Vector512.GreaterThan(pull, point);
            beyond += open & isBeyond;
            within += Vector512.AndNot(open * pull, isBeyond);
        }

        touch = RootOfCubic(stiffness, Floats.One - beyond + within - anchor, within, touch);

        // Where one store is weighed, h is f itself.
        Touch[line] = _isLimited ? touch & Vector512.GreaterThan(_counts[line], Floats.One) : touch;
    }

    // Of a q^3 + b q = c. It is convex, so Newton's method falls to the root from any point where it rises.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats RootOfCubic(Floats a, Floats b, Floats c, Floats start)
    {
        var least = Vector512.Create(LeastTouch);
        var q = Vector512.MaxNative(
            Vector512.MaxNative(start, least),
            Vector512.Sqrt(Vector512.MaxNative(-b / a, Floats.Zero))
        );
        for (var step = 0; step < NewtonSteps; step++)
        {
            var curve = a * q * q;
            q = Vector512.MinNative(
                (2 * curve * q + c) / Vector512.MaxNative(3 * curve + b, least),
                Vector512.Create(MostTouch)
            );
        }

        return Vector512.MaxNative(q, least);
    }

    // The proximal step in f(k w) / k for the critical pull w. The bound's slope there is k less the stores above w.
    private void MoveCritical(int line, ReadOnlySpan<Floats> pulls, Floats stiffness)
    {
        var entries = CollectionsMarshal.AsSpan(_entries);
        foreach (var n in _inUse)
        {
            _excess[n] = pulls[n] * entries[n].WholeStrength;
        }

        var count = _counts[line];
        Floats PullAt(Floats share) => share / (Floats.One - count * share);

        var start = Critical[line] / (Floats.One + count * Critical[line]);
        var end = start + (StoresAbove(Critical[line]) - count) / stiffness;
        end = Vector512.ClampNative(end, Floats.Zero, Vector512.Create(MostCriticalShare) / count);
        var low = Vector512.MinNative(start, end);
        var high = Vector512.MaxNative(start, end);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (low + high) / 2;
            var isTooLow = Vector512.GreaterThan(StoresAbove(PullAt(middle)) - count, stiffness * (middle - start));
            low = Vector512.ConditionalSelect(isTooLow, middle, low);
            high = Vector512.ConditionalSelect(isTooLow, high, middle);
        }

        Critical[line] = PullAt(low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats StoresAbove(Floats pull)
    {
        var entries = CollectionsMarshal.AsSpan(_entries);
        var stores = Floats.Zero;
        foreach (var n in CollectionsMarshal.AsSpan(_inUse))
        {
            stores += Vector512.Create(entries[n].Open) & Vector512.GreaterThan(_excess[n], pull);
        }

        return stores;
    }

    // The tangent stays at the same total pull, unless b has passed that.
    private void TakeOut(int line, ReadOnlySpan<Floats> pulls)
    {
        var critical = Critical[line];
        var taken = _counts[line] * critical;
        foreach (var n in _decided)
        {
            taken += Vector512.MaxNative(pulls[n] * _entries[n].ShiftStrength - critical, Floats.Zero);
        }

        var left = (Floats.One - Touch[line]) * _rest[line];
        _rest[line] = Response.Rest(taken);
        Touch[line] = Vector512.ClampNative(Floats.One - left / _rest[line], Floats.Zero, Vector512.Create(MostTouch));
    }

    // What each column pulls beyond the critical pull and its own part of b.
    private void ListExcess(int line, ReadOnlySpan<Floats> pulls, ReadOnlySpan<Entry> entries)
    {
        var critical = Critical[line];
        var rest = _rest[line];
        var excess = _excess.AsSpan(0, pulls.Length);
        for (var n = 0; n < pulls.Length; n++)
        {
            excess[n] = (pulls[n] * entries[n].Strength - critical) * rest;
        }

        foreach (var n in _decided)
        {
            excess[n] += Vector512.MinNative(pulls[n] * entries[n].ShiftStrength, critical) * rest;
        }
    }

    // One over the total pull at which the tangent touches.
    private Floats PerTotal(int line)
    {
        var left = (Floats.One - Touch[line]) * _rest[line];
        return left
            / Vector512.MaxNative(Floats.One - _rest[line] + Touch[line] * _rest[line], Vector512.Create(LeastTouch));
    }

    private void AddUp(int line, ReadOnlySpan<Floats> pulls, Span<Sums> sums)
    {
        var touch = Touch[line];

        var perTotal = PerTotal(line);

        var demand = _demand[line] * _rest[line];
        var demandPerPull = demand * _rest[line] * _powers[line];
        var stake = _demand[line] * _scale[line];
        var nearlyPays = -Critical[line] * _rest[line] / 2;
        var excess = _excess.AsSpan(0, pulls.Length);
        var hasSizes = _hasSizes;
        var crowding = Floats.Zero;
        for (var n = 0; n < pulls.Length; n++)
        {
            var pull = Vector512.MaxNative(excess[n], Floats.Zero);
            var (lifted, slope) = Response.Lifted(pull, touch);
            var coupling =
                Vector512.MinNative(pulls[n] * perTotal, Floats.One)
                & Vector512.GreaterThanOrEqual(excess[n], nearlyPays);
            crowding += coupling;
            sums[n].Revenue += demand * lifted;
            sums[n].Weight += stake * coupling;
            if (hasSizes)
            {
                var rise = slope * pulls[n];
                sums[n].Slope += demandPerPull * (rise & Vector512.GreaterThanOrEqual(excess[n], Floats.Zero));
            }
        }

        _crowding[line] = crowding;
    }

    private void Report(Entry entry, Sums sums, FractionalPlan plan)
    {
        var money = _market.TotalDemand;
        var size = Math.Max(plan.Size[entry.Slot], plan.Columns.Range[entry.Slot].High / 1e6);
        var strengthPerSize =
            size > 0 ? _market.Sizes.Exponent * _market.Sizes.Strength(size) / size / entry.Reference : 0;
        plan.Revenue[entry.Slot] = money * Vector512.Sum(sums.Revenue);
        plan.Slope[entry.Slot] = money * Vector512.Sum(sums.Slope) * strengthPerSize;
        plan.Weight[entry.Slot] = money * Vector512.Sum(sums.Weight) / _parameters.Balance;
    }

    private record struct Sums(Floats Revenue, Floats Slope, Floats Weight);

    /// <summary>A working column whose pulls are in the table, at a reference strength.</summary>
    private record struct Entry(int Slot, double Reference, double Shift)
    {
        /// <summary>Its strength above the shift, as a multiple of the reference.</summary>
        public float Strength { get; private set; }

        public float ShiftStrength { get; } = Reference > 0 ? (float)(Shift / Reference) : 0;

        public readonly float WholeStrength => ShiftStrength + Strength;

        public float Open { get; private set; }

        public void Follow(FractionalPlan plan, SizeRules rules)
        {
            Strength = Reference > 0 ? (float)((rules.Strength(plan.Size[Slot]) - Shift) / Reference) : 1;
            Open = (float)plan.Open[Slot];
        }
    }
}
