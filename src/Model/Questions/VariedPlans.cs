using Cohilp.Model.Problem;

namespace Cohilp.Model.Questions;

/// <summary>Plans that are real alternatives: each is the best under one more rule for every plan before it.</summary>
internal static class VariedPlans
{
    /// <param name="best">The first plan's result.</param>
    /// <param name="again">Solves.</param>
    /// <param name="stores">How many stores must be elsewhere.</param>
    /// <param name="apart">How far from a better plan's new stores that is.</param>
    public static IEnumerable<SolveResult> After(SolveResult best, Reruns again, int stores, double apart)
    {
        var rules = new List<StoreRule>();
        var plan = best.Best;
        while (plan is not null)
        {
            rules.Add(
                new StoreRule(Invariant($"differs from plan {rules.Count + 1}"))
                {
                    Sites = Elsewhere(again.Instance, plan, apart),
                    Min = stores,
                }
            );
            var next = again.Solve(Invariant($"plan {rules.Count + 1}"), rules);
            again.LeftOpen = next?.Status is null or SolveStatus.Unknown;
            plan = next?.Best;
            if (next is { Best: not null })
            {
                yield return next;
            }
        }
    }

    private static ImmutableArray<string> Elsewhere(Instance instance, Evaluation plan, double apart)
    {
        var used = plan.Facilities.Select(facility => facility.Site).ToHashSet(StringComparer.Ordinal);
        Point[] added =
        [
            .. instance
                .Sites.Where(site => site.Open is null && used.Contains(site.Id))
                .Select(site => site.Location)
                .OfType<Point>(),
        ];
        bool IsNextDoor(Site site) =>
            site.Location is { } place
            && added.Any(store => ClosePairs.IsCloser(ClosePairs.Distance(instance, place, store), apart));

        return [.. instance.Sites.Where(site => !used.Contains(site.Id) && !IsNextDoor(site)).Select(site => site.Id)];
    }
}
