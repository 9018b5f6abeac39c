using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Writing;

/// <summary>An instance's rules as a table. Each rule's weights are a column of the sites.</summary>
internal static class RuleSheet
{
    public static Sheet Of(Instance instance) =>
        new(
            "rules",
            ["name", "sites", "group", "levels", "new_only", "weights", "min", "max"],
            instance.StoreRules.Select(Row)
        );

    public static IEnumerable<string> WeightHeaders(Instance instance) =>
        instance.StoreRules.Select(WeightHeader).OfType<string>();

    public static IEnumerable<object?> Weights(Instance instance, Site site) =>
        from rule in instance.StoreRules
        where rule.Weights is not null
        select rule.Weights?.TryGetValue(site.Id, out var weight) == true ? weight : (object?)null;

    private static string? WeightHeader(StoreRule rule, int index) =>
        rule.Weights is null ? null : Invariant($"weight_in_rule_{index + 1}");

    private static object?[] Row(StoreRule rule, int index) =>
        [
            rule.Name,
            rule.Sites is { } sites ? ListCells.Join(sites) : null,
            rule.Group,
            rule.Levels is { } levels ? ListCells.Join(levels.Select(level => Invariant($"{level}"))) : null,
            rule.NewOnly ? "yes" : null,
            WeightHeader(rule, index),
            rule.Min,
            rule.Max,
        ];
}
