using System.Text;
using Cohilp.Formats.Files;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables;

/// <summary>
/// The settings of a set of tables: those that say how to read it, and those that change the instance.
/// </summary>
internal sealed class ReadingSettings
{
    /// <summary>The setting that says that closing costs are due in every period.</summary>
    public const string ClosingCostsKey = "closingCosts";

    private const string DefaultInfix = "default.";
    private const string LookupInfix = "lookup.";

    private static readonly string[] GeneralKeys =
    [
        "metric",
        "crs",
        "order",
        Spelling.Key(WeightSettings.ColumnsKey),
        Spelling.Key(ClosingCostsKey),
        .. CellKeys,
        .. MarketLabels.Keys,
    ];
    private static readonly string[] TableKeys =
    [
        "file",
        "sheet",
        "layer",
        "crs",
        "ignore",
        "where",
        "missing",
        "join.file",
        "join.id",
        .. Cells.DoubtfulRows.Keys,
    ];
    private static readonly string[] KeysOfOneTable =
    [
        "stores.ours",
        "distances.symmetric",
        "distances.diagonal",
        "distances.unit",
        "distances.unreachable",
        "roads.unreachable",
        "roads.gaps",
        "roads.mode",
        "roads.cache",
    ];

    private readonly OrderedDictionary<string, Setting> _settings = [];
    private bool _keepsSpaces;

    private enum Spaces
    {
        Trim,
        Keep,
    }

    /// <summary>The keys that say how cells are read, in a market's tables and in those given beside it.</summary>
    public static string[] CellKeys => ["decimal", "encoding", "spaces", "missing", "hidden"];

    /// <summary>To suggest for a key that is unknown.</summary>
    public static IEnumerable<string> KnownKeys =>
        [
            .. GeneralKeys,
            .. KeysOfOneTable,
            .. Columns.ByTable.Keys.SelectMany(table =>
                TableKeys.Concat(ColumnKeys(table)).Select(key => $"{table}.{key}")
            ),
        ];

    /// <summary>What the user said the decimal mark is, if anything.</summary>
    public DecimalMark DecimalMark => this["decimal"]?.OneOf<DecimalMark>() ?? DecimalMark.None;

    public Encoding? CodePage =>
        this["encoding"] is { } setting
            ? TextEncodings.Find(setting.Value)
                ?? throw setting.Fault($"{Wording.Quote(setting.Value)} is not a known encoding, such as windows-1254")
            : null;

    public Setting? this[string key] => _settings.GetValueOrDefault(Spelling.Key(key));

    public static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> text) => text.Trim().Trim("\u200B\uFEFF");

    /// <summary>The keys about a table's columns, without the table's name.</summary>
    public static IEnumerable<string> ColumnKeys(string table) =>
        Columns.Of(table).SelectMany(column => new[] { column, DefaultInfix + column, LookupInfix + column });

    /// <summary>A table's own setting, or else the one for all tables.</summary>
    public Setting? For(string table, string key) => this[$"{table}.{key}"] ?? this[key];

    public Setting? LookupFor(string table, string column) => this[$"{table}.{LookupInfix}{column}"];

    /// <summary>It applies after all that came before, so that "horizon = none" also lifts an earlier "horizon.years".</summary>
    public void Add(Setting setting)
    {
        var key = Spelling.Key(TableKey(setting.Key) ?? setting.Key);
        _settings.Remove(key);
        _settings.Add(key, setting);
        _keepsSpaces = this["spaces"]?.OneOf<Spaces>() == Spaces.Keep;
    }

    /// <summary>The settings that change the instance, not how it is read.</summary>
    public Setting[] Parameters(IEnumerable<Level> levels)
    {
        // A level may itself be named "default".
        var hasDefaultLevel = levels.Any(level => Spelling.Key(level.Name ?? "") == "default");
        bool IsOfThatLevel(string key) =>
            hasDefaultLevel && key.StartsWith($"levels.{DefaultInfix}", StringComparison.Ordinal);
        return
        [
            .. _settings
                .Where(entry =>
                    !GeneralKeys.Contains(entry.Key) && (TableKey(entry.Key) is null || IsOfThatLevel(entry.Key))
                )
                .Select(entry => entry.Value),
        ];
    }

    /// <summary>The settings that say how to read one table.</summary>
    public IEnumerable<Setting> Of(string table) =>
        _settings
            .Where(entry => TableKey(entry.Key)?.StartsWith($"{table}.", StringComparison.Ordinal) == true)
            .Select(entry => entry.Value);

    public string? HeaderFor(string table, string column) => this[$"{table}.{column}"]?.Value;

    public Setting? DefaultFor(string table, string column) => this[$"{table}.{DefaultInfix}{column}"];

    /// <summary>The setting that passes over a column, beside those that are passed over already.</summary>
    public Remedy Ignoring(string table, string header) =>
        new(
            "it does not matter",
            $"{table}.ignore",
            this[$"{table}.ignore"] is { } others ? $"{others.Value}; {header}" : header
        );

    public bool Ignores(string table, string header) =>
        this[$"{table}.ignore"]?.Value.Split(',', ';').Any(ignored => Spelling.Key(ignored) == Spelling.Key(header))
        == true;

    public ReadOnlySpan<char> Clean(ReadOnlySpan<char> text) => _keepsSpaces ? text : Trimmed(text);

    public string Clean(string text) =>
        Clean(text.AsSpan()) is var clean && clean.Length == text.Length ? text : clean.ToString();

    // The usual spelling of a key about one table, such as "customers.longitude" for "Customers.lon"; null for any
    // other key.
    private static string? TableKey(string key)
    {
        if (Spelling.Key(key).Split('.', 2) is not [var name, var rest] || Columns.TableNamed(name) is not { } table)
        {
            return null;
        }

        if (TableKeys.Contains(rest) || KeysOfOneTable.Contains($"{table}.{rest}"))
        {
            return $"{table}.{rest}";
        }

        var infix = Array.Find([DefaultInfix, LookupInfix], start => rest.StartsWith(start, StringComparison.Ordinal))
            ?? "";
        var header = rest[infix.Length..];
        var column = Array.Find(Columns.ByTable[table], column =>
            Columns.Spellings(column).Any(spelling => Spelling.Key(spelling) == header)
        );
        return column is null ? null : $"{table}.{infix}{column}";
    }
}
