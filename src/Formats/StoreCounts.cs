using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats;

/// <summary>How many stores a customer weighs, as files spell it: a whole number, or "all".</summary>
internal static class StoreCounts
{
    public const string All = "all";

    public static bool IsAll(string text) => Spelling.Key(text) == All;

    public static string Expected(string found) => $"{Wording.Quote(found)} is neither a whole number nor \"{All}\"";

    public static object? Cell(int? count) => count == ChoiceRule.All ? All : count;

    /// <summary>Whether it matters that the market's ours and theirs are stated, since together changes their default.</summary>
    public static bool HaveOtherDefault(Instance instance) =>
        instance.Choice.Together is not null
        || instance.Customers.Any(customer => customer.Choice.Together is not null);

    /// <summary>The market's counts as JSON has them; null for one that is left out.</summary>
    public static (int? Ours, int? Theirs) ToWrite(Instance instance) =>
        HaveOtherDefault(instance) ? (instance.Choice.StatedOurs, instance.Choice.StatedTheirs)
        : instance.Choice == new ChoiceRule() ? (null, null)
        : (instance.Choice.Ours, instance.Choice.Theirs);
}
