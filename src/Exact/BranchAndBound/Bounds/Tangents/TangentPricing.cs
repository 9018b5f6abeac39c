using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Tangents;

/// <summary>
/// Prices columns at given multipliers, in full precision. A customer's tangent touches f at the share q, so its
/// intercept is q^2 and its slope (1 - q)^2. One for each thread.
/// </summary>
internal sealed class TangentPricing(MarketRun run, NodeRows rows)
{
    private readonly Market _market = run.Market;
    private readonly SizeCells _cells = new();

    // By segment, what the last column of a fixed size earned, and which columns earn the same wherever they stand.
    private readonly Lanes[] _bySegment = new Lanes[run.Market.Segments];
    private (int Twin, int Level, double Size)? _lastPriced;

    /// <summary>By row, from 0 to 1.</summary>
    public Lanes[] Touch { get; } = new Lanes[run.Market.Demand.Length];

    public long Work { get; private set; }

    /// <summary>Gives the live columns their revenues, and returns what the customers give whatever is open.</summary>
    public double Price(Pricing pricing)
    {
        var live = pricing.Problem.Live;
        _lastPriced = null;
        for (var slot = 0; slot < live.Count; slot++)
        {
            run.ThrowIfStopped();
            var (low, high) = live.Range[slot];
            pricing.Problem.Revenue[slot] = low < high ? AtBestSize(slot, pricing) : AtSize(live.Columns[slot], low);
        }

        var paid = Lanes.Zero;
        for (var row = 0; row < Touch.Length; row++)
        {
            paid += rows.Demand[row] * (Touch[row] * Touch[row]);
        }

        return rows.Won + Vector512.Sum(paid);
    }

    /// <summary>Tells what a column earns from each row at a size, and how fast that rises with the size.</summary>
    public void Credit(Earnings earnings, int column, double size)
    {
        var rules = _market.Sizes;
        var units = rows.Units(_market.Columns[column]);
        var lacking = rows.Lacking(column, units);
        var strength = rules.Strength(size);
        var beyond = rules.OfStrength(strength - rows.Shift(column));
        var strengthPerSize = size > 0 ? rules.Exponent * strength / size : 1;
        for (var row = 0; row < units.Length; row++)
        {
            var probe = Revenue(units.AsSpan(..(row + 1)), lacking, row, beyond, 0, strengthPerSize);
            earnings.Add(column, row, probe.Here, probe.AtRight - probe.Here);
        }
    }

    // Blueprints that differ only in their year follow each other, the earliest first, so one pass over the rows serves them all.
    private double AtSize(int number, double size)
    {
        if (rows.IsOpen(number))
        {
            return 0;
        }

        var column = _market.Columns[number];
        var kind = (_market.Pulls.TwinOf(column.Site), column.Level, size);
        if (kind != _lastPriced || rows.IsLimited)
        {
            Earn(rows.Units(column), _market.Sizes.OfSize(size));
            _lastPriced = kind;
        }

        var revenue = Lanes.Zero;
        for (var segment = 0; segment < _bySegment.Length; segment++)
        {
            revenue += _market.Offers(column, segment) ? _bySegment[segment] : Lanes.Zero;
        }

        return Vector512.Sum(revenue);
    }

    // The search is on the reduced profit, since its sign says how exact that must be.
    private double AtBestSize(int slot, Pricing pricing)
    {
        var (_, problem, plan, sizes, tolerance) = pricing;
        var rules = _market.Sizes;
        var column = problem.Live.Columns[slot];
        var (low, high) = problem.Live.Range[slot];
        var charge = problem.Charge[slot];
        var unitCharge = problem.UnitCharge[slot];
        var shift = rows.Shift(column);
        var units = rows.Units(_market.Columns[column]);
        var lacking = rows.Lacking(column, units);

        Probe At(double strength, double left, double right)
        {
            var revenue = Revenue(
                units,
                lacking,
                0,
                rules.OfStrength(strength - shift),
                left - strength,
                right - strength
            );
            var size = rules.SizeOf(strength);
            var cost =
                charge
                + unitCharge * (size - low)
                - Rounding.Margin * (revenue.Here + Math.Abs(charge) + unitCharge * size);
            var marginal = StoreCurve.MarginalCost(unitCharge, rules.Exponent, strength);
            return new Probe(
                revenue.Here - cost,
                revenue.AtLeft - cost - marginal * (left - strength),
                revenue.AtRight - cost - marginal * (right - strength)
            );
        }

        var start = rules.Strength(Math.Clamp(sizes[column], low, high));
        var mayStayClosed = !problem.Live.IsOpen[slot];
        var (bound, best) = _cells.Maximise(
            At,
            rules.Strength(low),
            rules.Strength(high),
            start,
            tolerance,
            mayStayClosed
        );

        // A column in use keeps the size that the steps have given it, which is steadier.
        if (!plan.Uses(column))
        {
            sizes[column] = rules.SizeOf(best);
        }

        return bound + charge;
    }

    private void Earn(Lanes[] units, RowStrength strength)
    {
        var scale = rows.Scale;
        var demand = rows.Demand;
        var touch = Touch;
        var critical = rows.Critical;
        var bySegment = _bySegment;
        Array.Clear(bySegment);
        for (int row = 0, segment = 0; row < units.Length; row++)
        {
            var value = Response
                .Lifted((Pulls.Of(units[row], strength.On(row)) - critical[row]) * scale[row], touch[row])
                .Value;
            bySegment[segment] += demand[row] * Vector512.MaxNative(value, Lanes.Zero);
            segment = segment + 1 == bySegment.Length ? 0 : segment + 1;
        }

        Work += units.Length;
    }

    // Also with each h replaced by its tangent here, at two other strengths. That sum is convex, and never too low.
    private Probe Revenue(
        ReadOnlySpan<Lanes> units,
        Lanes[] lacking,
        int firstRow,
        RowStrength strength,
        double toLeft,
        double toRight
    )
    {
        var scale = rows.Scale;
        var demand = rows.Demand;
        var touch = Touch;
        var here = Lanes.Zero;
        var left = Lanes.Zero;
        var right = Lanes.Zero;
        for (var row = firstRow; row < units.Length; row++)
        {
            var (value, slope) = Response.Lifted(
                (Pulls.Of(units[row], strength.On(row)) - lacking[row]) * scale[row],
                touch[row]
            );
            var rise =
                (slope * scale[row] * units[row] * strength.RiseOn(row))
                & Vector512.LessThan(units[row], Simd.Infinity);
            here += demand[row] * Vector512.MaxNative(value, Lanes.Zero);
            left += demand[row] * Vector512.MaxNative(value + rise * toLeft, Lanes.Zero);
            right += demand[row] * Vector512.MaxNative(value + rise * toRight, Lanes.Zero);
        }

        Work += 2 * units.Length;
        return new Probe(Vector512.Sum(here), Vector512.Sum(left), Vector512.Sum(right));
    }
}
