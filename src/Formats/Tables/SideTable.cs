using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Finding;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables;

/// <summary>Loads a table that is given beside a market, such as a plan, with the same settings as the market's.</summary>
public static class SideTable
{
    /// <summary>Whether a setting is about one table.</summary>
    public static bool IsOf(string table, string key) =>
        Spelling.Key(key).StartsWith($"{table}.", StringComparison.Ordinal);

    /// <summary>Whether a setting says how the cells of every table are read.</summary>
    public static bool IsOfAll(string key) => ReadingSettings.CellKeys.Contains(Spelling.Key(key));

    /// <param name="name">The table.</param>
    /// <param name="path">Its file.</param>
    /// <param name="settings">All of a command's settings.</param>
    /// <param name="account">Takes the warnings.</param>
    /// <param name="mostRows">The limit on its rows.</param>
    internal static Table Load(
        string name,
        string path,
        IEnumerable<KeyValuePair<string, string>>? settings,
        Account account,
        int mostRows
    )
    {
        var reading = SettingsOf(
            name,
            [.. settings?.Select(pair => Setting.FromCommandLine(pair.Key, pair.Value)) ?? []]
        );
        var entry = Entry.At(path);
        var hasOwnSheet = entry.Sources.Value?.Any(source => Spelling.Key(source.Name) == name) == true;
        var part = (reading[$"{name}.sheet"] ?? reading[$"{name}.layer"])?.Value ?? (hasOwnSheet ? name : null);
        return new TableContext(reading, account).Load(name, entry.Choose(name, part)[0], mostRows);
    }

    /// <summary>Ends the reading of a table, and returns its line of the account.</summary>
    internal static string Close(Table table)
    {
        OddValues.Ask(table);
        return table.Set.Account.Settle(() => table.Summary(table.Unused));
    }

    private static ReadingSettings SettingsOf(string name, Setting[] all)
    {
        var reading = new ReadingSettings();
        Array.ForEach(Array.FindAll(all, setting => IsOfAll(setting.Key)), reading.Add);
        string[] known =
        [
            .. ReadingSettings.ColumnKeys(name),
            "sheet",
            "layer",
            "ignore",
            "where",
            .. ReadingSettings.CellKeys,
        ];
        foreach (var setting in all.Where(setting => IsOf(name, setting.Key)))
        {
            var key = Spelling.Key(setting.Key)[(name.Length + 1)..];
            if (!known.Contains(key))
            {
                throw setting.Fault($"unknown key; did you mean \"{name}.{Wording.Nearest(key, known)}\"?");
            }

            reading.Add(IsOfAll(key) ? setting with { Key = key } : setting);
        }

        return reading;
    }
}
