using Cohilp.Model.Constraints;

namespace Cohilp.Model.Moves;

/// <summary>
/// Opens one site, closes one, or both: an add, a drop or a swap. A swap within one site changes its level.
/// </summary>
/// <param name="Open">The site to open, or -1.</param>
/// <param name="Level">Its level.</param>
/// <param name="Close">The site to close, or -1.</param>
/// <param name="Gain">The change in profit at the present attractiveness.</param>
public readonly record struct Move(int Open, int Level, int Close, double Gain)
{
    public const int NoSite = -1;

    public static Move None => new(NoSite, Layouts.Closed, NoSite, double.NegativeInfinity);

    public bool Exists => Open >= 0 || Close >= 0;

    /// <summary>A copy of a layout with this move made.</summary>
    public int[] AppliedTo(int[] layout)
    {
        int[] next = [.. layout];
        if (Close != NoSite)
        {
            next[Close] = Layouts.Closed;
        }

        if (Open != NoSite)
        {
            next[Open] = Level;
        }

        return next;
    }
}
