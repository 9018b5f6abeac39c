using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;

namespace Cohilp.Heuristics.Search;

/// <summary>Forces a few allowed moves in one neighbourhood, whatever they lose, and makes them tabu.</summary>
internal sealed class Perturbation(Market market, PricedLayout state, TabuList tabu, Random random)
{
    // Tight rules may allow none of the moves that are drawn.
    private const int Attempts = 12;

    // Drawn evenly, so a kind that is listed twice is twice as likely.
    private static readonly Kind[] Kinds =
    [
        Kind.Add,
        Kind.Add,
        Kind.Drop,
        Kind.Drop,
        Kind.NewLevel,
        Kind.Far,
        Kind.Shift,
        Kind.Shift,
    ];

    private enum Kind
    {
        Add,
        Drop,
        NewLevel,
        Far,
        Shift,
    }

    public void Apply()
    {
        var block = random.Next(market.Blocks.Count);

        // One move two times in three, and otherwise two or three.
        var moves = 1 + random.Next(2) * random.Next(3);
        for (var attempt = 0; moves > 0 && attempt < Attempts; attempt++)
        {
            var facility = state.FacilityOf(block, random);
            if (market.SiteCount > 0 && TryAny(block, facility, SiteNear(block)))
            {
                moves--;
            }
        }
    }

    /// <summary>Makes a move if the rules and the tabu list allow it. Either site may be -1.</summary>
    public bool TryForce(int open, int level, int close)
    {
        var move = new Move(open, open < 0 ? Layouts.Closed : level, close, 0);
        if (!move.Exists || tabu.Forbids(move) || !state.Allows(move.Open, move.Level, move.Close))
        {
            return false;
        }

        Force(move);
        return true;
    }

    /// <summary>Under tight count limits, this is the only way to change a site's level.</summary>
    public bool TryExchangeLevels(int first, int second)
    {
        if (first < 0 || second < 0)
        {
            return false;
        }

        var firstLevel = state.Layout[first];
        var secondLevel = state.Layout[second];
        if (firstLevel == secondLevel)
        {
            return false;
        }

        int[] exchanged = [.. state.Layout];
        (exchanged[first], exchanged[second]) = (secondLevel, firstLevel);
        if (!market.Rules.Allows(exchanged))
        {
            return false;
        }

        Force(new Move(first, secondLevel, first, 0));
        Force(new Move(second, firstLevel, second, 0));
        return true;
    }

    private bool TryAny(int block, int facility, int site) =>
        Kinds[random.Next(Kinds.Length)] switch
        {
            Kind.Add => TryForce(site, random.Next(market.Levels), -1),
            Kind.Drop => TryForce(-1, Layouts.Closed, facility),
            Kind.NewLevel => TryForce(random.Next(2) == 0 ? facility : site, random.Next(market.Levels), facility),
            Kind.Far => TryExchangeLevels(facility, AnotherFacility(block)) || TryShift(facility, null),
            _ => TryShift(facility, site),
        };

    // Moves a facility to a site, or to any.
    private bool TryShift(int facility, int? site) =>
        facility >= 0 && TryForce(site ?? random.Next(market.SiteCount), state.Layout[facility], facility);

    private int AnotherFacility(int block)
    {
        var open = state.OpenSites;
        return open.Count == 0 || random.Next(2) == 0 ? state.FacilityOf(block, random) : open[random.Next(open.Count)];
    }

    // A few draws for each open facility find a site within about one catchment of the block.
    private int SiteNear(int block)
    {
        var nearest = 0;
        var least = double.PositiveInfinity;
        for (var draw = 0; draw <= state.OpenSites.Count / 2; draw++)
        {
            var site = random.Next(market.SiteCount);
            var distance = market.Sites.QuickDistance(block, site)[0];
            if (draw == 0 || distance < least)
            {
                nearest = site;
                least = distance;
            }
        }

        return nearest;
    }

    private void Force(Move move)
    {
        state.Apply(move);
        tabu.Add(move);
    }
}
