using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Model;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// An <see cref="Envelope"/> and the decay in single precision, with r in units of the interval's upper end. The share
/// falls with r, and every margin and cap here lowers r. So a share is never too low by more than its own last digits.
/// </summary>
internal readonly struct FloatEnvelope
{
    private const double LeastHigh = 1e-150;

    // A logarithm is off by a few times 6e-8 of its size.
    private const float LogMargin = 1e-6f;
    private const double LogMarginFloor = 30;

    // The square of two such values still fits.
    private const float MostBreakEven = 1e8f;
    private const float MostFactor = 1e30f;

    // A reach is worked out for a slightly lower share, and widened, to cover its own rounding.
    private const float ShareMargin = 1 - 2e-5f;
    private const float ReachMargin = 1.001f;

    private readonly bool _isSquare;
    private readonly bool _isPower;
    private readonly float _exponent;
    private readonly float _offset;
    private readonly float _low;
    private readonly float _charged;
    private readonly float _logHigh;
    private readonly float _logSize;

    public FloatEnvelope(Envelope envelope, Decay decay, TileDistances distances)
    {
        _isPower = decay.Function == DecayFunction.Power;
        _isSquare = _isPower && decay.Exponent == 2;
        _exponent = (float)Math.Min(_isPower ? decay.Exponent : decay.Exponent * distances.Unit, MostFactor);
        _offset = (float)((_isPower ? decay.Offset / distances.Unit : 0) - distances.Error);

        var high = envelope.High + LeastHigh;
        _low = envelope.UsesBothEnds ? (float)(envelope.Low / high) : 1;
        _charged = (float)(envelope.Charged / high);
        _logHigh = (float)Math.Log(high);
        _logSize = (float)(Math.Abs(_logHigh) + LogMarginFloor + (_isPower ? _exponent : 0));
    }

    /// <summary>What <see cref="Value"/> and <see cref="Reach"/> need to know of a row's competitors.</summary>
    public Floats Strength(Floats logStrength)
    {
        var capped = Vector512.MinNative(logStrength, Vector512.Create(MostFactor));
        var log =
            capped - Vector512.Create(_logHigh) - (Vector512.Abs(capped) + Vector512.Create(_logSize)) * LogMargin;

        // A strength above zero puts an infinite distance out of reach, and is far too small to change any other share.
        return _isSquare
            ? Vector512.ClampNative(Vector512.Exp(log), Vector512.Create(1 / MostFactor), Vector512.Create(MostFactor))
            : log;
    }

    /// <summary>Replaces the distances from a row's customers to some places by what they would earn there.</summary>
    public void Value(in Floats demand, in Floats strength, Span<Floats> distances)
    {
        // Short loops, so that the processor can overlap their divisions.
        if (_isSquare)
        {
            ToSquareBreakEven(strength, distances);
        }
        else
        {
            ToOtherBreakEven(strength, distances);
        }

        ToEarnings(demand, distances);
    }

    // The larger of (A^2 + r v) / (A + r)^2 at the two ends, over one denominator.
    private void ToEarnings(in Floats ofRow, Span<Floats> values)
    {
        var demand = ofRow;
        var lowEnd = Vector512.Create(_low);
        var charged = demand * _charged;
        var lowSquared = demand * (_low * _low);
        foreach (ref var value in values)
        {
            var r = Vector512.MinNative(value, Vector512.Create(MostBreakEven));
            var low = r + lowEnd;
            var high = r + Floats.One;
            low *= low;
            high *= high;
            var atLow = Vector512.FusedMultiplyAdd(r, charged, lowSquared) * high;
            var atHigh = Vector512.FusedMultiplyAdd(r, charged, demand) * low;
            value = Vector512.MaxNative(atLow, atHigh) / (low * high);
        }
    }

    /// <summary>A distance beyond which the share is no higher than the given one. It may be infinite.</summary>
    public Floats Reach(Floats share, Floats strength)
    {
        var least = Vector512.MinNative(share, Floats.One) * ShareMargin;
        var r = Vector512.MaxNative(BreakEvenAt(least, _low), BreakEvenAt(least, 1)) * ReachMargin;
        var offset = _isSquare ? Vector512.Sqrt(r / strength) : (Vector512.Log(r) - strength) / _exponent;
        offset = _isPower && !_isSquare ? Vector512.Exp(offset) : offset;
        var reach = Vector512.MaxNative(offset, Floats.Zero) * ReachMargin - Vector512.Create(_offset / ReachMargin);
        return Vector512.ConditionalSelect(Vector512.IsNaN(offset), Vector512.Create(float.PositiveInfinity), reach);
    }

    // The root of share * (A + r)^2 = A^2 + r v.
    private Floats BreakEvenAt(Floats share, float at)
    {
        var discriminant = Vector512.Create(_charged * _charged) + share * (4 * at * (at - _charged));
        var root = Vector512.Sqrt(Vector512.MaxNative(discriminant, Floats.Zero));
        var sum =
            (Vector512.Create(_charged) + root) / Vector512.MaxNative(share * 2, Vector512.Create(1 / MostFactor));
        return Vector512.ConditionalSelect(
            Vector512.GreaterThan(share, Vector512.Create(1 / MostBreakEven)),
            sum - Vector512.Create(at),
            Vector512.Create(float.PositiveInfinity)
        );
    }

    private void ToSquareBreakEven(in Floats ofRow, Span<Floats> distances)
    {
        var strength = ofRow;
        var offset = Vector512.Create(_offset);
        foreach (ref var distance in distances)
        {
            var apart = Vector512.MaxNative(distance + offset, Floats.Zero);
            distance = apart * apart * strength;
        }
    }

    private void ToOtherBreakEven(in Floats ofRow, Span<Floats> distances)
    {
        var strength = ofRow;
        var offset = Vector512.Create(_offset);
        foreach (ref var distance in distances)
        {
            var apart = distance + offset;
            var decay = (_isPower ? Vector512.Log(apart) : apart) * _exponent;
            var breakEven = Vector512.Exp(decay + strength) & Vector512.GreaterThan(apart, Floats.Zero);
            distance = Vector512.ConditionalSelect(Vector512.IsPositiveInfinity(apart), apart, breakEven);
        }
    }
}
