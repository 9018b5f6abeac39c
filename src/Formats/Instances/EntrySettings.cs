using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Formats.Instances;

/// <summary>The settings for one entry of a list by its name, such as <c>designs.large.fixedCost</c>.</summary>
internal static class EntrySettings
{
    /// <summary>Null for a setting that is about no such list. <c>none</c> empties a whole list.</summary>
    public static InstanceParts? Change(InstanceParts parts, Setting setting) =>
        Spelling.Key(setting.Key.Split('.')[0]) switch
        {
            "designs" when IsEmptied(setting) => parts with
            {
                Designs = [],
                Sites = parts.Sites?.Select(site => site with { Designs = null }).ToImmutableArray(),
            },
            "designs" => parts with
            {
                Designs = Changed(parts.Designs, InstanceFields.Designs, (design, _) => design.Name, setting),
            },
            _ => null,
        };

    private static bool IsEmptied(Setting setting) => setting.IsNone && !setting.Key.Contains('.');

    private static ImmutableArray<T> Changed<T>(
        ImmutableArray<T> entries,
        FieldTable<T> fields,
        Func<T, int, string> nameOf,
        Setting setting
    )
    {
        var (first, last) = (setting.Key.IndexOf('.'), setting.Key.LastIndexOf('.'));
        if (first == last || fields.Settable(setting.Key[(last + 1)..]) is not { } field)
        {
            var list = setting.Key.Split('.')[0];
            throw setting.Fault($"write {list}.NAME.KEY, where KEY is one of {string.Join(", ", fields.SettingKeys)}");
        }

        string[] names = [.. entries.Select(nameOf)];
        var index = Spelling.Find(setting.Key[(first + 1)..last], names) is { } name
            ? Array.IndexOf(names, name)
            : throw setting.Fault(
                names.Length == 0
                    ? "the market has none"
                    : $"there is no such name; the names are {Account.SomeQuoted(names)}"
            );
        return entries.SetItem(index, field.Change(entries[index], setting, []));
    }
}
