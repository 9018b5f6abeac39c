using System.Runtime.CompilerServices;
using Cohilp.Model.Geometry;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// The nearest rule: a customer weighs one facility of each chain. Our share is then <c>A / (A + r)</c>, where the
/// <i>break-even</i> value r is the attractiveness at which we would take half. Solvers of this rule know no metric
/// or decay, and assume only that r does not fall with distance.
/// </summary>
internal sealed class NearestRivals
{
    // The largest power of e that stays well short of overflow.
    private const double LargestPower = 700;

    // An r of 0 wins a customer without any attractiveness, so underflow must not make one. A smaller handicap than
    // this would change no share.
    private const double LeastHandicap = 1e-100;

    private readonly Decay _decay;
    private readonly Lanes[] _distance;
    private readonly Lanes[] _attractiveness;
    private readonly int[] _weighed;

    public NearestRivals(Market market)
    {
        _decay = market.Instance.Decay;
        _distance = new Lanes[market.Demand.Length];
        _attractiveness = new Lanes[market.Demand.Length];
        _weighed = new int[market.Demand.Length * Simd.Width];
        for (var service = 0; service < market.Levels; service++)
        {
            Meet(market, service);
        }
    }

    /// <summary>The share won with this attractiveness. It is 1 at r = 0, even for no attractiveness at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Share(Lanes attractiveness, Lanes breakEven) =>
        Simd.Choose(Vector512.Equals(breakEven, Lanes.Zero), Lanes.One, attractiveness / (attractiveness + breakEven));

    /// <summary>The lanes whose customers weigh a competitor that has any attractiveness.</summary>
    public Lanes IsContested(int row) => Vector512.GreaterThan(_attractiveness[row], Lanes.Zero);

    /// <summary>The competitor that a customer weighs, or -1.</summary>
    public int Weighed(int row, int lane) => _weighed[row * Simd.Width + lane];

    /// <summary>
    /// The value r of a facility of ours at this distance: 0 without a competitor, and infinite out of reach.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes BreakEven(int row, Lanes distance)
    {
        var rival = _distance[row];
        Lanes handicap;
        if (_decay.Function == DecayFunction.Power)
        {
            var ours = distance + Simd.All(_decay.Offset);
            var theirs = rival + Simd.All(_decay.Offset);
            var ratio = Simd.Choose(Vector512.Equals(ours, theirs), Lanes.One, ours / theirs);
            handicap = _decay.Exponent == 2 ? ratio * ratio : Power(ratio, _decay.Exponent);
            handicap = Vector512.MaxNative(handicap, Vector512.MinNative(ratio, Simd.All(LeastHandicap)));
        }
        else
        {
            handicap = Vector512.MaxNative(Exponential((distance - rival) * _decay.Exponent), Simd.All(LeastHandicap));
        }

        var isHopeless = Vector512.Equals(handicap, Simd.Infinity);
        var contested = Simd.Choose(isHopeless, Simd.Infinity, handicap * _attractiveness[row]);
        var reachable = Vector512.AndNot(contested, Vector512.Equals(rival, Simd.Infinity));
        return Simd.Choose(Vector512.Equals(distance, Simd.Infinity), Simd.Infinity, reachable);
    }

    /// <summary>
    /// The logarithm of r for a facility whose distance plus the offset is the given unit, or under exponential decay
    /// whose distance is 0. Where that is undefined, it is minus infinity.
    /// </summary>
    public Lanes LogStrength(int row, double unit)
    {
        var rival = _distance[row];
        var decay =
            _decay.Function == DecayFunction.Power ? Vector512.Log((rival + Simd.All(_decay.Offset)) / unit) : rival;
        var log = Vector512.Log(_attractiveness[row]) - decay * _decay.Exponent;
        return Simd.Choose(Vector512.IsNaN(log), -Simd.Infinity, log);
    }

    /// <summary>Replaces distances by their break-even values.</summary>
    public void ToBreakEven(int row, Span<Lanes> distances)
    {
        foreach (ref var distance in distances)
        {
            distance = BreakEven(row, distance);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Exponential(Lanes power) => Vector512.Exp(Vector512.MinNative(power, Simd.All(LargestPower)));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Power(Lanes ratio, double exponent) =>
        exponent == 0
            ? Simd.Choose(Vector512.IsInfinity(ratio) | Vector512.IsZero(ratio), ratio, Lanes.One)
            : Vector512.Exp(Vector512.Log(ratio) * exponent);

    private void Meet(Market market, int service)
    {
        var offering = ChoiceOrder.Theirs(market, service);
        var nearest = new NearestPlace(market.Competitors.Subset(offering), market.Blocks);
        var attractiveness = _attractiveness.AsDoubles();
        for (var block = 0; block < market.Blocks.Count; block++)
        {
            var row = market.Row(block, service);
            (_distance[row], var winner) = nearest.Find(block);
            for (var lane = 0; lane < Simd.Width; lane++)
            {
                var rival = winner[lane] < 0 ? -1 : offering[(int)winner[lane]];
                _weighed[row * Simd.Width + lane] = rival;
                attractiveness[row * Simd.Width + lane] =
                    rival < 0 ? 0 : market.Instance.Competitors[rival].Attractiveness;
            }
        }
    }
}
