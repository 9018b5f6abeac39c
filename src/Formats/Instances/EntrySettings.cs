using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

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
            "futures" when !setting.Key.Contains('.') => WithOnlyFutures(parts, setting),
            "futures" => parts with
            {
                Futures = Changed(parts.Futures, InstanceFields.Futures, (future, _) => future.Name, setting),
            },
            "horizon" when IsEmptied(setting) => parts with { Horizon = null },
            "phases" => parts with { Horizon = ChangePhases(InstanceFields.HorizonOf(parts), setting) },
            _ => null,
        };

    public static bool IsOfHorizon(Setting setting) => Spelling.Key(setting.Key.Split('.')[0]) is "horizon" or "phases";

    // A place that is in only some futures would be in a market without any, so that market needs a choice among them.
    private static InstanceParts WithOnlyFutures(InstanceParts parts, Setting setting)
    {
        string[] known = [.. parts.Futures.Select(future => future.Name)];
        var isLimited =
            parts.Customers.Any(customer => customer.Futures is not null)
            || parts.Competitors.Any(rival => rival.Futures is not null);
        if (setting.IsNone && isLimited)
        {
            throw setting.Fault(
                $"some customers or competitors exist only in some futures, so name those to keep, of {Account.SomeQuoted(known)}"
            );
        }

        string Known(string name) =>
            Spelling.Find(name, known)
            ?? throw setting.Fault(
                $"there is no future {Wording.Quote(name)}; the market has {Account.SomeQuoted(known.DefaultIfEmpty("none"))}"
            );
        return parts.WithOnlyFutures(setting.IsNone ? [] : [.. setting.Items().Select(Known)]);
    }

    // "phases" takes their number, and a year beyond the last phase adds those up to it.
    private static Horizon ChangePhases(Horizon horizon, Setting setting)
    {
        var words = setting.Key.Split('.');
        var count =
            words.Length == 1
                ? setting.IsNone
                    ? 0
                    : setting.Whole()
                : Math.Max(
                    horizon.Phases.Length,
                    int.TryParse(words[1], CultureInfo.InvariantCulture, out var year) ? year : 0
                );
        if (count is < 0 or > Limits.Years)
        {
            throw setting.Fault(Invariant($"there may be 0 to {Limits.Years} phases"));
        }

        ImmutableArray<Phase> phases =
        [
            .. Enumerable.Range(0, count).Select(number => horizon.Phases.ElementAtOrDefault(number) ?? new Phase()),
        ];
        return horizon with
        {
            Phases =
                words.Length == 1
                    ? phases
                    : Changed(phases, InstanceFields.Phases, (_, number) => Invariant($"{number + 1}"), setting),
        };
    }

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
