using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Sizes;

/// <summary>
/// The limits on a layout's sizes where some are given. A given size is its own limit. A shared one also holds the
/// levels above it up, and those below it down.
/// </summary>
internal sealed class GivenLimits
{
    private readonly SizeRules _rules;
    private readonly double[]? _given;
    private readonly double[] _floor;
    private readonly double[] _ceiling;

    /// <param name="market">The market.</param>
    /// <param name="open">The layout's facilities.</param>
    /// <param name="given">By site; NaN where a size is not given.</param>
    public GivenLimits(Market market, IEnumerable<Column> open, double[]? given)
    {
        _rules = market.Sizes;
        _given = given;
        _floor = new double[market.Levels];
        _ceiling = [.. Enumerable.Repeat(double.PositiveInfinity, market.Levels)];
        foreach (var (site, level) in open)
        {
            if (Given(site) is { } size && _rules.IsShared(site))
            {
                Hold(level, size);
            }
        }
    }

    public (double Least, double Most) Of(int site, int level)
    {
        if (Given(site) is { } size)
        {
            return (size, size);
        }

        var least = _rules.Least(site, level);
        var most = _rules.Most(site, level);
        return _rules.IsShared(site)
            ? (Math.Max(least, _floor[level]), Math.Min(most, _ceiling[level]))
            : (least, most);
    }

    private double? Given(int site) => _given is null || double.IsNaN(_given[site]) ? null : _given[site];

    private void Hold(int level, double size)
    {
        for (var other = 0; other < _floor.Length; other++)
        {
            _floor[other] = other >= level ? Math.Max(_floor[other], size) : _floor[other];
            _ceiling[other] = other <= level ? Math.Min(_ceiling[other], size) : _ceiling[other];
        }
    }
}
