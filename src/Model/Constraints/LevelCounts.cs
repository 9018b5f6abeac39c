using Cohilp.Model.Support;

namespace Cohilp.Model.Constraints;

/// <summary>Each level's minOpen and maxOpen. A domain may narrow them, as a box of attractiveness does for the levels in use.</summary>
public sealed class LevelCounts : PlanConstraint
{
    private readonly Instance _instance;
    private readonly SiteOptions _sites;

    internal LevelCounts(Instance instance, SiteOptions sites)
    {
        _instance = instance;
        _sites = sites;
        Least = [.. instance.Levels.Select(level => level.MinOpen)];
        Most = [.. instance.Levels.Select(level => Math.Min(level.MaxOpen ?? int.MaxValue, instance.Sites.Length))];
        var byLevel = sites.AllowedColumns.ToLookup(column => column.Level);
        Rows =
        [
            .. Least.Select(
                (least, level) =>
                    LinearRow.Counting(
                        "open",
                        byLevel[level],
                        least,
                        instance.Levels[level].MaxOpen ?? double.PositiveInfinity
                    )
            ),
        ];
    }

    public int[] Least { get; }

    public int[] Most { get; }

    /// <summary>One for each level, limited or not.</summary>
    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Description => "the levels' minOpen and maxOpen";

    public override InstanceParts? Lift(InstanceParts parts) =>
        parts.Levels.Any(level => level.MinOpen > 0 || level.MaxOpen is not null)
            ? parts with
            {
                Levels = parts.WithoutConstraints().Levels,
            }
            : null;

    public override string Explain(int[] layout)
    {
        var level = Enumerable.Range(0, Least.Length).First(level => !Rows[level].Allows(layout.AsSpan().Count(level)));
        var count = layout.AsSpan().Count(level);
        var limit = count < Least[level] ? $"minOpen is {Least[level]}" : $"maxOpen is {Most[level]}";
        return $"level {level + 1} has {Wording.Count(count, "facility", "facilities")}, but its {limit}";
    }

    /// <summary>
    /// Closes the columns of a level that is full, opens those of one that needs them all, and checks that the levels can be
    /// filled together.
    /// </summary>
    public override bool Propagate(Domain domain)
    {
        var levels = Least.Length;
        var columns = domain.Columns;
        Span<int> open = stackalloc int[levels];
        Span<int> needed = stackalloc int[levels];
        Span<int> sitesByLevels = stackalloc int[1 << levels];
        for (var number = 0; number < columns.Length; number++)
        {
            if (columns[number] == Decision.Open)
            {
                open[number % levels]++;
            }
        }

        for (var first = 0; first < columns.Length; first += levels)
        {
            var freeLevels = 0;
            for (var level = 0; level < levels; level++)
            {
                if (columns[first + level] == Decision.Free && open[level] >= domain.Most[level])
                {
                    domain.Decide(first + level, Decision.Closed);
                }

                freeLevels |= columns[first + level] == Decision.Free ? 1 << level : 0;
            }

            sitesByLevels[freeLevels]++;
        }

        for (var level = 0; level < levels; level++)
        {
            needed[level] = domain.Least[level] - open[level];
            if (Math.Max(open[level], domain.Least[level]) > domain.Most[level])
            {
                return false;
            }
        }

        for (var level = 0; level < levels; level++)
        {
            if (needed[level] > 0 && needed[level] == SitesFor(level, sitesByLevels))
            {
                OpenAll(domain, level);
            }
        }

        return CanSupply(sitesByLevels, needed);
    }

    /// <summary>Which counts cannot be met, with the numbers; null if all can.</summary>
    internal string? FindClash()
    {
        var today = _sites.Required();
        int[] levels = [.. Enumerable.Range(0, Least.Length)];
        int OpenAt(int level) => today.AsSpan().Count(level);
        foreach (var level in levels.Where(level => OpenAt(level) > Most[level]))
        {
            return $"{_instance.LevelName(level + 1)} has {Wording.Count(OpenAt(level), "site")} open already, "
                + $"but its maxOpen is {Most[level]}";
        }

        // The smallest set of levels that breaks Hall's condition.
        foreach (var set in Enumerable.Range(1, (1 << levels.Length) - 1).OrderBy(int.PopCount))
        {
            int[] members = [.. levels.Where(level => (set >> level & 1) != 0)];
            var needed = members.Sum(level => (long)Math.Max(Least[level], OpenAt(level)));
            var available = Enumerable.Range(0, today.Length).Count(site => (_sites.LevelsOf(site) & set) != 0);
            if (needed > available)
            {
                var limits = members.Select(level => $"{_instance.LevelName(level + 1)} has minOpen {Least[level]}");
                return $"{string.Join(" and ", limits)}, which takes {Wording.Count(needed, "site")}, "
                    + $"but only {available} can be used for that";
            }
        }

        return null;
    }

    /// <summary>The smallest layout with at least these counts, by adding sites in the given order; null if there is none.</summary>
    internal int[]? Fill(int[] start, int[] siteOrder, int[] counts)
    {
        int[] layout = [.. start];
        var needed = new int[counts.Length];
        for (var level = 0; level < counts.Length; level++)
        {
            var open = layout.AsSpan().Count(level);
            var wanted = Math.Max(counts[level], Least[level]);
            if (Math.Max(open, wanted) > Most[level])
            {
                return null;
            }

            needed[level] = wanted - open;
        }

        int[] free = [.. siteOrder.Where(site => layout[site] == Layouts.Closed)];
        var sitesByLevels = new int[1 << counts.Length];
        Array.ForEach(free, site => sitesByLevels[_sites.LevelsOf(site)]++);
        if (!CanSupply(sitesByLevels, needed))
        {
            return null;
        }

        foreach (var site in free)
        {
            sitesByLevels[_sites.LevelsOf(site)]--;
            layout[site] = TakeLevel(site, sitesByLevels, needed);
        }

        return layout;
    }

    private static int SitesFor(int level, ReadOnlySpan<int> sitesByLevels)
    {
        var sites = 0;
        for (var allowed = 0; allowed < sitesByLevels.Length; allowed++)
        {
            sites += (allowed >> level & 1) * sitesByLevels[allowed];
        }

        return sites;
    }

    private static void OpenAll(Domain domain, int level)
    {
        for (var column = level; column < domain.Columns.Length; column += domain.Numbers.Levels)
        {
            if (domain[column] == Decision.Free)
            {
                domain.Decide(column, Decision.Open);
            }
        }
    }

    // Hall's condition: each set of levels has at least as many free sites to draw on as it needs stores. The sites are
    // counted by the bit set of the levels that they allow.
    private static bool CanSupply(ReadOnlySpan<int> sitesByLevels, ReadOnlySpan<int> needed)
    {
        for (var levels = 1; levels < 1 << needed.Length; levels++)
        {
            long spare = 0;
            for (var allowed = 1; allowed < 1 << needed.Length; allowed++)
            {
                spare += (allowed & levels) != 0 ? sitesByLevels[allowed] : 0;
            }

            for (var level = 0; level < needed.Length; level++)
            {
                spare -= (levels >> level & 1) * Math.Max(0, needed[level]);
            }

            if (spare < 0)
            {
                return false;
            }
        }

        return true;
    }

    // The lowest level that needs the site, and leaves enough sites for the rest.
    private int TakeLevel(int site, int[] sitesByLevels, int[] needed)
    {
        for (var level = 0; level < needed.Length; level++)
        {
            if (needed[level] > 0 && _sites.Allows(site, level))
            {
                needed[level]--;
                if (CanSupply(sitesByLevels, needed))
                {
                    return level;
                }

                needed[level]++;
            }
        }

        return Layouts.Closed;
    }
}
