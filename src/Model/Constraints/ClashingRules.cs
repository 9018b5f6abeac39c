namespace Cohilp.Model.Constraints;

/// <summary>
/// Narrows rules that allow no plan down to a few that clash, by a deletion filter: a rule is left out for good if the
/// rest still allow none. Half of them are tried at once, then a quarter, and so on.
/// </summary>
internal static class ClashingRules
{
    private const int MostNamed = 12;

    /// <param name="rules">They allow no plan.</param>
    /// <param name="allowsNone">True only where it has proved that.</param>
    /// <param name="shouldStop">Ends the narrowing. The rules that are left then still clash.</param>
    public static string Describe(PlanRules rules, Func<PlanRules, bool> allowsNone, Func<bool> shouldStop)
    {
        List<PlanConstraint> kept =
        [
            .. rules.Constraints.Where(constraint => constraint is not (OneSuccessor or OneBlueprint)),
        ];

        // These make every trial slow, so they go first if they can.
        List<PlanConstraint> linear = kept.FindAll(constraint => constraint.IsLinear);
        kept = linear.Count < kept.Count && allowsNone(rules.Only(linear)) ? linear : kept;
        for (var size = (kept.Count + 1) / 2; size > 0; size /= 2)
        {
            foreach (var chunk in kept.Chunk(size).ToArray().TakeWhile(_ => !shouldStop()))
            {
                List<PlanConstraint> rest = [.. kept.Except(chunk)];
                kept = allowsNone(rules.Only(rest)) ? rest : kept;
            }
        }

        var named = string.Join("; ", kept.Take(MostNamed).Select(constraint => constraint.Description));
        return kept.Count switch
        {
            1 => $"no choice of sites can keep this: {named}",
            <= MostNamed => $"these cannot all hold: {named}",
            _ => Invariant($"these cannot all hold: {named}; and {kept.Count - MostNamed:N0} more"),
        };
    }
}
