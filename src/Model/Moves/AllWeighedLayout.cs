using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Model.Moves;

/// <summary>
/// Move pricing where everyone weighs all our stores. A move adds one pull to each row's total, and takes one out.
/// Revenue is submodular, so a swap gains at least what its add and its drop gain alone. Only the few swaps that
/// promise the most are priced exactly.
/// </summary>
internal sealed class AllWeighedLayout : HuffLayout
{
    private readonly int _rows;
    private readonly Lanes[] _total;
    private readonly Lanes[] _rest;
    private readonly Lanes[] _space;
    private readonly Lanes[] _units;
    private readonly Lanes[] _pull;
    private readonly double[] _rowGain;
    private readonly List<int> _bestRows = [];

    // The stores that can close or change size, and by site their pull. The others are in the settled pull.
    private readonly List<int> _changeable = [];
    private readonly Dictionary<int, Lanes[]> _pulls = [];
    private readonly Stack<Lanes[]> _sparePulls = new();
    private readonly HashSet<int> _touched = [];
    private readonly Dictionary<int, double> _losses = [];

    private readonly (double Gain, double Size)[] _adds;
    private readonly Dictionary<(int Level, int Closing), (double Gain, double Size)> _swaps = [];
    private double _revenue;
    private int _priced;
    private bool _hasTotal;

    public AllWeighedLayout(Market market, DescentParameters parameters, RunClock? clock)
        : base(market, parameters, clock)
    {
        _rows = market.Demand.Length;
        _total = new Lanes[_rows];
        _rest = new Lanes[_rows];
        _space = new Lanes[_rows];
        _units = new Lanes[_rows];
        _pull = new Lanes[_rows];
        _rowGain = new double[_rows];
        _adds = new (double, double)[market.Levels];
    }

    public override List<int> Neighbours { get; } = [];

    public override void Price(int site) => Price(site, withSwaps: true);

    public override void PriceAdds(int site) => Price(site, withSwaps: false);

    public override double AddGain(int level) => _adds[level].Gain;

    public override double SwapGain(int level, int closing) =>
        _swaps.TryGetValue((level, closing), out var swap) ? swap.Gain : AddGain(level) + DropGain(closing);

    public override double ExactSwapGain(int level, int closing)
    {
        if (!_swaps.ContainsKey((level, closing)))
        {
            PriceSwap(new Column(_priced, level), closing);
        }

        return SwapGain(level, closing);
    }

    protected override double PricedSize(int level, int closing) =>
        _swaps.GetValueOrDefault((level, closing), _adds[level]).Size;

    protected override void Touch(int site) => _touched.Add(site);

    protected override double Revalue()
    {
        // Taking a pull out of the total would leave rounding behind, so only new stores are simply added to it.
        var onlyAdds = _hasTotal && !_touched.Any(_pulls.ContainsKey);
        foreach (var site in _touched)
        {
            Clock?.ThrowIfOverdue();
            UpdatePull(site);
        }

        _losses.Clear();
        _changeable.Clear();
        _changeable.AddRange(OpenSites.Where(_pulls.ContainsKey));
        var summed = onlyAdds ? _changeable.FindAll(_touched.Contains) : _changeable;
        if (!onlyAdds)
        {
            Market.Pulls.Settled.CopyTo(_total, 0);
        }

        summed.ForEach(site => Add(_pulls[site], _total));
        _touched.Clear();
        _hasTotal = true;
        Work += _rows * summed.Count / 4;
        _revenue = Revenue(_total);
        return _revenue;
    }

    protected override double Loss(int site)
    {
        if (!_losses.TryGetValue(site, out var loss))
        {
            loss = _revenue - Revenue(Without(site));
            _losses[site] = loss;
        }

        return loss;
    }

    private void Price(int site, bool withSwaps)
    {
        CatchUp();
        Neighbours.Clear();
        _swaps.Clear();
        _priced = site;
        for (var level = 0; level < Market.Levels; level++)
        {
            if (!Market.Rules.Allows(site, level))
            {
                continue;
            }

            var store = new Column(site, level);
            _adds[level] = Opening(store, _total, SizeOf(site, level));
            foreach (
                var closing in !withSwaps ? []
                : Layout[site] == Layouts.Closed ? PromisingSwaps(store)
                : [site]
            )
            {
                PriceSwap(store, closing);
            }
        }
    }

    private static void Add(Lanes[] pull, Lanes[] total)
    {
        for (var row = 0; row < total.Length; row++)
        {
            total[row] += pull[row];
        }
    }

    private void UpdatePull(int site)
    {
        if (_pulls.Remove(site, out var old))
        {
            _sparePulls.Push(old);
        }

        if (Layout[site] != Layouts.Closed && !Market.Pulls.IsSettled(site))
        {
            _pulls[site] = _sparePulls.TryPop(out var spare) ? spare : new Lanes[_rows];
            FillPull(site, Layout[site], Strengths[site], _pulls[site]);
        }
    }

    private Lanes[] UnitsOf(int site, int level)
    {
        var units = Market.Pulls.Units(site, _space);
        if (Market.Levels == 1)
        {
            return units;
        }

        for (var row = 0; row < _rows; row++)
        {
            _space[row] = Market.Offers(level, Market.SegmentOf(row)) ? units[row] : Lanes.Zero;
        }

        return _space;
    }

    private void FillPull(int site, int level, RowStrength strength, Lanes[] pull)
    {
        var units = UnitsOf(site, level);
        for (var row = 0; row < pull.Length; row++)
        {
            pull[row] = PullOf(units[row], strength.On(row));
        }
    }

    private Lanes[] Without(int site)
    {
        var pull = _pulls[site];
        for (var row = 0; row < pull.Length; row++)
        {
            _rest[row] = _total[row] - pull[row];
        }

        return _rest;
    }

    private double Revenue(Lanes[] total)
    {
        var demand = Market.Demand;
        var revenue = Lanes.Zero;
        for (var row = 0; row < total.Length; row++)
        {
            revenue += demand[row] * Response.Share(total[row]);
        }

        Work += _rows;
        return Vector512.Sum(revenue);
    }

    // What a store adds beside the rest of our pull, at its best size if it may have its own. Leaves its pull.
    private (double Gain, double Size) Opening(Column store, Lanes[] rest, double size)
    {
        var units = UnitsOf(store.Site, store.Level);
        var demand = Market.Demand;
        if (IsSizedAlone(store.Site, store.Level))
        {
            for (var row = 0; row < units.Length; row++)
            {
                _units[row] = Capped(units[row]);
            }

            size = BestSize(store, demand, rest, _units, size);
        }

        var strength = Market.Sizes.OfSize(size);
        var won = Lanes.Zero;
        for (var row = 0; row < units.Length; row++)
        {
            var pull = PullOf(units[row], strength.On(row));

            _pull[row] = pull;
            won += demand[row] * Response.Gain(rest[row], pull);
        }

        Work += _rows;
        return (Vector512.Sum(won) - PricedCost(store.Site, store.Level, size), size);
    }

    private void PriceSwap(Column store, int closing)
    {
        var dropGain = DropGain(closing);
        var start = IsSizedAlone(store.Site, store.Level)
            ? SizeOf(closing, Layout[closing])
            : SizeOf(store.Site, store.Level);
        var (gain, size) = Opening(store, Without(closing), start);
        _swaps[(store.Level, closing)] = (gain + dropGain, size);
        if (!Neighbours.Contains(closing))
        {
            Neighbours.Add(closing);
        }
    }

    // For the store whose add was just priced.
    private int[] PromisingSwaps(Column store)
    {
        FindBestRows();
        var partners = _changeable.Where(site => Allows(store.Site, store.Level, site));

        // The rows where the other store is strongest add about as much again.
        return [.. partners.OrderByDescending(site => DropGain(site) + 2 * Overlap(site)).Take(Parameters.ExactSwaps)];
    }

    private void FindBestRows()
    {
        var demand = Market.Demand;
        var sum = 0.0;
        for (var row = 0; row < _rows; row++)
        {
            _rowGain[row] = Vector512.Sum(demand[row] * Response.Gain(_total[row], _pull[row]));
            sum += _rowGain[row];
        }

        _bestRows.Clear();
        for (var row = 0; row < _rows; row++)
        {
            if (_rowGain[row] * _rows > sum)
            {
                _bestRows.Add(row);
            }
        }
    }

    // How much more the priced store would win on its best rows without another.
    private double Overlap(int site)
    {
        var demand = Market.Demand;
        var itsPull = _pulls[site];
        var won = Lanes.Zero;
        var wonNow = 0.0;
        foreach (var row in _bestRows)
        {
            won += demand[row] * Response.Gain(_total[row] - itsPull[row], _pull[row]);
            wonNow += _rowGain[row];
        }

        Work += _bestRows.Count;
        return Vector512.Sum(won) - wonNow;
    }
}
