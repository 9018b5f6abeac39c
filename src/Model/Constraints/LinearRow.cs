using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>A weighted count of a plan's stores, its <i>activity</i>, that must stay within a range.</summary>
/// <param name="Name">The family of rows that it has in an algebraic model.</param>
/// <param name="Columns">Those that count, in order.</param>
/// <param name="Coefficients">What each counts for, at its least size.</param>
/// <param name="Least">Minus infinity for none.</param>
/// <param name="Most">Infinity for none.</param>
public sealed record LinearRow(string Name, Column[] Columns, double[] Coefficients, double Least, double Most)
{
    // Three weights of 0.1 keep a limit of 0.3, whatever their sum rounds to.
    private const double Slack = 1e-9;

    /// <summary>What each unit of size beyond the least adds to a coefficient; not negative. Null if sizes do not count, as they may only toward an upper limit.</summary>
    public double[]? PerSize { get; init; }

    /// <summary>Whether opening a column can only use up its room.</summary>
    public bool IsPacking { get; } = Array.TrueForAll(Coefficients, coefficient => coefficient >= 0);

    internal static LinearRow Counting(string name, IEnumerable<Column> columns, double least, double most)
    {
        Column[] members = [.. columns];
        return new LinearRow(name, members, [.. members.Select(_ => 1.0)], least, most);
    }

    /// <summary>A row whose numbers a user has typed. Either limit may be null.</summary>
    internal static LinearRow OfUser(string name, Column[] columns, double[] coefficients, double? min, double? max)
    {
        var least = min - Slack ?? double.NegativeInfinity;
        var most = max + Slack ?? double.PositiveInfinity;

        // A whole count keeps whole limits, which are tighter in a relaxation and plainer in a model file.
        var isWhole = Array.TrueForAll(coefficients, double.IsInteger) && Math.Ceiling(least) <= Math.Floor(most);
        return new LinearRow(
            name,
            columns,
            coefficients,
            isWhole ? Math.Ceiling(least) : least,
            isWhole ? Math.Floor(most) : most
        );
    }

    public bool Allows(double activity) => activity >= Least && activity <= Most;

    public double Activity(ReadOnlySpan<int> layout)
    {
        var activity = 0.0;
        for (var n = 0; n < Columns.Length; n++)
        {
            activity += layout[Columns[n].Site] == Columns[n].Level ? Coefficients[n] : 0;
        }

        return activity;
    }

    /// <summary>Decides each column whose other value would put the activity out of range. False if it is already.</summary>
    internal bool Propagate(Domain domain)
    {
        var lowest = 0.0;
        var highest = 0.0;
        var largest = 0.0;
        for (var n = 0; n < Columns.Length; n++)
        {
            var decision = domain[Columns[n]];
            var coefficient = decision == Decision.Closed ? 0 : Coefficients[n];
            lowest += decision == Decision.Open || coefficient < 0 ? coefficient : 0;
            highest += decision == Decision.Open || coefficient > 0 ? coefficient : 0;
            largest = double.MaxNative(largest, decision == Decision.Free ? Math.Abs(coefficient) : 0);
        }

        // A shade more lenient than the check of a plan, which adds up in another order and has the last word.
        var roomAbove = Most - lowest + Rounding.Margin * (Math.Abs(Most) + Math.Abs(lowest));
        var roomBelow = highest - Least + Rounding.Margin * (Math.Abs(Least) + Math.Abs(highest));
        if (roomAbove < 0 || roomBelow < 0)
        {
            return false;
        }

        for (var n = 0; n < Columns.Length && largest > Math.Min(roomAbove, roomBelow); n++)
        {
            var size = Math.Abs(Coefficients[n]);
            if (domain[Columns[n]] == Decision.Free && size > Math.Min(roomAbove, roomBelow))
            {
                var opens = size > roomAbove ? Coefficients[n] < 0 : Coefficients[n] > 0;
                domain.Decide(domain.Numbers.Of(Columns[n]), opens ? Decision.Open : Decision.Closed);
            }
        }

        return true;
    }
}
