using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>New limits for one variable.</summary>
internal readonly record struct Limits(int Column, double Lower, double Upper);

/// <summary>The limits that a node has set, and those of its ancestors.</summary>
internal sealed record Decisions(Decisions? Earlier, Limits[] Own);

/// <summary>How a node came from its parent, for the pseudocosts.</summary>
/// <param name="Column">The integer variable that was branched on.</param>
/// <param name="Distance">How far the branch moves it: up if positive.</param>
internal readonly record struct Move(int Column, double Distance);

/// <summary>A node of <see cref="SbbTree"/>, with its parent's bound.</summary>
internal sealed record SbbNode(
    Decisions? Decisions,
    double Bound,
    int Depth,
    WarmStart? Start = null,
    Move? Move = null
)
{
    public Box BoxIn(AlgebraicModel model)
    {
        var box = Box.Of(model);
        for (var decisions = Decisions; decisions is not null; decisions = decisions.Earlier)
        {
            foreach (var (column, lower, upper) in decisions.Own)
            {
                box.Lower[column] = Math.Max(box.Lower[column], lower);
                box.Upper[column] = Math.Min(box.Upper[column], upper);
            }
        }

        return box;
    }
}
