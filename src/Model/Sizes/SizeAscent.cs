using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Sizes;

/// <summary>
/// Finds the best sizes within their limits, where a unit of budget has a price. Each round moves every size to its own
/// peak, which copes with any scale, and then all together by Newton's method, which copes with stores that share
/// their customers. Reusable, on one thread.
/// </summary>
internal sealed class SizeAscent(Market market, Lanes[] fixedPull, Func<bool>? shouldStop)
{
    private const int MostRounds = 500;
    private const int VariablesPerLook = 16;

    // Each try at a Newton step is this share of the last.
    private const double Backtrack = 0.25;
    private const int MostTries = 12;

    private readonly SizeRules _rules = market.Sizes;
    private readonly Lanes[] _total = new Lanes[fixedPull.Length];
    private readonly Lanes[] _space = new Lanes[market.Sizes.ExponentsDiffer ? fixedPull.Length : 0];
    private readonly NewtonDirection _newton = new(market, shouldStop);
    private SizeVariable[] _variables = [];
    private double[] _costs = [];
    private double[] _low = [];
    private double[] _high = [];

    /// <summary>
    /// Whether the run was stopped since this was last cleared. Sizes are then still allowed, but earnings mean nothing.
    /// </summary>
    public bool WasCutShort { get; set; }

    public bool IsStopped() => WasCutShort |= shouldStop?.Invoke() == true;

    /// <summary>The revenue at some sizes, and how fast it rises with the strength of each.</summary>
    public (double Revenue, double[] Slopes) Tangent(SizeVariable[] variables, double[] sizes)
    {
        var revenue = Revenue(variables, Array.ConvertAll(sizes, _rules.Strength));

        // A demand that is won to the last digit has nothing more to give, however steep its tangent is for some store.
        foreach (ref var total in _total.AsSpan())
        {
            total = Simd.Choose(Vector512.LessThan(total, Simd.All(Pulls.Winning)), total, Simd.Infinity);
        }

        double SlopeOf(SizeVariable variable, double size) =>
            new StoreCurve(market.Demand, _total, _rules.OfSize(size).Rises(variable.Units(), _space), 0, 1).Slope(0);
        return (revenue, [.. variables.Zip(sizes, SlopeOf)]);
    }

    /// <summary>Revenue less the cost of these sizes.</summary>
    public double Earnings(SizeVariable[] variables, double[] sizes)
    {
        var revenue = Revenue(variables, Array.ConvertAll(sizes, _rules.Strength));
        return revenue - variables.Zip(sizes, (variable, size) => variable.UnitCost * size).Sum();
    }

    /// <summary>The best sizes, to where a round gains less than this share of revenue.</summary>
    public double[] Climb(SizeVariable[] variables, double budgetPrice, double[] start, double precision)
    {
        _variables = variables;
        _costs = Array.ConvertAll(variables, variable => variable.UnitCost + budgetPrice * variable.UnitInvestment);
        _low = Array.ConvertAll(variables, variable => _rules.Strength(variable.Least));
        _high = Array.ConvertAll(variables, variable => _rules.Strength(variable.Most));
        double[] strengths = [.. start.Select((size, n) => Math.Clamp(_rules.Strength(size), _low[n], _high[n]))];
        var reached = Value(strengths);
        for (var round = 0; round < MostRounds && !IsStopped(); round++)
        {
            MoveEach(strengths, Math.Sqrt(precision));
            if (IsStopped())
            {
                break;
            }

            var value = MoveTogether(strengths);
            var revenue = value + Cost(strengths);
            if (value - reached <= precision * revenue)
            {
                break;
            }

            reached = value;
        }

        return [.. strengths.Select(SizeOf)];
    }

    // A size at its limit is the limit itself, not the root of its power.
    private double SizeOf(double strength, int n) =>
        strength <= _low[n] ? _variables[n].Least
        : strength >= _high[n] ? _variables[n].Most
        : Math.Clamp(_rules.SizeOf(strength), _variables[n].Least, _variables[n].Most);

    private void MoveEach(double[] strengths, double precision)
    {
        for (var n = 0; n < strengths.Length && !IsStopped(); n++)
        {
            if (_low[n] < _high[n])
            {
                var units = _variables[n].Units();
                AddPull(units, strengths[n], sign: -1);
                var curve = new StoreCurve(market.Demand, _total, units, _costs[n], _rules.Exponent, _rules);
                strengths[n] = curve.Peak(_low[n], _high[n], strengths[n], precision);
                AddPull(units, strengths[n]);
            }
        }
    }

    // Returns the value reached, and leaves the total pull of those strengths.
    private double MoveTogether(double[] strengths)
    {
        var value = Value(strengths);
        int[] inside =
        [
            .. Enumerable.Range(0, strengths.Length).Where(n => strengths[n] > _low[n] && strengths[n] < _high[n]),
        ];
        if (inside.Length < 2 || IsStopped())
        {
            return value;
        }

        var direction = _newton.Find(_variables, inside, _costs, strengths, _total);
        var toFirstLimit = inside.Min(n =>
            direction[n] == 0 ? 1 : ((direction[n] > 0 ? _high[n] : _low[n]) - strengths[n]) / direction[n]
        );
        var length = 1.0;
        for (var attempt = 0; attempt < MostTries && !IsStopped(); attempt++)
        {
            double[] moved =
            [
                .. strengths.Select((strength, n) => Math.Clamp(strength + length * direction[n], _low[n], _high[n])),
            ];
            var gained = Value(moved);
            if (gained >= value && !WasCutShort)
            {
                moved.CopyTo(strengths, 0);
                return gained;
            }

            // Clamping bends the step. Where that spoils it, it stops at the first limit.
            length = length > toFirstLimit ? toFirstLimit : length * Backtrack;
        }

        return Value(strengths);
    }

    private double Value(double[] strengths) => Revenue(_variables, strengths) - Cost(strengths);

    private double Cost(double[] strengths)
    {
        var cost = 0.0;
        for (var n = 0; n < strengths.Length; n++)
        {
            cost += _costs[n] * _rules.SizeOf(strengths[n]);
        }

        return cost;
    }

    private double Revenue(SizeVariable[] variables, double[] strengths)
    {
        fixedPull.CopyTo(_total, 0);
        for (var n = 0; n < variables.Length && !(n % VariablesPerLook == VariablesPerLook - 1 && IsStopped()); n++)
        {
            AddPull(variables[n].Units(), strengths[n]);
        }

        var revenue = Lanes.Zero;
        for (var row = 0; row < _total.Length; row++)
        {
            revenue += market.Demand[row] * Response.Share(_total[row]);
        }

        return Vector512.Sum(revenue);
    }

    // Taking a huge pull out leaves rounding, which the next fresh sum mends.
    private void AddPull(Lanes[] units, double strength, double sign = 1)
    {
        var total = _total;
        var byRow = _rules.OfStrength(strength);
        for (var row = 0; row < total.Length; row++)
        {
            total[row] = Vector512.MaxNative(total[row] + units[row] * (sign * byRow.On(row)), Lanes.Zero);
        }
    }
}
