namespace Cohilp.Heuristics.Descents;

/// <summary>
/// Stands in for random numbers where an exact solver, which has no seed, needs a spread of choices. Multiples of the
/// golden ratio fill the unit interval evenly.
/// </summary>
internal sealed class EvenSequence : Random
{
    private const double GoldenFraction = 0.6180339887498949;

    private double _last;

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    public override double NextDouble()
    {
        _last = (_last + GoldenFraction) % 1;
        return _last;
    }
}
