namespace Cohilp.Checker.Arithmetic;

/// <summary>
/// Holds a quantity that is not negative. Its high end is 0 only if the quantity is exactly 0, and its low end is infinite
/// only for <see cref="Infinite"/>.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    // IEEE 754 does not say how close Pow, Exp, Log, Sin and Asin come. Common libraries are within one unit of the
    // last place, and this allows for at least sixteen.
    private const double LibraryError = 1.0 / (1L << 48);

    // The same for results so small that they have lost their leading digits.
    private const double LibraryUnderflow = 1e-300;

    public static Interval Infinite => new(double.PositiveInfinity, double.PositiveInfinity);

    public static Interval Pi => new(Down(Math.PI), Up(Math.PI));

    public static Interval LogOfTwo => OfLibrary(Math.Log(2), Math.Log(2));

    public bool IsZero => High == 0;

    public bool IsInfinite => double.IsInfinity(Low);

    /// <summary>Whether it is known to be one whole number.</summary>
    public bool IsWhole => Low == High && double.IsInteger(Low);

    public static implicit operator Interval(double exact) => new(exact, exact);

    public static Interval operator +(Interval a, Interval b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : Around(a.Low + b.Low, a.High + b.High);

    public static Interval operator *(Interval a, Interval b) =>
        a.IsZero || b.IsZero ? 0 : Around(a.Low * b.Low, a.High * b.High);

    /// <summary>For a divisor that is not exactly 0.</summary>
    public static Interval operator /(Interval a, Interval b) => a.IsZero ? 0 : Around(a.Low / b.High, a.High / b.Low);

    /// <summary>How far two exact numbers are apart.</summary>
    public static Interval Between(double a, double b) => a == b ? 0 : Around(Math.Abs(a - b), Math.Abs(a - b));

    /// <summary>e to a power that lies between two numbers.</summary>
    public static Interval Exp(double low, double high) => OfLibrary(Math.Exp(low), Math.Exp(high));

    /// <summary>Its point that is nearest to a value.</summary>
    public double Nearest(double value) => Math.Min(Math.Max(value, Low), High);

    /// <summary>For a whole power of either sign.</summary>
    public Interval TimesPowerOfTwo(double power)
    {
        // A larger power would overflow or underflow from any double.
        const double LargestPower = 2200;
        var shift = (int)Math.Clamp(power, -LargestPower, LargestPower);
        return shift == 0 || IsZero ? this : Around(Math.ScaleB(Low, shift), Math.ScaleB(High, shift));
    }

    /// <summary>Two numbers between which its natural logarithm lies.</summary>
    public (double Low, double High) Log()
    {
        var (low, high) = (Math.Log(Low), Math.Log(High));
        return (Down(low - Up(Math.Abs(low) * LibraryError)), Up(high + Up(Math.Abs(high) * LibraryError)));
    }

    public Interval Sqrt() => IsZero ? 0 : Around(Math.Sqrt(Low), Math.Sqrt(High));

    /// <summary>For an exponent that is not negative.</summary>
    public Interval Pow(double exponent) =>
        exponent switch
        {
            0 => 1,
            1 => this,
            2 => this * this,
            _ => IsZero ? 0 : OfLibrary(Math.Pow(Low, exponent), Math.Pow(High, exponent)),
        };

    /// <summary>For an angle of at most 90 degrees, up to which the sine rises.</summary>
    public Interval SinOfDegrees()
    {
        var radians = this * Pi / 180;
        return IsZero ? 0 : OfLibrary(Math.Sin(radians.Low), Math.Sin(Math.Min(radians.High, Math.PI / 2)));
    }

    public Interval Asin() => IsZero ? 0 : OfLibrary(Math.Asin(Math.Min(1, Low)), Math.Asin(Math.Min(1, High)));

    /// <summary>The share s / (1 + s) of this pull.</summary>
    public Interval Share() => IsZero ? 0 : new Interval(ShareDown(Low), ShareUp(High));

    private static Interval Around(double low, double high) => new(Math.Max(0, Down(low)), Up(high));

    private static Interval OfLibrary(double low, double high) =>
        Around(
            Math.Min(low, double.MaxValue) * (1 - LibraryError) - LibraryUnderflow,
            high * (1 + LibraryError) + LibraryUnderflow
        );
}
