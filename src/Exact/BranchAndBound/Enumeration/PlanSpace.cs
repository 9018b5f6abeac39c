using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Enumeration;

/// <summary>Every allowed layout with at most so many facilities, each once, in a fixed order.</summary>
internal sealed class PlanSpace
{
    private readonly Market _market;
    private readonly LinearRow[] _rows;
    private readonly int _mostFacilities;
    private readonly int[] _layout;
    private readonly Activities _activities;

    // By row and site: the most that the sites from there on could take from the activity, and add to it.
    private readonly (double Falls, double Rises)[][] _reach;

    public PlanSpace(Market market, int mostFacilities)
    {
        _market = market;
        _rows = market.Rules.Rows;
        _mostFacilities = Math.Min(mostFacilities, market.Rules.MostStores);
        _layout = [.. market.Rules.Today().Select((level, site) => market.Rules.IsFree(site) ? Layouts.Closed : level)];
        _activities = Activities.Of(market.Rules, _layout);
        _reach = Array.ConvertAll(_rows, Reach);
    }

    /// <summary>Calls the visitor until it returns false. True if every layout was seen.</summary>
    public bool Visit(Func<int[], bool> visitor) => Extend(0, Layouts.Stores(_layout), visitor);

    private bool Extend(int firstSite, int stores, Func<int[], bool> visitor)
    {
        var missing = _market
            .Rules.Counts.Least.Select((least, level) => Math.Max(0, least - _activities[level]))
            .Sum();
        if (stores + missing > _mostFacilities || !RowsCanHold(firstSite))
        {
            return true;
        }

        if (missing == 0 && _market.Rules.Allows(_layout) && !visitor(_layout))
        {
            return false;
        }

        for (
            var column = _market.Columns.Of(firstSite, 0);
            column < _market.Columns.Count && stores < _mostFacilities;
            column++
        )
        {
            var (site, level) = _market.Columns[column];
            if (_market.Rules.IsFree(site) && _market.Rules.Allows(site, level))
            {
                _layout[site] = level;
                _activities.Open(column);
                var goesOn = Extend(site + 1, stores + 1, visitor);
                _activities.Close(column);
                _layout[site] = Layouts.Closed;
                if (!goesOn)
                {
                    return false;
                }
            }
        }

        return true;
    }

    // A shade more lenient than the check of a plan, which adds up in another order and has the last word.
    private bool RowsCanHold(int firstSite)
    {
        for (var row = 0; row < _rows.Length; row++)
        {
            var (falls, rises) = _reach[row] is [] ? (0, 0) : _reach[row][firstSite];
            var margin = Rounding.Margin * (Math.Abs(_activities[row]) + falls + rises);
            if (
                _activities[row] - falls - margin > _rows[row].Most
                || _activities[row] + rises + margin < _rows[row].Least
            )
            {
                return false;
            }
        }

        return true;
    }

    private (double Falls, double Rises)[] Reach(LinearRow row)
    {
        // The many rows of a spacing can only fill up, and need no table.
        if (row is { IsPacking: true, Least: <= 0 })
        {
            return [];
        }

        var reach = new (double Falls, double Rises)[_market.SiteCount + 1];
        foreach (
            var ((site, _), coefficient) in row
                .Columns.Zip(row.Coefficients)
                .Where(term => _market.Rules.IsFree(term.First.Site))
        )
        {
            reach[site] = (Math.Max(reach[site].Falls, -coefficient), Math.Max(reach[site].Rises, coefficient));
        }

        for (var site = _market.SiteCount - 1; site >= 0; site--)
        {
            reach[site] = (reach[site].Falls + reach[site + 1].Falls, reach[site].Rises + reach[site + 1].Rises);
        }

        return reach;
    }
}
