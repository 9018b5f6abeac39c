using System.Runtime.CompilerServices;
using Cohilp.Model.Geometry;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// How one chain's pull on a block's customers divides among the places that they weigh, worked out relative to the
/// strongest. Reusable, on one thread.
/// </summary>
public sealed class PullSplit(Places places, Appeals? appeals, int? mostWeighed = null)
{
    // Inverse squares are summed as they are while they stay between these.
    private const double LeastPlain = 1e-200;
    private const double MostPlain = 1e200;

    private readonly Lanes[] _distances = new Lanes[mostWeighed ?? places.Count];
    private readonly Lanes[] _parts = new Lanes[mostWeighed ?? places.Count];
    private Lanes _scale;

    /// <summary>
    /// The logarithm of the chain's whole pull. Where a place is at the pole, only such places count, with g = 1.
    /// </summary>
    public Lanes LogTotal { get; private set; }

    /// <summary>The lanes that weigh a place at the pole.</summary>
    public Lanes IsAtPole { get; private set; }

    /// <summary>The part of the n-th weighed place. Places that all pull nothing have equal parts.</summary>
    public Lanes Part(int n) => _parts[n] * _scale;

    /// <summary>The distance to the n-th weighed place; infinite for a customer who does not weigh it.</summary>
    public Lanes Distance(int n) => _distances[n];

    /// <summary>Divides the pull on one block.</summary>
    /// <param name="block">The customers.</param>
    /// <param name="reach">Their decay.</param>
    /// <param name="weighing">The places that they weigh.</param>
    /// <param name="weights">By place, its common appeal times its strength.</param>
    public void Split(int block, Reach reach, Weighing weighing, double[] weights)
    {
        var distances = _distances.AsSpan(0, weighing.Count);
        places.QuickDistances(block, weighing.Places, distances);
        for (var n = 0; n < distances.Length && !weighing.WeighsAll; n++)
        {
            distances[n] = Simd.Choose(weighing.Mask(n), distances[n], Simd.Infinity);
        }

        var atPole = Lanes.Zero;
        for (var n = 0; n < distances.Length && reach.HasPole; n++)
        {
            atPole |= reach.IsAtPole(distances[n]);
        }

        IsAtPole = atPole;
        if (
            !reach.IsInverseSquare
            || Simd.Any(atPole)
            || appeals?.ArePersonal == true
            || !TrySplitPlainly(reach, weighing.Places, weights)
        )
        {
            SplitByLogarithms(block, reach, weighing, weights);
        }
    }

    private bool TrySplitPlainly(Reach reach, ReadOnlySpan<int> weighed, double[] weights)
    {
        var distances = _distances.AsSpan(0, weighed.Length);
        var parts = _parts.AsSpan(0, weighed.Length);
        var offset = Simd.All(reach.Offset);
        var total = Lanes.Zero;
        for (var n = 0; n < weighed.Length; n++)
        {
            var span = distances[n] + offset;
            var part = Simd.All(weights[weighed[n]]) / (span * span);
            parts[n] = part;
            total += part;
        }

        _scale = Lanes.One / total;
        var isPlain =
            Vector512.GreaterThanAll(total, Simd.All(LeastPlain)) && Vector512.LessThanAll(total, Simd.All(MostPlain));
        LogTotal = Logarithm(total);
        return isPlain;
    }

    // Inlined, it would take the registers of the loop before it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Logarithm(Lanes values) => Vector512.Log(values);

    private void SplitByLogarithms(int block, Reach reach, Weighing weighing, double[] weights)
    {
        var largest = -Simd.Infinity;
        for (var n = 0; n < weighing.Count; n++)
        {
            var logReach = Vector512.AndNot(reach.Log(block, _distances[n]), IsAtPole);
            var logPull = logReach + Simd.All(Math.Log(weights[weighing.Place(n)]));
            logPull += appeals?.LogPersonal(block, weighing.Place(n)) ?? Lanes.Zero;
            _parts[n] = Simd.Choose(Counts(n), logPull, -Simd.Infinity);
            largest = Vector512.MaxNative(largest, _parts[n]);
        }

        var pullsNothing = Vector512.Equals(largest, -Simd.Infinity);
        var total = Lanes.Zero;
        for (var n = 0; n < weighing.Count; n++)
        {
            _parts[n] = Counts(n) & Simd.Choose(pullsNothing, Lanes.One, Vector512.Exp(_parts[n] - largest));
            total += _parts[n];
        }

        // The strongest has a part of 1, so a smaller total means that nothing counts.
        total = Vector512.MaxNative(total, Lanes.One);
        _scale = Lanes.One / total;
        LogTotal = largest + Vector512.Log(total);
    }

    /// <summary>The lanes in which the n-th weighed place can have a part.</summary>
    public Lanes Counts(int n) =>
        Simd.Choose(
            IsAtPole,
            Vector512.Equals(_distances[n], Lanes.Zero),
            Vector512.LessThan(_distances[n], Simd.Infinity)
        );

    /// <summary>The place with the largest part, or -1.</summary>
    internal Lanes Strongest(Weighing weighing)
    {
        var largest = Lanes.Zero;
        var strongest = Simd.All(-1);
        for (var n = 0; n < weighing.Count; n++)
        {
            strongest = Simd.Choose(Vector512.GreaterThan(_parts[n], largest), Simd.All(weighing.Place(n)), strongest);
            largest = Vector512.MaxNative(largest, _parts[n]);
        }

        return strongest;
    }
}
