using Cohilp.Model.Problem;

namespace Cohilp.Model;

/// <summary>What can become of a store of today, other than to stay.</summary>
public enum ChangeKind
{
    /// <summary>It closes without a replacement.</summary>
    Closes,

    /// <summary>Its replacement is at another place.</summary>
    Moves,

    /// <summary>Its replacement is at the same place, at a higher level or more attractive.</summary>
    Grows,

    /// <summary>Its replacement is at the same place, at a lower level or less attractive.</summary>
    Shrinks,

    /// <summary>Its replacement has the same place, level and attractiveness.</summary>
    Refitted,
}

/// <summary>A store of today that a plan closes or replaces.</summary>
/// <param name="Kind">What becomes of it.</param>
/// <param name="Before">The store today.</param>
/// <param name="After">Its replacement, or null if it closes.</param>
/// <param name="Distance">How far it moves in a straight line, in km for degrees; null without two places.</param>
public sealed record StoreChange(ChangeKind Kind, FacilityOutcome Before, FacilityOutcome? After, double? Distance)
{
    internal static ImmutableArray<StoreChange> Between(Instance instance, Evaluation today, Evaluation plan)
    {
        var sites = instance
            .Sites.Index()
            .ToDictionary(site => site.Item.Id, site => site.Index, StringComparer.Ordinal);
        var replacements = plan.Facilities.ToLookup(store => store.Replaces);
        var gone = today.Facilities.ExceptBy(plan.Facilities.Select(store => store.Site), store => store.Site);
        StoreChange Of(FacilityOutcome before)
        {
            if (replacements[before.Site].FirstOrDefault() is not { } after)
            {
                return new StoreChange(ChangeKind.Closes, before, null, null);
            }

            var from = sites[before.Site];
            var to = sites[after.Site];
            double? distance =
                instance.Sites[from].Location is null || instance.Sites[to].Location is null
                    ? null
                    : ClosePairs.Distance(instance, from, to);
            var moves = distance is null ? instance.Distances.ToSites.Any(row => row[from] != row[to]) : distance > 0;
            var kind = moves ? ChangeKind.Moves : KindInPlace(before, after);
            return new StoreChange(kind, before, after, distance);
        }

        return [.. gone.Select(Of)];
    }

    private static ChangeKind KindInPlace(FacilityOutcome before, FacilityOutcome after) =>
        (after.Level, after.Attractiveness).CompareTo((before.Level, before.Attractiveness)) switch
        {
            > 0 => ChangeKind.Grows,
            < 0 => ChangeKind.Shrinks,
            _ => ChangeKind.Refitted,
        };
}
