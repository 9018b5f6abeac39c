using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;
using Cohilp.Model.Support;

namespace Cohilp.Model.Bounds.Nearest.Lagrangian;

/// <summary>
/// The part of the relaxation that is left once customers are priced: open the columns with the best scores, within
/// each level's counts. A node's live columns get dense <i>slots</i>: each level's free ones in whole vectors, then the
/// open ones.
/// </summary>
internal sealed class ColumnChoice
{
    // The cost of a padding slot: never chosen, but still finite.
    private const double Prohibitive = 1e300;
    private readonly Market _market;
    private readonly (int Start, int End, int Least, int Most)[] _levels;
    private readonly (double Open, double Close)[] _prices;
    private readonly double[] _boundIfOpen;
    private readonly double[] _boundIfClosed;
    private readonly PriorityQueue<int, double> _extremes = new();

    public ColumnChoice(Market market)
    {
        var capacity = Simd.Width * (Simd.Vectors(market.SiteCount) + 2) * (market.Levels + 1);
        _market = market;
        _levels = new (int, int, int, int)[market.Levels];
        _prices = new (double, double)[market.Levels];
        SlotOfColumn = new int[market.Columns.Count];
        ColumnOfSlot = new int[capacity];
        Cost = new double[capacity];
        Score = new double[capacity];
        Chosen = new double[capacity];
        _boundIfOpen = new double[capacity];
        _boundIfClosed = new double[capacity];
    }

    /// <summary>-1 for a closed column.</summary>
    public int[] SlotOfColumn { get; }

    /// <summary>-1 for padding.</summary>
    public int[] ColumnOfSlot { get; }

    public int FreeSlots { get; private set; }

    public int Slots { get; private set; }

    public double[] Cost { get; }

    /// <summary>What opening each slot adds to the bound. The relaxation fills this in.</summary>
    public double[] Score { get; }

    /// <summary>1 or 0.</summary>
    public double[] Chosen { get; }

    public List<int> ChosenSlots { get; } = [];

    public Column ColumnAt(int slot) => _market.Columns[ColumnOfSlot[slot]];

    /// <summary>A level's free slots, and how many of them may open.</summary>
    public (int Start, int End, int Least, int Most) Level(int level) => _levels[level];

    public void Load(Node node)
    {
        Array.Fill(SlotOfColumn, -1);
        Slots = 0;
        for (var level = 0; level < _market.Levels; level++)
        {
            LoadFree(node, level);
        }

        FreeSlots = Slots;
        for (var column = 0; column < node.Columns.Length; column++)
        {
            if (node.Columns[column] == Decision.Open)
            {
                Chosen[Slots] = 1;
                AddSlot(node, _market.Columns[column]);
            }
        }

        _boundIfOpen.AsSpan(0, FreeSlots).Fill(double.PositiveInfinity);
        _boundIfClosed.AsSpan(0, FreeSlots).Fill(double.PositiveInfinity);
    }

    /// <summary>
    /// Chooses by <see cref="Score"/>. The bound is the chosen slots' total, plus the multipliers that were paid.
    /// </summary>
    public double Bound(double paid)
    {
        ChosenSlots.Clear();
        for (var level = 0; level < _levels.Length; level++)
        {
            ChooseLevel(level);
        }

        for (var slot = FreeSlots; slot < Slots; slot++)
        {
            ChosenSlots.Add(slot);
        }

        var total = 0.0;
        foreach (var slot in ChosenSlots)
        {
            total += Score[slot];
        }

        var bound = paid + total + Rounding.Margin * (paid + Math.Abs(total));
        NoteAlternatives(bound);
        return bound;
    }

    // Keeps the least bound seen with each column forced the other way. Every step's is valid.
    private void NoteAlternatives(double bound)
    {
        Span<Lanes> score = Score.AsLanes();
        Span<Lanes> chosen = Chosen.AsLanes();
        Span<Lanes> ifOpen = _boundIfOpen.AsLanes();
        Span<Lanes> ifClosed = _boundIfClosed.AsLanes();
        for (var level = 0; level < _levels.Length; level++)
        {
            var open = Simd.All(_prices[level].Open);
            var close = Simd.All(_prices[level].Close);
            for (var v = _levels[level].Start / Simd.Width; v < _levels[level].End / Simd.Width; v++)
            {
                var isOut = Vector512.Equals(chosen[v], Lanes.Zero);
                ifOpen[v] = Vector512.MinNative(ifOpen[v], Simd.All(bound) + ((score[v] - open) & isOut));
                ifClosed[v] = Vector512.MinNative(
                    ifClosed[v],
                    Simd.All(bound) - Vector512.AndNot(score[v] - close, isOut)
                );
            }
        }
    }

    /// <summary>Decides every column whose other value cannot beat the incumbent. Returns how many.</summary>
    public int Fix(Node node, Incumbent incumbent)
    {
        var decided = 0;
        for (var slot = 0; slot < FreeSlots; slot++)
        {
            var column = ColumnOfSlot[slot];
            if (column < 0)
            {
                continue;
            }

            if (incumbent.Discards(_boundIfOpen[slot]))
            {
                node.Columns[column] = Decision.Closed;
                decided++;
            }
            else if (incumbent.Discards(_boundIfClosed[slot]))
            {
                node.Columns[column] = Decision.Open;
                decided++;
            }
        }

        return decided;
    }

    private void LoadFree(Node node, int level)
    {
        var start = Slots;
        var open = 0;
        for (var site = 0; site < _market.SiteCount; site++)
        {
            var decision = node.Columns[_market.Columns.Of(site, level)];
            open += decision == Decision.Open ? 1 : 0;
            if (decision == Decision.Free)
            {
                AddSlot(node, new Column(site, level));
            }
        }

        var free = Slots - start;
        for (; Slots % Simd.Width != 0; Slots++)
        {
            ColumnOfSlot[Slots] = -1;
            Cost[Slots] = Prohibitive;
            Score[Slots] = -Prohibitive;
        }

        _levels[level] = (start, Slots, Math.Max(0, node.Least[level] - open), Math.Min(free, node.Most[level] - open));
    }

    private void AddSlot(Node node, Column column)
    {
        var number = _market.Columns.Of(column.Site, column.Level);
        SlotOfColumn[number] = Slots;
        ColumnOfSlot[Slots] = number;

        // A score is a difference, whose rounding grows with the cost however small the score is.
        Cost[Slots] = (1 - Rounding.Margin) * _market.Cost(column.Site, column.Level, node.Box[column.Level].Charged);
        Slots++;
    }

    private void ChooseLevel(int level)
    {
        var (start, end, least, most) = _levels[level];
        Span<Lanes> score = Score.AsLanes()[(start / Simd.Width)..(end / Simd.Width)];
        Span<Lanes> chosen = Chosen.AsLanes()[(start / Simd.Width)..(end / Simd.Width)];
        var positive = 0;
        for (var v = 0; v < score.Length; v++)
        {
            var pays = Vector512.GreaterThan(score[v], Lanes.Zero);
            chosen[v] = Lanes.One & pays;
            positive += Simd.Count(pays);
        }

        var count = Math.Clamp(positive, least, most);
        if (count < positive - count)
        {
            // Where nearly all pay, as at no cost, it is quicker to pick the few that stay.
            chosen.Clear();
            Flip(start, end, count, from: 0);
        }
        else if (count != positive)
        {
            Flip(start, end, Math.Abs(count - positive), from: count > positive ? 0 : 1);
        }

        var worstIn = Simd.Infinity;
        var bestOut = -Simd.Infinity;
        for (var v = 0; v < score.Length; v++)
        {
            var isIn = Vector512.Equals(chosen[v], Lanes.One);
            worstIn = Vector512.MinNative(worstIn, Simd.Choose(isIn, score[v], worstIn));
            bestOut = Vector512.MaxNative(bestOut, Simd.Choose(isIn, bestOut, score[v]));
            foreach (var lane in Simd.Each(isIn))
            {
                ChosenSlots.Add(start + v * Simd.Width + lane);
            }
        }

        // A column forced in either adds to the count or ousts the worst; one forced out leaves a hole or lets in the
        // best.
        var toOpen = Math.Min(Simd.Smallest(worstIn), count < most ? 0 : double.PositiveInfinity);
        var toClose = Math.Max(Simd.Largest(bestOut), count > least ? 0 : double.NegativeInfinity);
        _prices[level] = (toOpen, toClose);
    }

    // Lets in the best that are out, or puts out the worst that are in.
    private void Flip(int start, int end, int count, double from)
    {
        var sign = 1 - 2 * from;
        var threshold = double.NegativeInfinity;
        _extremes.Clear();
        for (var slot = start; slot < end; slot++)
        {
            if (sign * Score[slot] > threshold && Chosen[slot] == from)
            {
                _extremes.Enqueue(slot, sign * Score[slot]);
                if (_extremes.Count > count)
                {
                    _extremes.TryDequeue(out _, out threshold);
                }
            }
        }

        while (_extremes.TryDequeue(out var slot, out _))
        {
            Chosen[slot] = 1 - from;
        }
    }
}
