using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// choice.together: a customer weighs the K nearest stores of both chains. Our m-th nearest is then weighed if it is nearer
/// than the competitor's (K - m + 1)-th, which is its <i>limit</i>, and m stores of ours leave room for K - m of theirs. As
/// those are pushed out, our pulls grow by a <i>factor</i> against the rest. Safe to share between threads, once it is filled.
/// </summary>
public sealed class JointChoice
{
    // The largest power of e that leaves room for a pull beside it.
    private const double LargestPower = 200;

    private readonly Market _market;
    private readonly Lanes[] _ours;
    private readonly Lanes[] _together;

    // By row. A limit is at m - 1, and the others at m.
    private readonly Lanes[][] _limits;
    private readonly Lanes[][] _logs;
    private readonly Lanes[][] _factors;

    internal JointChoice(Market market)
    {
        var instance = market.Instance;
        _market = market;
        _ours = market.Blocks.Gather(customer =>
            Math.Min(instance.OursOf(instance.Customers[customer]), market.SiteCount)
        );
        _together = market.Blocks.Gather(customer => instance.TogetherOf(instance.Customers[customer]));
        _limits = new Lanes[market.Demand.Length][];
        _logs = new Lanes[market.Demand.Length][];
        _factors = new Lanes[market.Demand.Length][];
    }

    /// <summary>The lanes whose customers choose jointly.</summary>
    internal Lanes IsJoint(int block) => Vector512.LessThan(_together[block], Simd.All(ChoiceRule.All));

    /// <summary>How many of the competitor's stores have room beside so many of ours.</summary>
    internal Lanes RoomForRivals(int block, Lanes count) => _together[block] - count;

    /// <summary>Of our nearest store, the second nearest, and so on, as far as any customer of the row chooses jointly.</summary>
    internal ReadOnlySpan<Lanes> Limits(int row) => _limits[row];

    /// <summary>Minus infinity where a customer has no such place.</summary>
    internal Lanes Limit(int row, Lanes place) => Pick(_limits[row], place - Lanes.One, -Simd.Infinity);

    /// <summary>The logarithm of all that pulls against so many stores of ours.</summary>
    internal Lanes Log(int row, Lanes count) => Pick(_logs[row], count, _logs[row][0]);

    /// <summary>It is 1 for no stores, never falls with their count, and is infinite once nothing else pulls.</summary>
    public Lanes Factor(int row, Lanes count) => Pick(_factors[row], count, Lanes.One);

    /// <summary>The most stores of ours that a customer weighs if a store at this site is among them.</summary>
    public Lanes Room(int row, int site)
    {
        var block = _market.BlockOf(row);
        var distance = _market.Sites.Distance(block, site);

        // Seen from the competitor's side, its stores of today win ties.
        if (_market.Instance.Parts.IsMirrored && _market.Instance.Sites[site].Open is not null)
        {
            distance = distance * (1 - 1e-15) - Simd.All(double.Epsilon);
        }

        var room = Lanes.Zero;
        foreach (var limit in _limits[row])
        {
            room += Lanes.One & Vector512.LessThan(distance, limit);
        }

        return Simd.Choose(IsJoint(block), room, _ours[block]);
    }

    /// <summary>Works out a row.</summary>
    /// <param name="row">The row.</param>
    /// <param name="rivals">Its nearest stores of the competitor's.</param>
    /// <param name="logOutside">Its outside pull.</param>
    /// <param name="logOfOthers">What pulls against us in the lanes that do not choose jointly.</param>
    internal void Fill(int row, RankedRivals rivals, Lanes logOutside, Lanes logOfOthers)
    {
        var block = _market.BlockOf(row);
        var isJoint = IsJoint(block);
        var places = (int)Simd.Largest(_ours[block] & isJoint);
        var limits = new Lanes[places];
        var logs = new Lanes[places + 1];
        var factors = new Lanes[places + 1];
        for (var count = 0; count <= places; count++)
        {
            var left = RoomForRivals(block, Simd.All(count));
            logs[count] = Simd.Choose(isJoint, rivals.LogPull(left, logOutside), logOfOthers);
            var isOffThePole = isJoint & rivals.IsAtPole & Vector512.LessThanOrEqual(left, Lanes.Zero);
            factors[count] = Simd.Choose(isOffThePole, Simd.Infinity, FactorOf(logs[0], logs[count], logOutside));
            if (count > 0)
            {
                var limit = Simd.Choose(isJoint, rivals.Limit(left), Simd.Infinity);
                limits[count - 1] = Simd.Choose(
                    Vector512.LessThanOrEqual(Simd.All(count), _ours[block]),
                    limit,
                    -Simd.Infinity
                );
            }
        }

        _limits[row] = limits;
        _logs[row] = logs;
        _factors[row] = factors;
    }

    private static Lanes Pick(Lanes[] values, Lanes index, Lanes otherwise)
    {
        for (var n = 0; n < values.Length; n++)
        {
            otherwise = Simd.Choose(Vector512.Equals(index, Simd.All(n)), values[n], otherwise);
        }

        return otherwise;
    }

    private Lanes FactorOf(Lanes logOfAll, Lanes logOfRest, Lanes logOutside)
    {
        var isAllLost = Vector512.Equals(logOfRest, -Simd.Infinity);

        // A store of ours that is pushed out also loses to the outside, which no pull of the competitor's can stand for.
        if (_market.Instance.Parts.IsMirrored)
        {
            isAllLost |= Vector512.GreaterThan(logOutside, -Simd.Infinity);
        }

        var factor = Vector512.Exp(Vector512.MinNative(logOfAll - logOfRest, Simd.All(LargestPower)));
        factor = Simd.Choose(isAllLost, Simd.Infinity, factor);
        return Simd.Choose(Vector512.GreaterThan(logOfAll, logOfRest), factor, Lanes.One);
    }
}
