using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Model.Scoring;

/// <summary>
/// Checks the attractiveness that a user's plan gives, by level or by facility, and says which rule it breaks.
/// </summary>
internal sealed class PlanSizes(Market market, Plan plan, int[] layout, Func<Facility, int> blueprintOf)
{
    // Other programs round, so a value this close to a limit is moved onto it.
    private const double Tolerance = 1e-9;

    private readonly SizeRules _rules = market.Sizes;
    private readonly double[] _sizes = new double[market.SiteCount];
    private readonly Given?[] _shared = new Given?[market.Levels];

    /// <summary>By site, with NaN for a size that is left to choose; null if the plan gives none.</summary>
    public double[]? Read()
    {
        if (plan.Attractiveness is { Length: var length } && length != market.Levels)
        {
            throw new InputException(
                $"attractiveness: has {Wording.Count(length, "value")}, but needs one for each level, "
                    + $"and there are {market.Levels}"
            );
        }

        var givesAny = false;
        foreach (var (index, facility) in plan.Facilities.Index())
        {
            givesAny |= Read(index, facility);
        }

        if (!givesAny)
        {
            return null;
        }

        ShareInOrder();
        CheckWhatIsLeft();
        return _sizes;
    }

    private static bool IsSame(double first, double second) => Math.Abs(first - second) <= Tolerance * Math.Abs(first);

    private bool Read(int index, Facility facility)
    {
        var site = blueprintOf(facility);
        var level = facility.Level - 1;
        var own = facility.Attractiveness is { } size ? new Given(size, $"facilities[{index}].attractiveness") : null;
        var listed = plan.Attractiveness?[level] is { } value ? new Given(value, $"attractiveness[{level}]") : null;
        if (market.Instance.Sites[site].Attractiveness is { } stated)
        {
            _sizes[site] =
                own is null || IsSame(stated, own.Size)
                    ? stated
                    : throw own.Fault(
                        Invariant($"site {Wording.Quote(facility.Site)} has an attractiveness of its own, {stated}, ")
                            + Invariant($"not {own.Size}")
                    );
            return false;
        }

        _sizes[site] = (own ?? listed) is { } given ? WithinLimits(given, level) : double.NaN;
        if (_rules.IsShared(site))
        {
            Share(level, listed);
            Share(level, own);
        }

        return !double.IsNaN(_sizes[site]);
    }

    private double WithinLimits(Given given, int level)
    {
        var limits = market.Instance.Levels[level];
        var low = limits.MinAttractiveness;
        var high = Math.Min(limits.MaxAttractiveness, Limits.Magnitude * Limits.Magnitude);
        return given.Size >= low * (1 - Tolerance) && given.Size <= high * (1 + Tolerance)
            ? Math.Clamp(given.Size, low, high)
            : throw given.Fault(
                Invariant(
                    $"{given.Size} is outside the limits of level {level + 1}, {low} to {limits.MaxAttractiveness}"
                )
            );
    }

    private void Share(int level, Given? given)
    {
        _shared[level] ??= given;
        if (given is not null && _shared[level] is { } first && !IsSame(first.Size, given.Size))
        {
            throw given.Fault(
                Invariant($"the stores of level {level + 1} share one attractiveness, ")
                    + Invariant($"and {first.Place} is {first.Size}, not {given.Size}")
            );
        }
    }

    private void ShareInOrder()
    {
        var below = 0.0;
        for (var level = 0; level < market.Levels; level++)
        {
            if (_shared[level] is not { } given)
            {
                continue;
            }

            if (given.Size < below * (1 - Tolerance))
            {
                throw given.Fault(Invariant($"must not fall with level, but is {given.Size} after {below}"));
            }

            below = WithinLimits(given with { Size = Math.Max(given.Size, below) }, level);
            for (var site = 0; site < layout.Length; site++)
            {
                _sizes[site] = layout[site] == level && _rules.IsShared(site) ? below : _sizes[site];
            }
        }
    }

    private void CheckWhatIsLeft()
    {
        Column[] open =
        [
            .. layout
                .Index()
                .Where(site => site.Item != Layouts.Closed)
                .Select(site => new Column(site.Index, site.Item)),
        ];
        var limits = new GivenLimits(market, open, _sizes);
        foreach (var (site, level) in open)
        {
            var (least, most) = limits.Of(site, level);
            if (least > most)
            {
                throw new InputException(
                    "attractiveness: must not fall with level, "
                        + Invariant($"so level {level + 1} needs at least {least}, and at most {most}")
                );
            }
        }

        foreach (var budget in market.Rules.Budgets)
        {
            var investment = open.Sum(store =>
                budget.Investment(store.Site, store.Level, limits.Of(store.Site, store.Level).Least)
            );
            if (investment > budget.Amount * (1 + Tolerance))
            {
                throw new InputException(
                    Invariant(
                        $"attractiveness: the new stores take {investment}, but the {budget.Name} is {budget.Amount}"
                    )
                );
            }
        }
    }

    private sealed record Given(double Size, string Place)
    {
        public InputException Fault(string cause) => new($"{Place}: {cause}");
    }
}
