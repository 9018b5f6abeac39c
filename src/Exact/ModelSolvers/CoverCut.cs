using Cohilp.Model.Algebra;
using Cohilp.Model.Constraints;

namespace Cohilp.Exact.ModelSolvers;

/// <summary>
/// A general solver meets each row only to its tolerance, so its plan may break a rule by a hair. These cuts have whole
/// coefficients, which no tolerance lets such a plan through, and every allowed plan meets them.
/// </summary>
internal static class CoverCut
{
    /// <summary>A cut that excludes a layout which the rules do not allow.</summary>
    public static Relation Against(int[] layout, PlanRules rules, Func<Column, Variable> opens)
    {
        Decision Decide(Column column, bool isOpen, double weight)
        {
            var variable = opens(column);
            var isTaken = layout[column.Site] == column.Level == isOpen;
            return new Decision(isOpen ? variable : 1 - variable, weight, isTaken);
        }

        // A rule that no row states can exclude only this one layout.
        if (Array.Find(rules.Rows, row => !row.Allows(row.Activity(layout))) is not { } broken)
        {
            var columns = rules.Sites.AllowedColumns;
            return Extended([.. columns.Select(column => Decide(column, layout[column.Site] == column.Level, 1))]);
        }

        var sign = broken.Activity(layout) > broken.Most ? 1 : -1;
        var harmful = broken
            .Columns.Zip(broken.Coefficients, (column, weight) => Decide(column, sign * weight > 0, Math.Abs(weight)))
            .Where(decision => decision.Weight > 0);
        return Extended([.. harmful]);
    }

    // The decisions that were taken are too much together. So are as many of those and of any heavier ones.
    private static Relation Extended(Decision[] decisions)
    {
        var cover = Array.FindAll(decisions, decision => decision.IsTaken);
        var heaviest = cover.Select(decision => decision.Weight).DefaultIfEmpty().Max();
        var members = decisions.Where(decision => decision.IsTaken || decision.Weight >= heaviest);
        return Expression.Sum(members.Select(decision => decision.Indicator)) <= cover.Length - 1;
    }

    /// <summary>To open a column, or to close it, where that takes a row toward the limit that it broke.</summary>
    private sealed record Decision(Expression Indicator, double Weight, bool IsTaken);
}
