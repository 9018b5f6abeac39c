namespace Cohilp.Core.Constraints;

/// <summary>What each site allows by itself: its levels, and whether it may stay closed.</summary>
internal sealed class SiteOptions
{
    private readonly int[] _levels;
    private readonly int[] _today;

    public SiteOptions(Instance instance)
    {
        Columns = new ColumnNumbers(instance.Sites.Length, instance.Levels.Length);
        _today = [.. instance.Sites.Select(site => site.Open - 1 ?? Layouts.Closed)];
        _levels = new int[Columns.Sites];
        for (var number = 0; number < Columns.Count; number++)
        {
            var (site, level) = Columns[number];
            _levels[site] |= instance.Sites[site].Allows(level + 1) ? 1 << level : 0;
        }
    }

    public ColumnNumbers Columns { get; }

    /// <summary>Every column that some plan may have, in order.</summary>
    public IEnumerable<Column> AllowedColumns =>
        Enumerable
            .Range(0, Columns.Count)
            .Select(number => Columns[number])
            .Where(column => Allows(column.Site, column.Level));

    public bool Allows(int site, int level) =>
        level == Layouts.Closed ? IsFree(site) : (_levels[site] >> level & 1) != 0;

    /// <summary>A bit for each level that a site allows.</summary>
    public int LevelsOf(int site) => _levels[site];

    /// <summary>Whether a plan may leave the site closed.</summary>
    public bool IsFree(int site) => _today[site] == Layouts.Closed;

    /// <summary>Whether a store there would be a new one.</summary>
    public bool IsNew(int site) => _today[site] == Layouts.Closed;

    /// <summary>The layout of the sites that are open already, whatever the constraints say.</summary>
    public int[] Today() => [.. _today];
}
