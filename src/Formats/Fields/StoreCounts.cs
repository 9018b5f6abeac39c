using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Fields;

/// <summary>How many stores a customer weighs, as files spell it: a whole number, or "all".</summary>
internal static class StoreCounts
{
    public const string All = "all";

    public static int Read(JsonValue json) =>
        json.Element.ValueKind != JsonValueKind.String ? json.Whole()
        : IsAll(json.Text()) ? ChoiceRule.All
        : throw json.Fault(Expected(json.Text()));

    public static int Read(Setting setting) =>
        IsAll(setting.Value) ? ChoiceRule.All
        : setting.Value.Any(char.IsAsciiDigit) ? setting.Whole()
        : throw setting.Fault(Expected(setting.Value));

    public static int? Read(Field field, GridRow row) =>
        field.OptionalText(row) is { } text && IsAll(text) ? ChoiceRule.All : field.OptionalCount(row);

    public static object Cell(object count) => count is ChoiceRule.All ? All : count;

    /// <summary>The market's counts as a file has them; null for one that is left out.</summary>
    public static (int? Ours, int? Theirs) ToWrite(InstanceParts parts)
    {
        // With "together" the default of both is "all", so it matters whether they were stated.
        var choice = parts.Choice;
        return choice.Together is not null || parts.Customers.Any(customer => customer.Choice.Together is not null)
                ? (choice.StatedOurs, choice.StatedTheirs)
            : choice == new ChoiceRule() ? (null, null)
            : (choice.Ours, choice.Theirs);
    }

    private static bool IsAll(string text) => Spelling.Key(text) == All;

    private static string Expected(string found) => $"{Wording.Quote(found)} is neither a whole number nor \"{All}\"";
}
