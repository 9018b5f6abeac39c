using System.Runtime.CompilerServices;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds.Tree;

/// <summary>What is decided about a <i>column</i>: one site at one level.</summary>
internal enum Decision : byte
{
    Free,
    Open,
    Closed,
}

/// <summary>A set of plans, given by decided columns and count limits, with a bound on its profit.</summary>
internal abstract class ColumnNode(Decision[] columns, int[] least, int[] most) : ITreeNode
{
    private const int BytesOfItself = 200;

    private readonly ColumnNumbers _numbers = new(columns.Length / least.Length, least.Length);

    public Decision[] Columns => columns;

    /// <summary>By level, the fewest facilities, counting those decided.</summary>
    public int[] Least => least;

    public int[] Most => most;

    public double Bound { get; set; }

    public virtual long Bytes => BytesOfItself + columns.Length;

    /// <summary>What the site rules decide.</summary>
    public static Decision[] RootDecisions(Market market)
    {
        var decisions = new Decision[market.Columns.Count];
        for (var number = 0; number < decisions.Length; number++)
        {
            var (site, level) = market.Columns[number];
            var ifAllowed = market.Rules.IsFree(site) ? Decision.Free : Decision.Open;
            decisions[number] = market.Rules.Allows(site, level) ? ifAllowed : Decision.Closed;
        }

        return decisions;
    }

    public virtual bool Holds(Audit plan)
    {
        for (var number = 0; number < columns.Length; number++)
        {
            var (site, level) = _numbers[number];
            if (columns[number] == (plan.Layout[site] == level ? Decision.Closed : Decision.Open))
            {
                return false;
            }
        }

        bool KeepsCount(int level) =>
            plan.Layout.AsSpan().Count(level) is var count && count >= least[level] && count <= most[level];
        return Enumerable.Range(0, least.Length).All(KeepsCount);
    }

    /// <summary>Takes another valid bound, if it is lower.</summary>
    public void Tighten(double bound) => Bound = Math.Min(Bound, bound);

    /// <summary>Draws the consequences of one level to a site, and of the counts. False if no plan is left.</summary>
    public bool Propagate(out int freeColumns)
    {
        Span<int> open = stackalloc int[_numbers.Levels];
        Span<int> needed = stackalloc int[_numbers.Levels];
        Span<int> sitesByLevels = stackalloc int[1 << _numbers.Levels];
        freeColumns = 0;
        for (var number = 0; number < columns.Length; number++)
        {
            if (columns[number] == Decision.Open)
            {
                open[_numbers[number].Level]++;
            }
        }

        for (var site = 0; site < _numbers.Sites; site++)
        {
            var (opened, freeLevels) = PropagateAt(site, open);
            sitesByLevels[freeLevels]++;
            freeColumns += int.PopCount(freeLevels);
            if (opened > 1)
            {
                return false;
            }
        }

        for (var level = 0; level < needed.Length; level++)
        {
            needed[level] = least[level] - open[level];
            if (Math.Max(open[level], least[level]) > most[level])
            {
                return false;
            }
        }

        return SiteRules.CanSupply(sitesByLevels, needed);
    }

    /// <summary>The layout of the columns decided open.</summary>
    public int[] Layout()
    {
        var layout = new int[_numbers.Sites];
        Array.Fill(layout, Market.Closed);
        for (var number = 0; number < columns.Length; number++)
        {
            if (columns[number] == Decision.Open)
            {
                var (site, level) = _numbers[number];
                layout[site] = level;
            }
        }

        return layout;
    }

    // Closes a site's free columns where it or their level is full. Returns its open columns, and its free levels as
    // bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Opened, int FreeLevels) PropagateAt(int site, ReadOnlySpan<int> open)
    {
        var own = columns.AsSpan(_numbers.Of(site, 0), _numbers.Levels);
        var opened = 0;
        foreach (var decision in own)
        {
            opened += decision == Decision.Open ? 1 : 0;
        }

        var freeLevels = 0;
        for (var level = 0; level < own.Length; level++)
        {
            if (own[level] == Decision.Free && (opened > 0 || open[level] >= most[level]))
            {
                own[level] = Decision.Closed;
            }

            freeLevels |= own[level] == Decision.Free ? 1 << level : 0;
        }

        return (opened, freeLevels);
    }
}
