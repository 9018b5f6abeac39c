using Cohilp.Model.Constraints;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Tangents;

/// <summary>What the steps know of a node's rows. Pulls are measured against a total of 1 for everyone else.</summary>
internal interface ITangentRows
{
    /// <summary>Whether some customer weighs only a few of our stores. Otherwise every critical pull is 0.</summary>
    bool IsLimited { get; }

    /// <summary>By row, 1 / (1 + b) for the pull b that is taken out: the share that is still to be won.</summary>
    Lanes[] Scale { get; }

    /// <summary>The strength of a column that is taken out already.</summary>
    double Shift(int column);

    /// <summary>A column's unit pull on those who could weigh it, not yet scaled. Good until the next call.</summary>
    Lanes[] Units(Column column);
}

/// <summary>A line of the steps' table, once its multipliers have moved.</summary>
/// <param name="Number">Its place in the table.</param>
/// <param name="Scale">1 / (1 + b).</param>
/// <param name="Point">Where the tangent touches, as a scaled pull beyond b.</param>
internal readonly record struct TableLine(int Number, Floats Scale, Floats Point);

/// <summary>Takes a line, and by entry of the table the scaled pull beyond the critical one.</summary>
internal delegate void LineVisitor(TableLine line, ReadOnlySpan<float> open, ReadOnlySpan<Floats> excess);
