using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Instances;

/// <summary>The settings <c>attributeWeights.NAME</c>.</summary>
public static class WeightSettings
{
    /// <summary>What stands before the attribute's name.</summary>
    public const string Prefix = "attributeWeights.";

    /// <summary>The setting that lists columns of tables to read as attributes, though they have no weight yet.</summary>
    public const string ColumnsKey = "attributeColumns";

    /// <summary>The attribute that a key names; null for any other key.</summary>
    public static string? NameIn(string key) =>
        key.Split('.', 2) is [var group, var name] && Spelling.Key($"{group}.") == Spelling.Key(Prefix)
            ? name.Trim()
            : null;

    /// <summary>Every attribute that a market weighs or that a store of it has, in order.</summary>
    public static string[] NamesOf(InstanceParts parts) =>
        [
            .. parts
                .Levels.Select(level => level.Attributes)
                .Concat(parts.Designs.Select(design => design.Attributes))
                .Concat((parts.Sites ?? []).Select(site => site.Attributes))
                .Concat(parts.Competitors.Select(rival => rival.Attributes))
                .Concat(parts.Customers.Select(customer => customer.AttributeWeights))
                .Append(parts.AttributeWeights)
                .SelectMany(values => values.Keys)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    internal static string? NameIn(Setting setting) => NameIn(setting.Key);

    /// <summary>Null for a setting that is no weight.</summary>
    internal static InstanceParts? Change(InstanceParts parts, Setting setting, Action<string>? warn)
    {
        if (NameIn(setting) is not { } typed)
        {
            return null;
        }

        var known = NamesOf(parts);
        if (Spelling.Find(typed, known) is not { } name)
        {
            return setting.IsNone || IsTextColumn(typed, known, setting) ? parts : throw Unknown(typed, known, setting);
        }

        if (parts.Customers.Count(customer => customer.AttributeWeights.ContainsKey(name)) is > 0 and var own)
        {
            warn?.Invoke(
                $"{Wording.Printable(setting.Key)} does not change the {Wording.Count(own, "customer")} with a weight of their own."
            );
        }

        var weights = setting.IsNone
            ? parts.AttributeWeights.Remove(name)
            : parts.AttributeWeights.SetItem(name, setting.Number());
        return parts with { AttributeWeights = weights };
    }

    // A weight of 0 on a text column only makes attributes of its values.
    private static bool IsTextColumn(string typed, string[] known, Setting setting) =>
        Array.Find(known, name => Spelling.Key(AttributeColumn.Of(name)) == Spelling.Key(typed)) is { } example
        && (
            setting.Number() == 0
                ? true
                : throw setting.Fault(
                    $"it is a column of text, so weigh each of its values, as in {Wording.Printable(Prefix + example)}"
                )
        );

    private static InputException Unknown(string typed, string[] known, Setting setting) =>
        setting.Fault(
            $"no store, site, level or design has a column or an attribute {Wording.Quote(typed)}"
                + (known.Length == 0 ? "" : $"; did you mean {Wording.Quote(Wording.Nearest(typed, known))}?")
        );
}
