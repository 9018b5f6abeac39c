using Cohilp.Model.Markets;

namespace Cohilp.Model.Sizes;

/// <summary>
/// One store's profit as a function of its strength a, with all else unchanged: the sum of
/// <c>demand * share(rest + unit * a)</c>, less <c>unitCost * a^(1 / exponent)</c>. It is concave.
/// The rest may be left empty where we have no other pull. With the rules, the rows must be all of the market's, and each
/// has the exponent of its own future.
/// </summary>
public readonly ref struct StoreCurve(
    ReadOnlySpan<Lanes> demand,
    ReadOnlySpan<Lanes> rest,
    ReadOnlySpan<Lanes> units,
    double unitCost,
    double exponent,
    SizeRules? rules = null
)
{
    // Newton's method needs about four steps. The rest are for bisection, where a double's whole range is in play.
    private const int MostSteps = 200;

    // Down from an interval that starts at zero, which has no geometric mean.
    private const double StepDown = 1024;

    private readonly ReadOnlySpan<Lanes> _demand = demand;
    private readonly ReadOnlySpan<Lanes> _rest = rest;
    private readonly ReadOnlySpan<Lanes> _units = units;

    /// <summary>The slope of the cost at a strength.</summary>
    public static double MarginalCost(double unitCost, double exponent, double strength) =>
        exponent == 1 ? unitCost : unitCost / exponent * Math.Pow(strength, 1 / exponent - 1);

    /// <summary>The slope of the revenue at a strength.</summary>
    internal double Slope(double strength) => Derivatives(strength).Slope;

    /// <summary>The best strength between two finite limits. The search ends once a step is this share of it.</summary>
    internal double Peak(double low, double high, double start, double precision)
    {
        var strength = Math.Clamp(start, low, high);
        var hasTriedLow = false;
        var hasTriedHigh = false;
        for (var step = 0; step < MostSteps && high - low > precision * precision * high; step++)
        {
            var (slope, bend) = Derivatives(strength);
            var marginal = MarginalCost(unitCost, exponent, strength);
            if (slope > marginal)
            {
                low = strength;
                hasTriedLow = true;
            }
            else
            {
                high = strength;
                hasTriedHigh = true;
            }

            var next = NewtonStep(strength, slope, bend, marginal);
            if (Math.Abs(next - strength) <= precision * strength && strength > 0 && double.IsFinite(bend))
            {
                return Math.Clamp(next, low, high);
            }

            if (next > low && next < high)
            {
                strength = next;
            }
            else if (hasTriedLow && hasTriedHigh)
            {
                strength = low > 0 ? Math.Sqrt(low) * Math.Sqrt(high) : high / StepDown;
            }
            else
            {
                strength = hasTriedLow ? high : low;
            }
        }

        return strength;
    }

    // On a function of the slope that is a straight line, or nearly, for a single customer.
    private double NewtonStep(double strength, double slope, double bend, double marginal) =>
        exponent == 1
            ? strength + slope / bend * (Math.Sqrt(slope / marginal) - 1)
            : strength * Math.Pow(slope / marginal, 1 / (2 * strength * bend / slope + 1 / exponent - 1));

    // The first derivative of revenue, and half the size of its second.
    private (double Slope, double Bend) Derivatives(double strength) =>
        rules is { ExponentsDiffer: true } ? CurvedDerivatives(strength, rules) : PlainDerivatives(strength);

    private (double Slope, double Bend) CurvedDerivatives(double strength, SizeRules sizes)
    {
        var byRow = sizes.OfStrength(strength);
        var slope = Lanes.Zero;
        var bend = Lanes.Zero;
        for (var row = 0; row < _units.Length; row++)
        {
            var pull = _units[row] * byRow.On(row) + (_rest.IsEmpty ? Lanes.Zero : _rest[row]);
            var ofRow = Response.Derivatives(Response.Rest(pull), _units[row] * byRow.RiseOn(row));
            slope += _demand[row] * ofRow.Slope;
            bend += _demand[row] * (ofRow.Bend + ofRow.Slope * sizes.HalfCurvature(row, strength));
        }

        return (Vector512.Sum(slope), Vector512.Sum(bend));
    }

    private (double Slope, double Bend) PlainDerivatives(double strength)
    {
        var slope = Lanes.Zero;
        var bend = Lanes.Zero;
        for (var row = 0; row < _units.Length; row++)
        {
            var pull = _units[row] * strength + (_rest.IsEmpty ? Lanes.Zero : _rest[row]);
            var ofRow = Response.Derivatives(Response.Rest(pull), _units[row]);
            slope += _demand[row] * ofRow.Slope;
            bend += _demand[row] * ofRow.Bend;
        }

        return (Vector512.Sum(slope), Vector512.Sum(bend));
    }
}
