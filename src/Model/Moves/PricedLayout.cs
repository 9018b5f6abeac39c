using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Model.Moves;

/// <summary>A layout, the attractiveness that goes with it, and the profit there.</summary>
public sealed record Snapshot(int[] Layout, double[] Attractiveness, double Profit)
{
    /// <summary>By site.</summary>
    public double[] Sizes(Market market) =>
        Attractiveness.Length > market.Levels
            ? Attractiveness[market.Levels..]
            : market.Sizes.BySite(Layout, Attractiveness);
}

/// <summary>
/// A layout that knows what each move would gain, and keeps that up to date as sites open and close. The search takes
/// one as a part, and knows nothing of the rule of choice behind it.
/// </summary>
public abstract class PricedLayout(Market market, DescentParameters parameters)
{
    // A market of so few blocks is set up sooner than the clock is read.
    private const int FewBlocks = 200;

    private readonly Activities _activities = new(market.Rules);

    public int[] Layout { get; } = [.. Enumerable.Repeat(Layouts.Closed, market.SiteCount)];

    public List<int> OpenSites { get; } = [];

    /// <summary>
    /// By level, and then by site where each store has its own. An unused level keeps its last value, at which adding a
    /// facility is judged.
    /// </summary>
    public abstract double[] Attractiveness { get; }

    public abstract double Profit { get; }

    /// <summary>The open sites that the site last priced would take customers from.</summary>
    public abstract List<int> Neighbours { get; }

    /// <summary>Rows visited so far: a clock that runs the same on every machine.</summary>
    public long Work { get; set; }

    /// <summary>Whether <see cref="OptimiseAttractiveness"/> has notably changed some store's own size.</summary>
    public virtual bool HasResized => false;

    internal bool SizesEachStore { get; } = !market.Sizes.AreShared && !market.Sizes.AllAreFixed;

    public DescentParameters Parameters => parameters;

    protected Market Market => market;

    internal int Count(int level) => (int)_activities[level];

    public Snapshot Take() => new([.. Layout], [.. Attractiveness], Profit);

    /// <summary>Where a run was stopped before the profit was known.</summary>
    public Snapshot TakeUnscored() => new([.. Layout], [.. Attractiveness], double.NegativeInfinity);

    /// <summary>Whether the rules allow a move. Either site may be <see cref="Move.NoSite"/>.</summary>
    public bool Allows(int open, int level, int close) =>
        RowsAllow(open, level, close) && (market.Rules.Nonlinear.Length == 0 || AllowsBeyondRows(open, level, close));

    /// <summary>The quick part of that: what the sites and the constraints' rows say.</summary>
    internal bool RowsAllow(int open, int level, int close)
    {
        var opens = open != Move.NoSite;
        var closes = close != Move.NoSite;
        var mayOpen =
            !opens
            || (
                market.Rules.Allows(open, level)
                && (open == close ? Layout[open] != level : Layout[open] == Layouts.Closed)
            );
        var mayClose = !closes || (Layout[close] != Layouts.Closed && market.Rules.IsFree(close));
        return mayOpen
            && mayClose
            && _activities.AllowMove(
                opens ? market.Columns.Of(open, level) : Activities.None,
                closes ? market.Columns.Of(close, Layout[close]) : Activities.None
            );
    }

    /// <summary>
    /// Makes a move that has just been priced as a gain. Where prices are estimates, one that loses is taken back.
    /// </summary>
    public virtual void Improve(Move move) => Apply(move);

    /// <summary>Makes a move that has just been priced. A store that is sized alone gets the size that it was judged at.</summary>
    public virtual void ApplyAsPriced(Move move) => Apply(move);

    public void Apply(Move move)
    {
        var changesLevel = move.Close >= 0 && move.Close == move.Open;
        if (changesLevel)
        {
            Close(move.Close);
        }

        // Opening first keeps the reach of the closing site short.
        if (move.Open >= 0)
        {
            Open(move.Open, move.Level);
        }

        if (move.Close >= 0 && !changesLevel)
        {
            Close(move.Close);
        }
    }

    /// <summary>
    /// Changes to another layout at the cost of the sites that differ. False if the clock stopped it half way.
    /// </summary>
    public bool MoveTo(int[] layout, RunClock? clock = null)
    {
        bool IsStopped() => market.Blocks.Count > FewBlocks && clock?.ShouldStop == true;
        int NextDifference(int from) => from + Layout.AsSpan(from).CommonPrefixLength(layout.AsSpan(from));

        for (var site = NextDifference(0); site < layout.Length; site = NextDifference(site + 1))
        {
            if (IsStopped())
            {
                return false;
            }

            if (layout[site] != Layouts.Closed)
            {
                Apply(new Move(site, layout[site], Layout[site] == Layouts.Closed ? -1 : site, 0));
            }
        }

        for (var n = OpenSites.Count - 1; n >= 0; n--)
        {
            if (layout[OpenSites[n]] != Layouts.Closed)
            {
                continue;
            }

            if (IsStopped())
            {
                return false;
            }

            Close(OpenSites[n]);
        }

        return true;
    }

    /// <summary>
    /// Whether an unused level's maximum is below a lower level's attractiveness. Opening it cannot be priced at fixed
    /// attractiveness.
    /// </summary>
    internal bool WouldHoldDown(int level)
    {
        if (!market.Sizes.AreShared)
        {
            return false;
        }
        for (var below = 0; below < level && Count(level) == 0; below++)
        {
            if (Count(below) > 0 && Attractiveness[below] > market.Sizes.MostOf(level))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Revalues everything, which also clears the rounding that moves pile up.</summary>
    public abstract void SetAttractiveness(ReadOnlySpan<double> attractiveness);

    public abstract void OptimiseAttractiveness();

    /// <summary>What closing an open site would gain.</summary>
    public abstract double DropGain(int site);

    /// <summary>
    /// Prices every move that opens a site, for <see cref="AddGain"/> and <see cref="SwapGain"/> to give.
    /// </summary>
    public abstract void Price(int site);

    /// <summary>The same for <see cref="AddGain"/> alone, which may be quicker.</summary>
    public virtual void PriceAdds(int site) => Price(site);

    /// <summary>What opening the priced site at a level would gain.</summary>
    public abstract double AddGain(int level);

    /// <summary>
    /// What that would gain with an open site closed. That may be the priced site itself, to change its level.
    /// </summary>
    public abstract double SwapGain(int level, int closing);

    /// <summary>The same where <see cref="SwapGain"/> may be only a lower limit.</summary>
    public virtual double ExactSwapGain(int level, int closing) => SwapGain(level, closing);

    /// <summary>Activates the sites whose moves the changes since the last call may have made worth while.</summary>
    public abstract void ActivateNearChanges(ActiveSites active);

    public abstract void ForgetChanges();

    /// <summary>A random one of the facilities that matter most to a block's customers, or -1.</summary>
    public abstract int FacilityOf(int block, Random random);

    /// <summary>Called once the layout shows the change.</summary>
    protected abstract void Opened(int site, int level);

    protected abstract void Closed(int site, int level);

    // Such a check takes about as long as scoring the layout.
    private bool AllowsBeyondRows(int open, int level, int close)
    {
        Work += market.Demand.Length * OpenSites.Count;
        return market.Rules.AllowsBeyondRows(new Move(open, level, close, 0).AppliedTo(Layout));
    }

    private void Open(int site, int level)
    {
        Layout[site] = level;
        _activities.Open(market.Columns.Of(site, level));
        OpenSites.Add(site);
        Opened(site, level);
    }

    private void Close(int site)
    {
        var level = Layout[site];
        Layout[site] = Layouts.Closed;
        _activities.Close(market.Columns.Of(site, level));
        OpenSites.Remove(site);
        Closed(site, level);
    }
}
