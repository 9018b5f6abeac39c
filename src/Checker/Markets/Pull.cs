using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>How a store pulls on one demand.</summary>
/// <param name="Amount">The pull, but for its scale.</param>
/// <param name="Scale">The power of two that the amount is multiplied by. A steep decay would underflow without it.</param>
/// <param name="IsAtPole">Whether it stands where the decay is infinite. Then only such stores count.</param>
internal readonly record struct Pull(Interval Amount, double Scale = 0, bool IsAtPole = false)
{
    // Scales are multiples of this, so all pulls of an ordinary market have the scale 0.
    private const double ScaleStep = 512;

    /// <summary>Sorts pulls exactly by the high ends of their amounts.</summary>
    public (bool IsAtPole, double Exponent, double Digits) Rank =>
        Amount.IsZero ? (IsAtPole, double.NegativeInfinity, 0)
        : double.IsInfinity(Amount.High) ? (IsAtPole, double.PositiveInfinity, 0)
        : (IsAtPole, Scale + Math.ILogB(Amount.High), Math.ScaleB(Amount.High, -Math.ILogB(Amount.High)));

    public static Pull operator *(Pull pull, Interval factor) => pull with { Amount = pull.Amount * factor };

    public static Pull operator +(Pull a, Pull b) =>
        a.IsAtPole != b.IsAtPole ? (a.IsAtPole ? a : b)
        : a.Amount.IsZero ? b
        : b.Amount.IsZero ? a
        : a.Scale < b.Scale ? b + a
        : a with { Amount = a.Amount + b.Amount.TimesPowerOfTwo(b.Scale - a.Scale) };

    /// <summary>The pull whose natural logarithm lies between two numbers.</summary>
    public static Pull OfLogarithm(double low, double high)
    {
        // Scales stay small enough to be added and subtracted exactly.
        const double LargestScale = 1L << 50;
        var ln2 = Math.Log(2);
        var scale = Math.Clamp(ScaleStep * Math.Round(high / ln2 / ScaleStep), -LargestScale, LargestScale);
        var shift = Math.Abs(scale) * Interval.LogOfTwo;
        var (leastShift, mostShift) = scale < 0 ? (-shift.High, -shift.Low) : (shift.Low, shift.High);
        return new Pull(Interval.Exp(Down(low - mostShift), Up(high - leastShift)), scale);
    }

    /// <summary>
    /// Ours as a multiple s of everyone else's, so that our share is s / (1 + s). It is infinite where we win all at any size.
    /// </summary>
    public Interval Against(Pull others) =>
        others.IsAtPole && !IsAtPole ? 0
        : others.Amount.IsZero || (IsAtPole && !others.IsAtPole) ? Interval.Infinite
        : (Amount / others.Amount).TimesPowerOfTwo(Scale - others.Scale);

    /// <summary>The same for a pull at a strength of 1. A store without any size counts only where it wins all.</summary>
    public Interval UnitAgainst(Pull others, bool hasSize) =>
        Against(others) is var unit && (hasSize || unit.IsInfinite) ? unit : 0;
}
