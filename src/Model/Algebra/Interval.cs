using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>Interval arithmetic, to bound an expression from the bounds of its variables.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Interval(double Low, double High)
{
    public Interval Reciprocal =>
        Low > 0 || High < 0 ? new(1 / High, 1 / Low) : new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval operator +(Interval a, Interval b) => new(a.Low + b.Low, a.High + b.High);

    public static Interval operator *(Interval a, Interval b)
    {
        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
        var p = Times(a.Low, b.Low);
        var q = Times(a.Low, b.High);
        var r = Times(a.High, b.Low);
        var s = Times(a.High, b.High);
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)));
    }
}
