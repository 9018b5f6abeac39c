namespace Cohilp.Checker.Bounds;

/// <summary>
/// Bounds what a set of exactly so many items earns after multipliers, by a depth-first search. For any l, a share is at
/// most (1 - l)^2 + l^2 times the pull. Under such a tangent the best way to finish a set is known from a table, which prunes.
/// </summary>
internal sealed class FullSet
{
    private const int Tangents = 6;

    private readonly List<(double Pull, double Multiplier)> _items;
    private readonly int _size;
    private readonly double[] _lefts = new double[Tangents];

    // By tangent, number and item: the most that so many items add from that one on.
    private readonly double[] _most;
    private double _best;

    /// <param name="items">The strongest first.</param>
    /// <param name="size">At least 1.</param>
    public FullSet(List<(double Pull, double Multiplier)> items, int size)
    {
        _items = items;
        _size = size;
        _most = new double[Tangents * (size + 1) * (items.Count + 1)];
        var least = 1 / Math.Sqrt(1 + items.Take(size).Sum(item => item.Pull));
        var most = 1 / Math.Sqrt(1 + items.TakeLast(size).Sum(item => item.Pull));
        for (var tangent = 0; tangent < Tangents; tangent++)
        {
            _lefts[tangent] = Math.Min(1, Math.Pow(double.Lerp(least, most, tangent / (Tangents - 1.0)), 2));
            for (var number = 1; number <= size; number++)
            {
                Tabulate(tangent, number);
            }
        }
    }

    /// <summary>The bound, or a known value if that is higher.</summary>
    public double Above(double known)
    {
        _best = known;
        Extend(first: 0, pull: 0, paid: 0, _size);
        return _best;
    }

    private ref double Most(int tangent, int number, int first) =>
        ref _most[(first * (_size + 1) + number) * Tangents + tangent];

    private double Rise(int tangent, double pull) => Up(Up(_lefts[tangent] * pull) * _lefts[tangent]);

    private void Tabulate(int tangent, int number)
    {
        Most(tangent, number, _items.Count) = double.MinValue;
        for (var n = _items.Count - 1; n >= 0; n--)
        {
            var gain = Up(Rise(tangent, _items[n].Pull) - _items[n].Multiplier);
            Most(tangent, number, n) = Math.Max(
                Most(tangent, number, n + 1),
                Up(gain + Most(tangent, number - 1, n + 1))
            );
        }
    }

    private void Extend(int first, double pull, double paid, int missing)
    {
        if (missing == 0)
        {
            _best = Math.Max(_best, Up(ShareUp(pull) - paid));
            return;
        }

        for (var n = first; n + missing <= _items.Count && MayBeBetter(n, pull, paid, missing); n++)
        {
            Extend(n + 1, Up(pull + _items[n].Pull), Down(paid + _items[n].Multiplier), missing - 1);
        }
    }

    private bool MayBeBetter(int first, double pull, double paid, int missing)
    {
        for (var tangent = 0; tangent < Tangents; tangent++)
        {
            var share = Up(1 - _lefts[tangent]);
            var soFar = Up(Up(Up(share * share) + Rise(tangent, pull)) - paid);
            if (Up(soFar + Most(tangent, missing, first)) <= _best)
            {
                return false;
            }
        }

        return true;
    }
}
