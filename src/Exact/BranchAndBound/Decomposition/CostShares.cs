using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>
/// The multipliers of the decomposition: each column's charge, shared among the regions. A share is linear in the store's size,
/// and never negative. Any shares give a bound, so <see cref="Step"/> only has to be quick.
/// </summary>
internal sealed class CostShares
{
    // A region whose store is far larger than the others' counts as using it only so many times, which keeps a step short.
    private const double MostUse = 2;

    private readonly Market _market;
    private readonly Node _root;
    private readonly DecompositionParameters _parameters;
    private readonly double[] _multipliers;
    private readonly double[] _rowVelocity;

    // By slot.
    private readonly ChargeSplit[] _fixed;
    private readonly ChargeSplit?[] _unit;
    private readonly double[] _usualSize;
    private readonly double[] _open;

    public CostShares(
        Market market,
        Node root,
        double[] multipliers,
        Earnings earnings,
        Region[] regions,
        FittedShares? earlier,
        DecompositionParameters parameters
    )
    {
        _market = market;
        _root = root;
        _parameters = parameters;
        _multipliers = [.. market.Rules.Rows.Zip(multipliers, (row, own) => earlier?.MultiplierOf(row) ?? own)];
        _rowVelocity = new double[multipliers.Length];
        Problem = new ColumnProblem(market);
        Problem.Begin(root, _multipliers);

        var live = Problem.Live;
        var regionsOf = regions
            .Index()
            .SelectMany(region => region.Item.Sites, (region, site) => (site, region.Index))
            .ToLookup(pair => pair.site, pair => pair.Index);
        _fixed = new ChargeSplit[live.Count];
        _unit = new ChargeSplit?[live.Count];
        _usualSize = new double[live.Count];
        _open = new double[live.Count];
        for (var slot = 0; slot < live.Count; slot++)
        {
            int[] reached = [.. regionsOf[live.Site[slot]]];
            BeginColumn(slot, earnings, reached, regions.Length);
            if (
                earlier?.Parts.TryGetValue(live.Columns[slot], out var parts) == true
                && parts.Fixed.Length == regions.Length
            )
            {
                ChargeSplit From(double[] fitted) =>
                    new(regions.Length, reached, region => fitted[region], parameters.LeastPart);

                _fixed[slot] = From(parts.Fixed);
                _unit[slot] = _unit[slot] is not null && parts.Unit is not null ? From(parts.Unit) : _unit[slot];
            }
        }
    }

    /// <summary>It has each live column's charge at the rows' present multipliers.</summary>
    public ColumnProblem Problem { get; }

    /// <summary>The regions' last plans, each weighted by its shares.</summary>
    public OpenColumn[] MeanPlan =>
        [
            .. _open
                .Index()
                .Where(slot => slot.Item > 0)
                .Select(slot => new OpenColumn(Problem.Live.Columns[slot.Index], Math.Min(1, slot.Item))),
        ];

    /// <summary>The region that pays the most for a live column.</summary>
    public int HomeOf(int column) => _fixed[Problem.Live.SlotOf[column]].Largest;

    public (double Fixed, double Unit) Of(int region, int column)
    {
        if (Problem.Live.SlotOf[column] is not (>= 0 and var slot))
        {
            return (0, 1);
        }

        var (fixedCharge, unitCharge) = ChargeOf(slot);
        var fixedShare = Math.Clamp(fixedCharge * _fixed[slot].Parts[region], 0, Limits.Magnitude);

        // Size must cost something, or a region's market would have no optimum.
        return _unit[slot] is { } unit
            ? (fixedShare, Math.Clamp(unitCharge * unit.Parts[region], 1 / Limits.Magnitude, Limits.Magnitude))
            : (fixedShare, 0);
    }

    /// <summary>A bound on the root's plans, given one on the sum of the regions' profits.</summary>
    public double Bound(double ofRegions)
    {
        var live = Problem.Live;
        for (var slot = 0; slot < live.Count; slot++)
        {
            var shares = Array.ConvertAll(_fixed[slot].Regions, region => Of(region, live.Columns[slot]));
            var (low, high) = live.Range[slot];
            var perSize = shares.Sum(share => share.Unit);
            var surplusPerSize = low < high ? Math.Max(0, Rounding.Up(perSize) - Problem.UnitCharge[slot]) : 0;
            Problem.Revenue[slot] = shares.Sum(share => share.Fixed) + perSize * low + surplusPerSize * (high - low);
        }

        return Problem.Evaluate(ofRegions, Problem.Revenue);
    }

    /// <summary>Takes the regions' plans, and returns how fast a step toward their agreement would lower the bound.</summary>
    public double Observe(SizedColumn[][] plans)
    {
        foreach (var split in _fixed.Concat(_unit.OfType<ChargeSplit>()))
        {
            Array.Clear(split.Use);
        }

        foreach (var (region, plan) in plans.Index())
        {
            foreach (var (column, size) in plan)
            {
                var slot = Problem.Live.SlotOf[column];
                _fixed[slot].Use[region] = 1;
                _unit[slot]?.Use[region] = Math.Min(MostUse, size / _usualSize[slot]);
            }
        }

        var slope = 0.0;
        var addedSizes = new double[_open.Length];
        for (var slot = 0; slot < _open.Length; slot++)
        {
            var charge = ChargeOf(slot);
            _open[slot] = _fixed[slot].Mean;
            slope += Math.Abs(charge.Fixed) * _fixed[slot].Disagreement;
            if (_unit[slot] is { } unit)
            {
                addedSizes[slot] = unit.Mean * _usualSize[slot] - _open[slot] * Problem.Live.Range[slot].Low;
                slope += charge.Unit * _usualSize[slot] * unit.Disagreement;
            }
        }

        for (var row = 0; row < _multipliers.Length; row++)
        {
            var (excess, direction) = Direction(row, addedSizes);
            _rowVelocity[row] = _parameters.Momentum * _rowVelocity[row] + direction;
            slope += excess * direction;
        }

        return slope;
    }

    /// <summary>A subgradient step: a region that uses a column more than the others do pays more of it.</summary>
    /// <param name="length">About the share by which a part changes.</param>
    public void Step(double length)
    {
        foreach (var split in _fixed.Concat(_unit.OfType<ChargeSplit>()))
        {
            split.Step(length, _parameters.Momentum);
        }

        // A multiplier stops at 0 on its way to the other sign, where its row may have no limit.
        for (var row = 0; row < _multipliers.Length; row++)
        {
            var before = _multipliers[row];
            var after = before + length * _rowVelocity[row];
            _multipliers[row] = before * after < 0 ? 0 : after;
        }

        Problem.Begin(_root, _multipliers);
        Problem.Multipliers.CopyTo(_multipliers, 0);
    }

    /// <param name="regions">The number of regions that was asked for.</param>
    public FittedShares Save(int regions) =>
        new(
            _market,
            regions,
            Enumerable
                .Range(0, _fixed.Length)
                .ToDictionary(slot => Problem.Live.Columns[slot], slot => (_fixed[slot].Parts, _unit[slot]?.Parts)),
            _multipliers
        );

    private bool IsSized(int slot) => !_market.Sizes.IsFixed(Problem.Live.Site[slot], Problem.Live.Level[slot]);

    private (double Fixed, double Unit) ChargeOf(int slot)
    {
        // The margin keeps the sum of the rounded shares below the charge, which a huge range of sizes would multiply.
        var (low, high) = Problem.Live.Range[slot];
        var unit =
            low < high ? Problem.UnitCharge[slot] * (1 - 4 * Rounding.Margin)
            : IsSized(slot) ? Problem.Live.UnitCost[slot]
            : 0;
        return (Problem.Charge[slot] - unit * low, unit);
    }

    // Each region's share starts in proportion to what the column earns there, and rises with size as those earnings do.
    private void BeginColumn(int slot, Earnings earnings, int[] reached, int regions)
    {
        var column = Problem.Live.Columns[slot];
        var (low, high) = Problem.Live.Range[slot];
        var size = Math.Clamp(earnings.Sizes[column], low, high);
        var charge = ChargeOf(slot);
        var total = reached.Sum(region => earnings[column, region].Revenue);
        double Whole(int region) => (charge.Fixed + charge.Unit * size) * earnings[column, region].Revenue / total;
        double Unit(int region) => Math.Min(earnings[column, region].Slope, Whole(region) / size);

        if (IsSized(slot))
        {
            var home = reached.DefaultIfEmpty().MaxBy(region => earnings[column, region].Revenue);
            var ofHome = charge.Unit - reached.Where(region => region != home).Sum(Unit);
            var unit = new ChargeSplit(
                regions,
                reached,
                region => region == home ? ofHome : Unit(region),
                _parameters.LeastPart
            );
            _unit[slot] = unit;
            _usualSize[slot] = size > 0 ? size : SizeRanges.Guess((low, high)) + double.Epsilon;
            _fixed[slot] = new ChargeSplit(
                regions,
                reached,
                region => Whole(region) - unit.Parts[region] * charge.Unit * size,
                _parameters.LeastPart
            );
        }
        else
        {
            _fixed[slot] = new ChargeSplit(
                regions,
                reached,
                region => earnings[column, region].Revenue,
                _parameters.LeastPart
            );
        }
    }

    // A row that is passed by the square root of its number of stores makes each of them dearer by about a step's length.
    private (double Excess, double Direction) Direction(int row, double[] addedSizes)
    {
        var live = Problem.Live;
        var members = live.Members(row);
        var activity = 0.0;
        var squares = 0.0;
        var charged = 0.0;
        var stores = 0.0;
        for (var n = 0; n < members.Length; n++)
        {
            var slot = members[n];
            var coefficient = live.Coefficients(row)[n];
            var weight = live.IsOpen[slot] ? 0 : _open[slot] + _parameters.LeastPart;
            activity += coefficient * _open[slot] + live.PerSize(row, slot) * addedSizes[slot];
            squares += weight * Math.Pow(coefficient + live.PerSize(row, slot) * _usualSize[slot], 2);
            charged += weight * (Math.Abs(Problem.Charge[slot]) + ChargeOf(slot).Unit * _usualSize[slot]);
            stores += weight;
        }

        var (least, most) = live.Limits[row];
        var limit =
            _multipliers[row] > 0 ? most
            : _multipliers[row] < 0 ? least
            : Math.Clamp(activity, least, Math.Max(least, most));
        var excess = activity - limit;
        var direction =
            _parameters.RowStep
            * charged
            / Math.Sqrt(stores * squares)
            * Math.Clamp(excess / Math.Sqrt(squares), -1, 1);
        return double.IsFinite(direction) ? (excess, direction) : (0, 0);
    }
}
