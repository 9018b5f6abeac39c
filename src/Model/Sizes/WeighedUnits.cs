using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Sizes;

/// <summary>
/// The unit pull of each size variable on the customers that weigh it. Past a limit of memory, a store keeps only who
/// weighs it, and its pull is worked out when asked for. Reusable, on one thread.
/// </summary>
internal sealed class WeighedUnits(Market market, long mostKept = WeighedUnits.UsuallyKept)
{
    // 256 MB.
    public const long UsuallyKept = 1 << 22;

    private readonly int _rows = market.Demand.Length;
    private readonly List<Lanes[]> _kept = [];
    private readonly List<byte[]> _weighers = [];
    private Lanes[]? _space;

    /// <summary>By row, what the layout's pulls grow by under joint choice.</summary>
    public Lanes[] Factors { get; } = new Lanes[market.Demand.Length];

    // Levels always fit, which is as well: theirs are sums over sites.
    private int MostVariables => (int)Math.Max(market.Levels, mostKept / _rows);

    /// <summary>Starts again with so many variables, which pull nobody.</summary>
    public void Clear(int variables)
    {
        var kept = Math.Min(variables, MostVariables);
        Reset(_kept, kept);
        Reset(_weighers, variables - kept);
    }

    public void Add(int variable, int row, Lanes weighed, Lanes unit)
    {
        if (variable < _kept.Count)
        {
            _kept[variable][row] += weighed & unit;
        }
        else
        {
            _weighers[variable - _kept.Count][row] = (byte)weighed.ExtractMostSignificantBits();
        }
    }

    /// <summary>Good until the next call.</summary>
    public Lanes[] Of(int variable, int site)
    {
        if (variable < _kept.Count)
        {
            return _kept[variable];
        }

        _space ??= new Lanes[_rows];
        var units = market.Pulls.Units(site, _space);
        var weighers = _weighers[variable - _kept.Count];
        for (var row = 0; row < _rows; row++)
        {
            _space[row] = Pulls.UnitUnder(units[row], Factors[row]) & Simd.Mask(weighers[row]);
        }

        return _space;
    }

    private void Reset<T>(List<T[]> arrays, int count)
    {
        arrays.Take(count).ToList().ForEach(Array.Clear);
        while (arrays.Count < count)
        {
            arrays.Add(new T[_rows]);
        }
    }
}
