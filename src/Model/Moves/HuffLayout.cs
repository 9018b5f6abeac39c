using System.Runtime.CompilerServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>
/// What move pricing shares under every rule but the nearest: each store's size and cost, and which sites to activate.
/// Changes are only noted, and the rows catch up when a price is next asked for. Where sizes compete for a budget,
/// moves are priced with the budget at its shadow price, and the sizes are chosen anew after each.
/// </summary>
internal abstract class HuffLayout : PricedLayout
{
    // Enough to rank layouts. The evaluator sizes the last one exactly.
    private const double SizingPrecision = 1e-8;

    // Rows visited for each open store and row, in choosing all sizes.
    private const int WorkPerSizing = 4;

    // A size within this share of its peak loses about a thousandth of its profit.
    private const double RoughPeak = 0.05;

    // Pulls are taken out of sums, and a larger one would leave only rounding.
    private const double LargestPull = 1e9;

    private readonly SizeProblem _problem;
    private readonly ChangedStores _changed;
    private readonly bool _sharesBudget;
    private bool _isStale = true;
    private bool _needsSizing;
    private double _profit;
    private double _budgetPrice;

    protected HuffLayout(Market market, DescentParameters parameters, RunClock? clock)
        : base(market, parameters)
    {
        market.Pulls.Remember();
        Clock = clock;
        _problem = new SizeProblem(market, () => clock?.ShouldStop == true);
        _changed = new ChangedStores(market, parameters.SitesAroundChange);
        _sharesBudget = market.Rules.Budgets.Length > 0 && !market.Sizes.AllAreFixed;
        Attractiveness = new double[market.Levels + (SizesEachStore ? market.SiteCount : 0)];
        Strengths = new RowStrength[market.SiteCount];
    }

    public override double[] Attractiveness { get; }

    public override double Profit
    {
        get
        {
            CatchUp();
            return _profit;
        }
    }

    public override bool HasResized => _changed.Any;

    /// <summary>Catching up with many changes throws once this is overdue. The layout is then of no more use.</summary>
    protected RunClock? Clock { get; }

    /// <summary>By open site.</summary>
    protected RowStrength[] Strengths { get; }

    public override void ApplyAsPriced(Move move)
    {
        var isSizedAlone = move.Open >= 0 && IsSizedAlone(move.Open, move.Level);
        var size = isSizedAlone ? PricedSize(move.Level, move.Close) : 0;
        Apply(move);
        if (isSizedAlone)
        {
            Attractiveness[Market.Levels + move.Open] = size;
        }
    }

    public override void Improve(Move move)
    {
        var before = Take();
        var budgetPrice = _budgetPrice;
        ApplyAsPriced(move);
        if (Profit <= before.Profit)
        {
            MoveTo(before.Layout);
            SetAttractiveness(before.Attractiveness);
            _budgetPrice = budgetPrice;
            _needsSizing = false;
            _changed.Clear();
        }
    }

    public override void SetAttractiveness(ReadOnlySpan<double> attractiveness)
    {
        attractiveness.CopyTo(Attractiveness);
        if (attractiveness.Length < Attractiveness.Length)
        {
            OpenSites.ForEach(site => Attractiveness[Market.Levels + site] = Attractiveness[Layout[site]]);
        }

        _isStale = true;
        _needsSizing = _sharesBudget;
    }

    public override void OptimiseAttractiveness()
    {
        var sizes = new double[Market.SiteCount];
        OpenSites.ForEach(site => sizes[site] = SizeOf(site, Layout[site]));
        _problem.Load(Layout);
        _budgetPrice = _problem.Solve(sizes, SizingPrecision).BudgetPrice;
        Work += WorkPerSizing * (long)OpenSites.Count * Market.Demand.Length;
        foreach (var site in OpenSites.Where(site => !Market.Sizes.IsFixed(site, Layout[site])))
        {
            ref var size = ref Attractiveness[SizesEachStore ? Market.Levels + site : Layout[site]];
            if (SizesEachStore && Math.Abs(sizes[site] - size) > Parameters.NotableChange * size)
            {
                _changed.Add(site);
            }

            size = sizes[site];
        }

        if (!SizesEachStore)
        {
            UnusedLevels.KeepInOrder(Attractiveness, Market, level => !_problem.IsShared(level));
        }

        _isStale = true;
        _needsSizing = false;
    }

    public override double DropGain(int site)
    {
        CatchUp();
        return PricedCost(site, Layout[site], SizeOf(site, Layout[site])) - Loss(site);
    }

    public override void ActivateNearChanges(ActiveSites active) => Work += _changed.Activate(active, OpenSites);

    public override void ForgetChanges() => _changed.Clear();

    public override int FacilityOf(int block, Random random)
    {
        // The nearer of two draws, and more among many stores.
        int[] free = [.. OpenSites.Where(Market.Rules.IsFree)];
        var draws = free.Length == 0 ? [] : random.GetItems(free, 1 + free.Length / 2);
        return draws.Length == 0 ? -1 : draws.MinBy(site => Market.Sites.QuickDistance(block, site)[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Lanes Capped(Lanes pull) => Vector512.MinNative(pull, Simd.All(LargestPull));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Lanes PullOf(Lanes unit, double strength) => Capped(Pulls.Of(unit, strength));

    protected bool IsSizedAlone(int site, int level) => SizesEachStore && !Market.Sizes.IsFixed(site, level);

    /// <summary>The size that a site has, or would have if it were opened without a price.</summary>
    protected double SizeOf(int site, int level)
    {
        var isOwn = SizesEachStore && Layout[site] == level;
        var size = Attractiveness[isOwn ? Market.Levels + site : level];
        return Math.Clamp(size, Market.Sizes.Least(site, level), Market.Sizes.Most(site, level));
    }

    /// <summary>With the budget at its shadow price, and less any closing cost that the store saves.</summary>
    protected double PricedCost(int site, int level, double size) =>
        Market.Cost(site, level, size)
        - Market.Closing.SavedBy(site)
        + _budgetPrice * Market.Budget.Investment(site, level, size);

    /// <summary>
    /// About the best size of a store that is sized alone, beside the rest of our pull. The units are finite.
    /// </summary>
    protected double BestSize(
        Column store,
        ReadOnlySpan<Lanes> demand,
        ReadOnlySpan<Lanes> rest,
        ReadOnlySpan<Lanes> units,
        double start
    )
    {
        var rules = Market.Sizes;
        var unitInvestment = Market.Budget.UnitInvestment(store.Site, store.Level);
        var unitCost = Market.UnitCost(store.Site, store.Level) + _budgetPrice * unitInvestment;
        var least = rules.Least(store.Site, store.Level);
        var growth = Math.Min(
            Market.TotalDemand / (unitCost + double.Epsilon),
            Market.Budget.Amount / (unitInvestment + double.Epsilon)
        );
        var most = Math.Min(rules.Most(store.Site, store.Level), least + growth);

        // Only the full list of rows says which future each is in. A shorter one gives a rougher size.
        var curve = new StoreCurve(
            demand,
            rest,
            units,
            unitCost,
            rules.Exponent,
            units.Length == Market.Demand.Length ? rules : null
        );
        Work += 2 * units.Length;
        return Math.Clamp(
            rules.SizeOf(curve.Peak(rules.Strength(least), rules.Strength(most), rules.Strength(start), RoughPeak)),
            least,
            most
        );
    }

    protected void CatchUp()
    {
        if (_needsSizing)
        {
            OptimiseAttractiveness();
        }

        if (!_isStale)
        {
            return;
        }

        var cost = Market.Closing.Of(Layout);
        foreach (var site in OpenSites)
        {
            var size = SizeOf(site, Layout[site]);
            if (Market.Sizes.Strength(size) != Strengths[site].Usual)
            {
                Strengths[site] = Market.Sizes.OfSize(size);
                Touch(site);
            }

            cost += Market.Cost(site, Layout[site], size);
        }

        _profit = Revalue() - cost;
        _isStale = false;
    }

    protected override void Opened(int site, int level)
    {
        if (SizesEachStore)
        {
            // A store that is forced on the plan starts as large as the others are.
            var others = OpenSites
                .Where(other => other != site && Layout[other] == level)
                .Select(other => SizeOf(other, level));
            Attractiveness[Market.Levels + site] = others.DefaultIfEmpty(Attractiveness[level]).Average();
        }

        Note(site);
    }

    protected override void Closed(int site, int level)
    {
        if (SizesEachStore)
        {
            Attractiveness[Market.Levels + site] = 0;
        }

        Note(site);
    }

    /// <summary>
    /// Notes that a site has opened, closed or changed its strength since the last <see cref="Revalue"/>.
    /// </summary>
    protected abstract void Touch(int site);

    /// <summary>Brings the rows up to date, and returns the revenue.</summary>
    protected abstract double Revalue();

    /// <summary>The revenue lost by closing an open site.</summary>
    protected abstract double Loss(int site);

    /// <summary>The size at which the priced site was judged, with that site closed or with -1.</summary>
    protected abstract double PricedSize(int level, int closing);

    private void Note(int site)
    {
        Touch(site);
        _changed.Add(site);
        _isStale = true;
        _needsSizing = _sharesBudget;
    }
}
