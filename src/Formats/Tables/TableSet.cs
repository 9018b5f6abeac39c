using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Finding;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables;

/// <summary>The tables of one workbook or folder, with the settings that say how to read them.</summary>
internal sealed class TableSet
{
    private readonly OrderedDictionary<string, Table> _tables = [];

    public TableSet(string path, Setting[] overrides, Account account, bool isConfined = false)
    {
        Path = path;
        Context = new TableContext(new ReadingSettings(), account);
        Catalogue = new SourceCatalogue(path, Context.Settings, account);
        Array.ForEach(overrides, Settings.Add);
        if (Optional("settings") is { } table)
        {
            // Twice, since one setting says how the text of the others is trimmed.
            for (var pass = 0; pass < 2; pass++)
            {
                ReadSettings(table, isConfined);
                Array.ForEach(overrides, Settings.Add);
            }
        }

        // A wrong value is an error even where no number turns out to need it.
        _ = Settings.DecimalMark;
    }

    public string Path { get; }

    public TableContext Context { get; }

    public SourceCatalogue Catalogue { get; }

    public ReadingSettings Settings => Context.Settings;

    public Account Account => Context.Account;

    /// <summary>The tables read so far.</summary>
    public IEnumerable<Table> Loaded => _tables.Values;

    public Table Required(string name) => Optional(name) ?? throw Missing(name);

    /// <param name="name">The table.</param>
    /// <param name="otherwise">What will do in its place, as a sentence with a full stop before it.</param>
    public InputException Missing(string name, string otherwise = "")
    {
        var found = Catalogue.Tables.DefaultIfEmpty("none");
        var others = Catalogue
            .LeftOver.Where(entry => Columns.TableNamed(entry.Name) is null)
            .Select(entry => entry.Label)
            .ToArray();
        var hint = others.Length == 0 ? "" : $". To use one of {Account.Some(others)}, add --set {name}.file=NAME";
        return new InputException(
            $"{Path}: there is no table \"{name}\", as a sheet or as {name}.csv. Tables found: "
                + $"{string.Join(", ", found)}{hint}{otherwise}"
        );
    }

    public Table? Optional(string name)
    {
        if (_tables.TryGetValue(name, out var known))
        {
            return known;
        }

        var mostRows = name switch
        {
            "sites" => Limits.Sites,
            "competitors" or "stores" => Limits.Competitors,
            "rules" => Limits.Rules,
            "roads" => Limits.RoadLines,
            _ => Limits.Customers,
        };
        var sources = Catalogue.SourcesOf(name);
        var isJoin = sources.Length > 1;
        var parts = Array.ConvertAll(sources, source =>
            Context.Load(name, source, isJoin ? Math.Max(mostRows, Limits.Customers) : mostRows, isJoin)
        );
        if (parts.Length == 0)
        {
            return null;
        }

        var table = parts is [var plain, var shapes] ? TableJoin.Of(plain, shapes) : parts[0];
        if (
            name is not ("settings" or "rules" or "roads" or "speeds" or "futures" or "phases")
            && !Columns.Layers.Contains(name)
            && parts.Length == 1
        )
        {
            TotalRows.Remove(table, name is "levels" or "designs" ? "name" : "id");
        }

        _tables[name] = table;
        return table;
    }

    private void ReadSettings(Table table, bool isConfined)
    {
        var key = table.Require("key");
        var value = table.Require("value");
        var note = table["note"];

        // By key, whether its row has a note.
        var seen = new Dictionary<string, bool>();
        foreach (var row in table.Rows)
        {
            if (value.OptionalText(row) is not { } text)
            {
                continue;
            }

            var name = key.Text(row);
            // A row that a user adds at the end comes before one that init has proposed, with its note.
            var hasNote = note.OptionalText(row) is not null;
            if (seen.TryGetValue(Spelling.Key(name), out var isProposed) && (hasNote || !isProposed))
            {
                throw key.Fault(row, $"the setting {Wording.Quote(name)} is given twice");
            }

            seen[Spelling.Key(name)] = hasNote;
            InputException Fault(string cause) => table.Fault(row, null, $"setting {Wording.Quote(name)}: {cause}");
            Settings.Add(new Setting(name, text, Fault, () => value.Number(row)) { IsConfined = isConfined });
        }
    }
}
