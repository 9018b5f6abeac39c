using System.Runtime.CompilerServices;
using Cohilp.Model.Algebra;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// How a customer responds to our pull s, where all else pulls with a total of 1: we win the share f(s) = s / (1 + s).
/// Scoring, sizing, moves, bounds and formulations all take its value, slope, tangents and algebra from here.
/// </summary>
public static class Response
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Share(double pull) => pull / (1 + pull);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Share<T>(Vector512<T> pull) => pull / (Vector512<T>.One + pull);

    /// <summary>The share as algebra, in the form whose concavity a general solver can see.</summary>
    internal static Expression Share(Expression pull) => 1 - 1 / (1 + pull);

    /// <summary>
    /// The share where our pull is not yet divided by that of the others. Under the nearest rule these two are a store's
    /// size and its <i>break-even</i> size. If nothing else pulls, we win everything even with no pull at all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Share(Lanes ours, Lanes others) =>
        Simd.Choose(Vector512.Equals(others, Lanes.Zero), Lanes.One, ours / (ours + others));

    internal static double Share(double ours, double others) => others == 0 ? 1 : ours / (ours + others);

    /// <summary>The share that is left to the others. Its square is the slope of f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Rest<T>(Vector512<T> pull) => Vector512<T>.One / (Vector512<T>.One + pull);

    /// <summary>The share that more pull adds, in a form that subtracts nothing and so loses no digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes Gain(Lanes pull, Lanes more)
    {
        var all = Lanes.One + pull;
        return more / (all * (all + more));
    }

    /// <summary>How fast the share rises with the strength of one store, and half of how fast that slope falls.</summary>
    /// <param name="rest">The <see cref="Rest"/> at our whole pull.</param>
    /// <param name="unit">The store's pull for each unit of strength.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static (Lanes Slope, Lanes Bend) Derivatives(Lanes rest, Lanes unit)
    {
        var relative = unit * rest;
        var slope = relative * rest;
        return (slope, slope * relative);
    }

    /// <summary>The tangent of the share as a function of our pull, where the others' is not zero.</summary>
    internal static (double Intercept, double Slope) Tangent(double ours, double others = 1)
    {
        var share = Share(ours, others);
        return (share * share, others / (ours + others) / (ours + others));
    }

    /// <summary>
    /// The lifted tangent and its slope. It follows the slope of a tangent up to where that touches f, and beyond there it is
    /// f less the tangent's intercept. It is concave and starts at 0, so it is no less for parts of a pull than for their sum.
    /// </summary>
    /// <param name="pull">Below 0, it goes on as a straight line.</param>
    /// <param name="touch">The share at which the tangent touches.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512<T> Value, Vector512<T> Slope) Lifted<T>(Vector512<T> pull, Vector512<T> touch)
    {
        var left = Vector512<T>.One - touch;
        var slope = left * left;
        var isBeyond = Vector512.GreaterThan(pull * left, touch);
        if (isBeyond.ExtractMostSignificantBits() == 0)
        {
            return (slope * pull, slope);
        }

        var rest = Rest(pull);
        return (
            Vector512.ConditionalSelect(isBeyond, pull * rest - touch * touch, slope * pull),
            Vector512.ConditionalSelect(isBeyond, rest * rest, slope)
        );
    }
}
