using System.Runtime.CompilerServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Replies;
using Cohilp.Model.Scoring;

namespace Cohilp.Model;

/// <summary>
/// A plan that changes one move at a time and knows what each move would gain, by the same code as Cohilp's own search.
/// Sites are numbered from 0, and levels from 1. Use it on one thread.
/// </summary>
/// <remarks>
/// A price is the change in <see cref="Profit"/> at the present attractiveness, whether or not the rules allow the move.
/// Price all moves at one site together, since they share one pass over its customers. A price is exact, with two
/// exceptions. Where sizes compete for a budget it is an estimate. Against a competitor who replies it holds for the
/// present worst reply, and so is an upper limit. The same goes for the present worst future.
/// </remarks>
public sealed class WorkingPlan
{
    private readonly Market _market;
    private readonly PlanReader _plans;
    private readonly ReplyScorer? _replies;
    private readonly WorstFuture? _futures;
    private PricedLayout _state;
    private int _pricedSite = Move.NoSite;
    private bool _needsWorstCase;

    internal WorkingPlan(Market market, PlanReader plans, int[] layout)
    {
        _market = market;
        _plans = plans;
        _replies = !market.HasReply ? null : new ReplyScorer(market, null);
        _futures = market.TakesWorstFuture ? new WorstFuture(market) : null;
        _state = At(market, layout);
        OptimiseAttractiveness();
    }

    /// <summary>At the present attractiveness, and after the worst reply if the competitor makes one.</summary>
    public double Profit => Answered().Profit;

    /// <summary>The sites that have a store, in no order. A move changes the list.</summary>
    public IReadOnlyList<int> OpenSites => _state.OpenSites;

    /// <summary>The level of a site's store, or 0 if it has none.</summary>
    public int LevelAt(int site) => _state.Layout[CheckSite(site)] + 1;

    /// <summary>Whether the rules allow a new store.</summary>
    public bool CanAdd(int site, int level) => _state.Allows(CheckSite(site), CheckLevel(level), Move.NoSite);

    /// <summary>Whether the rules allow closing a store.</summary>
    public bool CanDrop(int site) => _state.Allows(Move.NoSite, Layouts.Closed, CheckSite(site));

    /// <summary>Whether the rules allow closing one store and opening another. At one site, that changes its level.</summary>
    public bool CanSwap(int closing, int site, int level) =>
        _state.Allows(CheckSite(site), CheckLevel(level), CheckSite(closing));

    /// <summary>What a new store would gain.</summary>
    /// <exception cref="ArgumentException">The site has a store, or does not allow the level.</exception>
    public double PriceAdd(int site, int level) => PricedAt(site, level, Move.NoSite).AddGain(level - 1);

    /// <summary>What closing a store would gain.</summary>
    /// <exception cref="ArgumentException">The site has no store that may close.</exception>
    public double PriceDrop(int site) => Answered().DropGain(CheckClosing(site));

    /// <summary>What closing one store and opening another would gain.</summary>
    /// <exception cref="ArgumentException">As for an add or a drop.</exception>
    public double PriceSwap(int closing, int site, int level) =>
        PricedAt(site, level, CheckClosing(closing)).ExactSwapGain(level - 1, closing);

    /// <summary>Opens a store. One that is sized alone gets the size that it is priced at.</summary>
    /// <exception cref="InvalidOperationException">The rules do not allow it.</exception>
    public void Add(int site, int level) => Apply(new Move(CheckSite(site), CheckLevel(level), Move.NoSite, 0));

    /// <summary>Closes a store.</summary>
    /// <exception cref="InvalidOperationException">The rules do not allow it.</exception>
    public void Drop(int site) => Apply(new Move(Move.NoSite, Layouts.Closed, CheckSite(site), 0));

    /// <summary>Closes one store and opens another.</summary>
    /// <exception cref="InvalidOperationException">The rules do not allow it.</exception>
    public void Swap(int closing, int site, int level) =>
        Apply(new Move(CheckSite(site), CheckLevel(level), CheckSite(closing), 0));

    /// <summary>Goes to another plan's stores at the present attractiveness, at the cost of the sites that differ.</summary>
    /// <exception cref="InputException">The plan breaks a rule of the instance.</exception>
    public void MoveTo(Plan plan)
    {
        _state.MoveTo(_plans.Layout(plan));
        NoteChange();
    }

    /// <summary>Moves every attractiveness to its best for the present stores.</summary>
    public void OptimiseAttractiveness()
    {
        if (!_market.Sizes.AllAreFixed)
        {
            _state.OptimiseAttractiveness();
        }

        NoteChange();
    }

    /// <summary>The present stores. It gives no attractiveness, so it is scored at the best.</summary>
    public Plan ToPlan() => new(Layouts.OpenColumns(_state.Layout).Select(store => Facility.At(_market, store)));

    private static PricedLayout At(Market market, int[] layout)
    {
        var state = PricedLayouts.For(market);
        state.MoveTo(layout);
        state.SetAttractiveness(PricedLayouts.FirstAttractiveness(market, state));
        return state;
    }

    // The reply is found only when it is needed, so a run of moves costs one proof.
    private PricedLayout Answered()
    {
        if (_needsWorstCase && _replies is not null)
        {
            int[] layout = [.. _state.Layout];
            _state = At(_market.Game.After(_replies.Worst(layout).Sites), layout);
        }
        else if (_needsWorstCase && _futures is not null)
        {
            int[] layout = [.. _state.Layout];
            _state = At(_market.InEachFuture[_futures.Find(layout)], layout);
        }

        _needsWorstCase = false;
        return _state;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PricedLayout PricedAt(int site, int level, int closing)
    {
        if (
            !_market.Rules.Allows(CheckSite(site), CheckLevel(level))
            || (_state.Layout[site] != Layouts.Closed && site != closing)
        )
        {
            Refuse($"Site {site} cannot take a store of level {level}.", nameof(site));
        }

        if (site != _pricedSite)
        {
            Answered().PriceAdds(site);
            _pricedSite = site;
        }

        return _state;
    }

    private void Apply(Move move)
    {
        if (!_state.Allows(move.Open, move.Level, move.Close))
        {
            throw new InvalidOperationException(
                "The rules do not allow this move. Ask CanAdd, CanDrop or CanSwap first."
            );
        }

        if (move.Open != Move.NoSite && _state.SizesEachStore)
        {
            _ =
                move.Close == Move.NoSite
                    ? PriceAdd(move.Open, move.Level + 1)
                    : PriceSwap(move.Close, move.Open, move.Level + 1);
        }

        _state.ApplyAsPriced(move);
        NoteChange();
    }

    private void NoteChange()
    {
        _state.ForgetChanges();
        _pricedSite = Move.NoSite;
        _needsWorstCase = true;
    }

    private int CheckSite(int site) => (uint)site < (uint)_market.SiteCount ? site : OutOfRange(nameof(site), site);

    // Returns it as counted from 0.
    private int CheckLevel(int level) =>
        (uint)(level - 1) < (uint)_market.Levels ? level - 1 : OutOfRange(nameof(level), level);

    private int CheckClosing(int site) =>
        _state.Layout[CheckSite(site)] != Layouts.Closed && _market.Rules.IsFree(site)
            ? site
            : Refuse($"Site {site} has no store that may close.", nameof(site));

    private static int OutOfRange(string name, int value) =>
        throw new ArgumentOutOfRangeException(name, value, "Sites count from 0, and levels from 1.");

    private static int Refuse(FormattableString message, string name) =>
        throw new ArgumentException(Invariant(message), name);
}
