using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>A linear row by the numbers of its variables, as an LP solver takes it. Either limit may be infinite.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SparseRow(int[] Columns, double[] Coefficients, double Least, double Most)
{
    public static SparseRow AtMost(ReadOnlySpan<(int Column, double Coefficient)> terms, double most)
    {
        var columns = new int[terms.Length];
        var coefficients = new double[terms.Length];
        for (var n = 0; n < terms.Length; n++)
        {
            (columns[n], coefficients[n]) = terms[n];
        }

        return new SparseRow(columns, coefficients, double.NegativeInfinity, most);
    }

    /// <summary>A relation with its body replaced by the tangent at a point. A linear one stays as it is.</summary>
    public static SparseRow Tangent(Relation relation, double[] point)
    {
        var gradient = relation.Body.Gradient(point);
        var row = new SparseRow([.. gradient.Keys.Select(variable => variable.Index)], [.. gradient.Values], 0, 0);
        var limit = row.Activity(point) - relation.Body.Evaluate(point);
        return row with
        {
            Least = relation.Sense == Sense.AtMost ? double.NegativeInfinity : limit,
            Most = relation.Sense == Sense.AtLeast ? double.PositiveInfinity : limit,
        };
    }

    public double Activity(double[] point)
    {
        var sum = 0.0;
        for (var n = 0; n < Columns.Length; n++)
        {
            sum += Coefficients[n] * point[Columns[n]];
        }

        return sum;
    }

    /// <summary>Negative where the row has slack.</summary>
    public double Violation(double[] point)
    {
        var activity = Activity(point);
        return Math.Max(Least - activity, activity - Most);
    }
}
