using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Moves;

/// <summary>
/// Chooses among the moves at one site, by the rules and the tabu list. Their prices are the layout's.
/// </summary>
public sealed class MoveFinder(Market market, PricedLayout state, TabuList tabu, StrongBox<long> priced)
{
    private readonly PlanRules _rules = market.Rules;
    private readonly bool _forcesStores = market.Rules.ForcesStores || market.Rules.Nonlinear.Length > 0;
    private Move _best;
    private double _aspiration;

    /// <summary>
    /// The best allowed add, drop, swap or change of level at a site. A tabu move counts only if it gains more than the
    /// aspiration, and any move only if it gains more than the least gain.
    /// </summary>
    public Move Best(int site, double aspiration, double leastGain = double.NegativeInfinity)
    {
        _best = Move.None with { Gain = leastGain };
        _aspiration = aspiration;
        if (!_rules.IsFree(site))
        {
            return _best;
        }

        var current = state.Layout[site];
        var isOpen = current != Layouts.Closed;
        if (isOpen)
        {
            Consider(new Move(-1, Layouts.Closed, site, state.DropGain(site)));
        }

        if (isOpen && market.Levels == 1)
        {
            return _best;
        }

        state.Price(site);
        for (var level = 0; level < market.Levels; level++)
        {
            if (level != current && _rules.Allows(site, level) && !state.WouldHoldDown(level))
            {
                ConsiderOpening(site, level, isOpen);
            }
        }

        return _best;
    }

    private void ConsiderOpening(int site, int level, bool isOpen)
    {
        var canAdd = !isOpen && state.RowsAllow(site, level, Move.NoSite);
        if (canAdd)
        {
            Consider(new Move(site, level, Move.NoSite, state.AddGain(level)));
        }

        // With room to add and to drop, a swap with a far site is just those two moves.
        var others = canAdd && !_forcesStores ? state.Neighbours : state.OpenSites;
        ReadOnlySpan<int> partners = isOpen ? [site] : CollectionsMarshal.AsSpan(others);
        foreach (var partner in partners)
        {
            if (_rules.IsFree(partner))
            {
                Consider(new Move(site, level, partner, state.SwapGain(level, partner)));
            }
        }
    }

    private void Consider(Move move)
    {
        priced.Value++;
        var isBetter = move.Gain > _best.Gain && (move.Gain > _aspiration || !tabu.Forbids(move));
        if (isBetter && state.Allows(move.Open, move.Level, move.Close))
        {
            _best = move;
        }
    }
}
