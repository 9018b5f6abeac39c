namespace Cohilp.Benchmarks;

/// <summary>Invented rules and changes for a generated chain of fixed sizes.</summary>
internal static class RuledChains
{
    /// <summary>Each kind by itself, and then all together.</summary>
    public static IEnumerable<Instance> Of(Instance chain)
    {
        var parts = chain.Parts;
        (string Kind, InstanceParts Parts)[] kinds =
        [
            ("rules", WithRules(parts)),
            ("changes", WithChanges(parts)),
            ("loss", parts with { MaxLoss = 0.05 }),
            ("all", WithChanges(WithRules(parts)) with { MaxLoss = 0.05 }),
        ];
        return kinds.Select(kind => new Instance(kind.Parts with { Name = $"{parts.Name}, {kind.Kind}" }));
    }

    // Stores keep apart, are spread over four strips, and share their staff.
    private static InstanceParts WithRules(InstanceParts parts)
    {
        var most = parts.MaxNew ?? 0;
        Site[] candidates = [.. (parts.Sites ?? []).Where(site => site.Open is null).OrderBy(site => site.Location?.X)];
        StoreRule Strip(Site[] sites, int number) =>
            new(Invariant($"strip {number + 1}"))
            {
                Sites = [.. sites.Select(site => site.Id)],
                Min = most / 8,
                Max = most / 3,
            };

        var staff = candidates.ToImmutableDictionary(site => site.Id, site => 10 + site.Attractiveness ?? 0);
        return parts with
        {
            Spacing = 5,
            StoreRules =
            [
                .. candidates.Chunk(candidates.Length / 4).Select(Strip),
                new("staff") { Weights = staff, Max = 26 * most },
            ],
        };
    }

    // Each store may close, grow by half or move a little, all within one budget.
    private static InstanceParts WithChanges(InstanceParts parts)
    {
        static Site[] Options(Site site)
        {
            var successor = site with { Open = null, Replaces = site.Id, Investment = [500] };
            var (x, y) = site.Location.GetValueOrDefault();
            return site.Open is null
                ? [site]
                :
                [
                    site with
                    {
                        MayClose = true,
                        ClosingCost = 100,
                    },
                    successor with
                    {
                        Id = $"{site.Id}-larger",
                        Attractiveness = 1.5 * site.Attractiveness,
                    },
                    successor with
                    {
                        Id = $"{site.Id}-moved",
                        Location = new Point(x + 2, y + 2),
                    },
                ];
        }

        return parts with
        {
            Sites = [.. (parts.Sites ?? []).SelectMany(Options)],
            Levels = [parts.Levels[0] with { Investment = 1000 }],
            Budget = 1000 * parts.MaxNew,
            MaxClosed = 2,
        };
    }
}
