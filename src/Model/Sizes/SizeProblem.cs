using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Sizes;

/// <summary>
/// A layout's profit as a function of its sizes, and its peak under their limits, the order of levels and the budgets.
/// Who weighs which store does not depend on sizes, so that is settled once. Reusable, on one thread.
/// </summary>
public sealed class SizeProblem : LayoutSizing
{
    private const int NoVariable = -1;

    // A few milliseconds of work between two looks at the clock.
    private const int PullsPerLook = 200_000;

    private readonly Market _market;
    private readonly LayoutRows _rows;
    private readonly WeighedUnits _units;
    private readonly Lanes[] _fixedPull;
    private readonly Lanes[] _rowUnits;
    private readonly SizeAscent _ascent;
    private readonly List<Column> _open = [];

    // By site: its variable, or else its size and strength.
    private readonly int[] _variableOf;
    private readonly double[] _size;
    private readonly RowStrength[] _strength;

    private SizeVariable[] _variables = [];

    // By variable, one of its facilities.
    private Column[] _members = [];
    private double _fixedCost;
    private double _fixedInvestment;
    private SizeChoice _best = new([], 0, 0, 0);
    private PhaseBudgets _phases;

    // The best choice at the prices of the phases' budgets, on which a bound rests.
    private SizeChoice _priced = new([], 0, 0, 0);
    private double[] _phasePrices = [];

    public SizeProblem(Market market, Func<bool>? shouldStop = null, long mostKept = WeighedUnits.UsuallyKept)
    {
        _market = market;
        _rows = new LayoutRows(market);
        _units = new WeighedUnits(market, mostKept);
        _fixedPull = new Lanes[market.Demand.Length];
        _rowUnits = new Lanes[market.SiteCount];
        _ascent = new SizeAscent(market, _fixedPull, shouldStop);
        _phases = new PhaseBudgets([], _ascent);
        _variableOf = new int[market.SiteCount];
        _size = new double[market.SiteCount];
        _strength = new RowStrength[market.SiteCount];
    }

    internal bool HasChoice => Array.Exists(_variables, variable => variable.Least < variable.Most);

    private double Spendable => _market.Budget.Amount - _fixedInvestment;

    public override bool IsShared(int level) => Array.Exists(_members, member => member.Level == level);

    public override void Load(ReadOnlySpan<int> layout) => Load(layout, given: null);

    /// <param name="layout">An affordable layout.</param>
    /// <param name="given">By site, sizes that are not to be chosen; NaN for those that are.</param>
    internal void Load(ReadOnlySpan<int> layout, double[]? given)
    {
        _open.Clear();
        for (var site = 0; site < layout.Length; site++)
        {
            if (layout[site] != Layouts.Closed)
            {
                _open.Add(new Column(site, layout[site]));
            }
        }

        DefineVariables(given);
        _phases = new PhaseBudgets(
            [.. _market.Rules.Budgets.Where(budget => budget != _market.Budget).Select(OfPhase)],
            _ascent
        );
        _fixedCost += _market.Closing.Of(layout);
        _ascent.WasCutShort = false;
        _rows.Load(_market.Pulls.WithoutSettled(layout));
        _units.Clear(_variables.Length);
        var pullsSinceLook = 0;
        for (var row = 0; row < _fixedPull.Length && !_ascent.WasCutShort; row++)
        {
            LoadRow(row);
            pullsSinceLook += _rows.Weighing.Count;
            if (pullsSinceLook > PullsPerLook)
            {
                _ascent.IsStopped();
                pullsSinceLook = 0;
            }
        }
    }

    public override SizedProfit Solve(double[] sizes, double precision)
    {
        var start = Array.ConvertAll(_members, member => sizes[member.Site]);
        (_best, _priced, _phasePrices) = _phases.Solve(
            _variables,
            (variables, from) => Choose(variables, from, precision),
            start,
            precision
        );
        foreach (var (site, _) in _open)
        {
            sizes[site] = _variableOf[site] == NoVariable ? _size[site] : _best.Sizes[_variableOf[site]];
        }

        return new SizedProfit(_best.Earnings - _fixedCost, _best.BudgetPrice, _ascent.WasCutShort);
    }

    public override double UpperBound()
    {
        if (!HasChoice)
        {
            return _best.Earnings - _fixedCost;
        }

        var ceiling =
            new SizeCeiling(_market, _ascent).Of(WithFiniteLimits(), _priced, Spendable) + _phases.Worth(_phasePrices);

        // Extreme data can overflow a slope.
        return double.IsFinite(ceiling) && !_ascent.WasCutShort
            ? Math.Max(ceiling, _best.Earnings) - _fixedCost
            : _market.TotalDemand;
    }

    /// <summary>What <see cref="UpperBound"/> rests on, with sizes by site and order prices by level.</summary>
    public SizeDual Dual()
    {
        var dual = HasChoice
            ? new SizeCeiling(_market, _ascent).Dual(WithFiniteLimits(), _priced, Spendable)
            : new SizeDual(_best.Sizes, 0, 0, []);
        var sizes = new double[_market.SiteCount];
        foreach (var (site, _) in _open)
        {
            sizes[site] = _variableOf[site] == NoVariable ? _size[site] : dual.Sizes[_variableOf[site]];
        }

        var byLevel = new double[_market.Levels];
        foreach (var (member, price) in _members.Zip(dual.OrderPrices))
        {
            byLevel[member.Level] = price;
        }

        return dual with
        {
            Sizes = sizes,
            OrderPrices = byLevel,
            PhasePrices = _phasePrices,
        };
    }

    public override void Peak(Span<double> byLevel, bool keepsOrder)
    {
        var start = new double[_variables.Length];
        var best = keepsOrder
            ? Choose(_variables, start, Exact)
            : new BudgetSplit(_market, _ascent).Best(_variables, double.PositiveInfinity, start, Exact);
        foreach (var (n, member) in _members.Index())
        {
            byLevel[member.Level] = best?.Sizes[n] ?? 0;
        }
    }

    public override double ProfitAt(double[] byLevel) =>
        _ascent.Earnings(_variables, Array.ConvertAll(_members, member => byLevel[member.Level])) - _fixedCost;

    private SizeVariable[] WithFiniteLimits()
    {
        var spare = Spendable - _variables.Sum(variable => variable.UnitInvestment * variable.Least);
        return Array.ConvertAll(_phases.Charged(_variables, _phasePrices), variable =>
            variable.Within(_market.TotalDemand, spare)
        );
    }

    private SizeChoice Choose(SizeVariable[] variables, double[] start, double precision)
    {
        var split = new BudgetSplit(_market, _ascent);
        SizeChoice? best = null;
        if (HasChoice)
        {
            best = _market.Sizes.AreShared
                ? new LevelPools(split).Best(variables, Spendable, start, precision)
                : split.Best(variables, Spendable, start, precision);
        }

        var least = Array.ConvertAll(variables, variable => variable.Least);
        return best ?? new SizeChoice(least, _ascent.Earnings(variables, least), 0, 0);
    }

    private PhaseBudget OfPhase(BudgetLimit budget)
    {
        var units = new double[_variables.Length];
        foreach (var (site, level) in _open.Where(store => _variableOf[store.Site] != NoVariable))
        {
            units[_variableOf[site]] += budget.UnitInvestment(site, level);
        }

        return new PhaseBudget(
            units,
            budget.Amount - _open.Sum(store => budget.Investment(store.Site, store.Level, _size[store.Site]))
        );
    }

    private void DefineVariables(double[]? given)
    {
        var rules = _market.Sizes;
        var limits = new GivenLimits(_market, _open, given);
        var chosen = new List<Column>();
        _fixedCost = 0;
        _fixedInvestment = 0;
        foreach (var (site, level) in _open)
        {
            var (least, most) = limits.Of(site, level);
            var isChosen = least < most || rules.IsShared(site);
            _variableOf[site] = NoVariable;
            _size[site] = isChosen ? 0 : least;
            _strength[site] = rules.OfSize(_size[site]);
            _fixedCost += _market.Cost(site, level, _size[site]);
            _fixedInvestment += _market.Budget.Investment(site, level, _size[site]);
            if (isChosen)
            {
                chosen.Add(new Column(site, level));
            }
        }

        var groups = chosen
            .GroupBy(store => rules.IsShared(store.Site) ? store.Level : store.Site)
            .OrderBy(group => group.Key)
            .ToArray();
        _members = Array.ConvertAll(groups, group => group.First());
        _variables = [.. groups.Select((group, n) => Define(n, group, limits))];
    }

    private SizeVariable Define(int number, IEnumerable<Column> stores, GivenLimits limits)
    {
        var unitCost = 0.0;
        var unitInvestment = 0.0;
        foreach (var (site, level) in stores)
        {
            _variableOf[site] = number;
            unitCost += _market.UnitCost(site, level);
            unitInvestment += _market.Budget.UnitInvestment(site, level);
        }

        var member = _members[number];
        var (least, most) = limits.Of(member.Site, member.Level);
        return new SizeVariable(least, most, unitCost, unitInvestment, () => _units.Of(number, member.Site));
    }

    private void LoadRow(int row)
    {
        var pulls = _market.Pulls;
        var weighing = _rows.Weighing;
        var fixedPull = pulls.Settled[row];
        _rows.MoveTo(row);
        pulls.Units(row, weighing.Places, _rowUnits);
        var factor = _rows.Factor;
        _units.Factors[row] = factor;
        for (var n = 0; n < weighing.Count; n++)
        {
            var site = weighing.Place(n);
            var unit = pulls.Joint is null ? _rowUnits[n] : Pulls.UnitUnder(_rowUnits[n], factor);

            // A size that is still to be chosen has a strength of 0 here, which leaves what it takes at any size.
            fixedPull += weighing.Mask(n) & Pulls.Of(unit, _strength[site].On(row));
            if (_variableOf[site] != NoVariable)
            {
                _units.Add(_variableOf[site], row, weighing.Mask(n) & Vector512.LessThan(unit, Simd.Infinity), unit);
            }
        }

        _fixedPull[row] = fixedPull;
    }
}
