using System.Runtime.CompilerServices;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// Row by row, each store's part of all stores' pull at some parameters, and how fast the logarithm of its pull rises
/// with each of them. The parts come from the evaluator's own code. For one thread.
/// </summary>
internal sealed class RowModel
{
    private readonly StoreSet _stores;
    private readonly Parameters _parameters;
    private readonly Decay _decay;
    private readonly Reach _reach;
    private readonly Weighing _weighing;
    private readonly Appeals _appeals;
    private readonly PullSplit _split;
    private readonly double[] _logWeights;
    private readonly double[] _weights;
    private readonly double _logScale;
    private readonly double _outside;
    private readonly int _exponent;
    private readonly int _offset;
    private int _block;

    /// <param name="stores">The stores.</param>
    /// <param name="parameters">What the numbers mean.</param>
    /// <param name="numbers">Null for the instance as it was given.</param>
    /// <param name="shifts">By store, anything to add to the logarithm of its appeal.</param>
    public RowModel(StoreSet stores, Parameters parameters, double[]? numbers, double[]? shifts = null)
    {
        numbers ??= parameters.AsGiven();
        _stores = stores;
        _parameters = parameters;
        _decay = parameters.DecayAt(numbers);
        _reach = Reach.Of(stores.Market, _decay);
        _weighing = new Weighing(stores.Market.Competitors);
        _appeals = parameters.AppealsAt(numbers);
        _split = new PullSplit(stores.Market.Competitors, _appeals);
        _logWeights = [.. parameters.LogWeights(numbers).Select((log, store) => log + (shifts?[store] ?? 0))];
        _logScale = _logWeights.Where(double.IsFinite).DefaultIfEmpty().Max();
        _weights = Array.ConvertAll(_logWeights, log => Math.Exp(log - _logScale));
        _exponent = parameters.IndexOf(Parameters.Exponent);
        _offset = parameters.IndexOf(Parameters.Offset);
        _outside = parameters.At(numbers, Parameters.Outside);
    }

    /// <summary>The pull of the outside option, over that of all stores.</summary>
    public Lanes RelativeOutside
    {
        get
        {
            var own = _stores.OwnOutside[_block];
            var outside = Vector512.AndNot(Simd.Choose(Vector512.IsNaN(own), Simd.All(_outside), own), IsAtPole);
            return Vector512.GreaterThan(outside, Lanes.Zero) & Vector512.Exp(Vector512.Log(outside) - LogTotal);
        }
    }

    /// <summary>How many stores the row weighs.</summary>
    public int Count => _weighing.Count;

    /// <summary>The logarithm of all stores' pull.</summary>
    public Lanes LogTotal => _split.LogTotal + Simd.All(_logScale);

    public Lanes IsAtPole => _split.IsAtPole;

    public void MoveTo(int row)
    {
        _block = _stores.Market.BlockOf(row);
        _stores.Weigh(row, _weighing);
        _split.Split(_block, _reach, _weighing, _weights);
    }

    public int Store(int n) => _weighing.Place(n);

    /// <summary>Its place among the stores that offer the service.</summary>
    public int Position(int n) => _weighing.Position(n);

    public Lanes Part(int n) => _split.Part(n);

    public Lanes Distance(int n) => _split.Distance(n);

    /// <summary>The lanes in which a store has any pull.</summary>
    public Lanes Pulls(int n) => double.IsFinite(_logWeights[Store(n)]) ? _split.Counts(n) : Lanes.Zero;

    /// <summary>The logarithm of a store's pull, which does not underflow as its part may.</summary>
    public Lanes LogPull(int n) =>
        Vector512.AndNot(_reach.Log(_block, Distance(n)), IsAtPole)
        + Simd.All(_logWeights[Store(n)])
        + _appeals.LogPersonal(_block, Store(n));

    /// <summary>By parameter, the slope of that logarithm; 0 where it has no pull, and for the outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Slopes(int n, Span<Lanes> slopes)
    {
        var terms = _parameters.StoreTerms;
        var traits = _parameters.CustomerTerms;
        var pulls = Pulls(n);
        for (var k = 0; k < slopes.Length; k++)
        {
            slopes[k] = pulls & ((traits[k]?[_block] ?? Lanes.One) * (terms[k]?[Store(n)] ?? 0));
        }

        var decays = Vector512.AndNot(pulls, IsAtPole);
        var span = Distance(n) + Simd.All(_decay.Offset);
        if (_exponent >= 0)
        {
            slopes[_exponent] =
                decays
                & _stores.FollowsDecay[_block]
                & -(_decay.Function == DecayFunction.Power ? Vector512.Log(span) : Distance(n));
        }

        if (_offset >= 0)
        {
            slopes[_offset] = decays & (_reach.Exponent(_block) * -_decay.Offset / span);
        }
    }
}
