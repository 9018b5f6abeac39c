using Cohilp.Model.Algebra;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Formulations;

/// <summary>The numbers of the variables that the cuts are written in.</summary>
/// <param name="X">By site and level, whether it opens.</param>
/// <param name="W">By site and level, the attractiveness that it pays for.</param>
/// <param name="A">By level, its attractiveness.</param>
/// <param name="Count">By level, its number of stores.</param>
internal sealed record MasterColumns(int[][] X, int[][] W, int[] A, int[] Count);

/// <summary>
/// Finds a Benders cut on one customer's share. For any <i>threshold</i>, a line in one level's attractiveness, the share is
/// at most the threshold plus the excess over it of each open offer. Each excess is bounded by a line in A on the
/// node's interval, whose perspective is linear in x and w. docs/general-solvers.md has the proof.
/// </summary>
/// <param name="columns">The variables.</param>
/// <param name="offers">The customer's offers in the order of the nearest rule, with r = 0 for those that win everything.</param>
/// <param name="point">The point to cut off.</param>
/// <param name="box">The node.</param>
internal sealed class ShareCut(MasterColumns columns, Offer[] offers, double[] point, Box box)
{
    private const double LeastOpen = 1e-9;

    // An LP solver would drop a smaller coefficient, so it goes into the limit.
    private const double LeastCoefficient = 1e-8;

    private readonly int[] _inUse =
    [
        .. Enumerable.Range(0, offers.Length).Where(n => point[columns.X[offers[n].Site][offers[n].Level]] > LeastOpen),
    ];

    /// <summary>The cut that is lowest at the point, unless the share's variable already lies below it.</summary>
    public SparseRow? Find(int share, double tolerance)
    {
        var best = Thresholds().MinBy(Value);
        if (point[share] <= Value(best) + tolerance)
        {
            return null;
        }

        var row = Row(share, best);
        return row.Violation(point) > tolerance ? row : null;
    }

    // The best threshold is about the share of the offer at which one whole store has been reached.
    private IEnumerable<Threshold> Thresholds()
    {
        yield return new Threshold(default, 0, offers.Length, 0);
        var nearer = 0.0;
        foreach (var n in _inUse.TakeWhile(_ => nearer < columns.A.Length + 1))
        {
            var (_, level, _, r) = offers[n];
            var tangent = ShareLine.Tangent(r, Attractiveness(level), High(level));
            yield return new Threshold(new ShareLine(Response.Share(Size(n), r), 0), level, offers.Length, 0);
            yield return new Threshold(tangent, level, offers.Length, 0);
            if (level < columns.A.Length - 1)
            {
                yield return new Threshold(tangent, level, n, MostExcessBehind(n, tangent));
            }

            nearer += point[X(n)];
        }
    }

    private double MostExcessBehind(int offer, ShareLine threshold)
    {
        var most = 0.0;
        var least = threshold.At(Low(offers[offer].Level));
        foreach (var (site, level, _, r) in offers.AsSpan(offer + 1))
        {
            var mayBeat = level > offers[offer].Level || r < offers[offer].BreakEven;
            if (mayBeat && box.Upper[columns.X[site][level]] > 0)
            {
                most = Math.Max(most, Response.Share(High(level), r) - least);
            }
        }

        return most;
    }

    private double Value(Threshold threshold)
    {
        var value = threshold.Line.At(Attractiveness(threshold.Level));
        foreach (var n in _inUse.TakeWhile(n => n < threshold.Hider))
        {
            var excess = Excess(n, threshold);
            value += excess.Intercept * point[X(n)] + excess.Slope * point[W(n)];
        }

        return threshold.Hidden > 0 ? value + threshold.Hidden * (1 - point[X(threshold.Hider)]) : value;
    }

    private SparseRow Row(int share, Threshold threshold)
    {
        List<(int, double)> terms = [(share, 1)];
        var limit = threshold.Line.Intercept;
        void AddToLimit(int column, double coefficient)
        {
            if (Math.Abs(coefficient) >= LeastCoefficient)
            {
                terms.Add((column, -coefficient));
            }
            else
            {
                limit += Math.Max(0, coefficient * box.Upper[column]);
            }
        }

        AddToLimit(columns.A[threshold.Level], threshold.Line.Slope);
        for (var n = 0; n < threshold.Hider; n++)
        {
            var excess = box.Upper[X(n)] > 0 ? Excess(n, threshold) : default;
            AddToLimit(X(n), excess.Intercept);
            AddToLimit(W(n), excess.Slope);
        }

        if (threshold.Hidden > 0)
        {
            limit += threshold.Hidden;
            AddToLimit(X(threshold.Hider), -threshold.Hidden);
        }

        return SparseRow.AtMost([.. terms], limit);
    }

    // A threshold rises with its level's attractiveness, which is at least its lower limit, and at least a lower level's.
    private ShareLine Excess(int offer, Threshold threshold)
    {
        var (_, level, _, r) = offers[offer];
        var size = Size(offer);
        var isConstant = level > threshold.Level || (level < threshold.Level && size < Low(threshold.Level));
        var line = isConstant ? new ShareLine(threshold.Line.At(Low(threshold.Level)), 0) : threshold.Line;
        return line.OverExcess(r, Low(level), High(level), size);
    }

    private int X(int offer) => columns.X[offers[offer].Site][offers[offer].Level];

    private int W(int offer) => columns.W[offers[offer].Site][offers[offer].Level];

    private double Low(int level) => box.Lower[columns.A[level]];

    private double High(int level) => Math.Max(Low(level), box.Upper[columns.A[level]]);

    private double Attractiveness(int level) => Math.Clamp(point[columns.A[level]], Low(level), High(level));

    private double Size(int offer)
    {
        var level = offers[offer].Level;
        var open = point[X(offer)];
        return open > LeastOpen ? Math.Clamp(point[W(offer)] / open, Low(level), High(level)) : Attractiveness(level);
    }

    /// <param name="Line">The threshold.</param>
    /// <param name="Level">Whose attractiveness it is a function of.</param>
    /// <param name="Hider">The offer whose tangent it is, if the cut uses that it hides those behind; else their number.</param>
    /// <param name="Hidden">The most excess of any offer behind that one, which counts only while it is closed.</param>
    private readonly record struct Threshold(ShareLine Line, int Level, int Hider, double Hidden);
}
