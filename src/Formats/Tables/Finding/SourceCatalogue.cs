using System.Text.RegularExpressions;
using Cohilp.Formats.Files;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Finding;

/// <summary>Decides which file, sheet or layer is which table, and keeps track of what is left over.</summary>
internal sealed partial class SourceCatalogue(string path, ReadingSettings settings, Account account)
{
    private readonly List<Entry> _leftOver = [.. Entry.In(path)];
    private readonly Dictionary<string, TableSource[]> _chosen = [];
    private readonly HashSet<string> _usedLabels = [];

    /// <summary>The tables that the market has under their own names.</summary>
    public IEnumerable<string> Tables =>
        Columns.ByTable.Keys.Where(table =>
            _chosen.GetValueOrDefault(table) is [_, ..] || _leftOver.Exists(entry => IsNamed(entry, table))
        );

    /// <summary>What no table has come from.</summary>
    public IEnumerable<Entry> LeftOver =>
        _leftOver.Where(entry =>
            !_usedLabels.Contains(entry.Label) && entry.Name != settings[MarketLabels.RoadMapKey]?.Value
        );

    public bool IsPointedAt(string table) => settings[$"{table}.file"] is not null;

    public bool IsUsed(TableSource source) => _usedLabels.Contains(source.Label);

    /// <summary>None, one, or two to join, of which any geodata comes second.</summary>
    public TableSource[] SourcesOf(string table)
    {
        if (_chosen.TryGetValue(table, out var known))
        {
            return known;
        }

        if (settings[$"{table}.file"] is { IsNone: true })
        {
            return [];
        }

        var part = settings[$"{table}.sheet"] ?? settings[$"{table}.layer"];
        TableSource[] sources =
        [
            .. (
                settings[$"{table}.file"] is { } file ? PointedAt(table, file, part?.Value) : Named(table, part)
            ).OrderBy(source => source.IsGeodata),
        ];
        if (settings[$"{table}.join.file"] is { } second && sources.Length > 0)
        {
            sources = [sources[0], PointedAt(table, second, null)[0]];
        }
        else if (sources.Length > 1 && sources is not [{ IsGeodata: false }, { IsGeodata: true }])
        {
            throw new InputException(
                $"{sources[1].Label}: {sources[0].Label} is also the table \"{table}\"; keep one of them, "
                    + $"or choose with --set {table}.file=NAME"
            );
        }

        foreach (var source in sources)
        {
            _usedLabels.Add(source.Label);
            account.Files.Add(source.File.Origin);
        }

        _chosen[table] = sources;
        return sources;
    }

    /// <summary>The extract of OpenStreetMap that gives the roads, if that is what they are.</summary>
    public StoredFile? TakeExtract()
    {
        Entry?[] named = settings["roads.file"] is { } setting
            ? [setting.IsNone ? null : Locate(setting.Value, setting.IsConfined)]
            : [.. _leftOver.Where(entry => IsNamed(entry, "roads"))];
        Entry[] extracts = [.. named.OfType<Entry>().Where(entry => entry.IsExtract)];
        if (extracts is [var first, var second, ..])
        {
            throw new InputException(
                $"{second.Label}: {first.Label} is also the roads; keep one of them, or choose with --set roads.file=NAME"
            );
        }

        if (extracts is not [{ File: { } file }])
        {
            return null;
        }

        _usedLabels.Add(file.Label);
        account.Files.Add(file.Origin);
        return file;
    }

    private static bool IsNamed(Entry entry, string table) => Columns.TableNamed(entry.Name) == table;

    // FILE#PART, and the forms that Excel and QGIS show: FILE!PART and FILE|layername=PART.
    [GeneratedRegex(@"^(?<file>.+\.[A-Za-z]{3,4})(#|!|:|\|layername=)(?<part>.+)$", RegexOptions.ExplicitCapture)]
    private static partial Regex FileAndPart();

    private TableSource[] Named(string table, Setting? part)
    {
        var entries = _leftOver.FindAll(entry => IsNamed(entry, table));
        if (part is not null && !entries.Exists(entry => entry.HasParts))
        {
            return PointedAt(table, part, null);
        }

        // One that cannot be read does no harm beside one that can, and gets a warning as a leftover.
        var readable = entries.FindAll(entry => entry.Sources.Value is [_, ..]);
        return
        [
            .. (readable.Count > 0 ? readable : entries).SelectMany(entry =>
                Take(entry, table, entry.HasParts ? part?.Value : null)
            ),
        ];
    }

    private TableSource[] PointedAt(string table, Setting setting, string? part)
    {
        var entry = Locate(setting.Value, setting.IsConfined);
        if (entry is null && FileAndPart().Match(setting.Value) is { Success: true } split)
        {
            entry = Locate(split.Groups["file"].Value, setting.IsConfined);
            part = split.Groups["part"].Value;
        }

        if (entry is null)
        {
            var choices = Account.SomeQuoted(
                _leftOver.Select(other => other.Label.EndsWith('"') ? other.Name : Path.GetFileName(other.Label)),
                10
            );
            throw setting.Fault(
                $"there is no file, sheet or layer {Wording.Quote(setting.Value)} in {path}, which has {choices}"
            );
        }

        var sources = Take(entry, table, part);
        if (sources is not [{ IsGeodata: true } shapes])
        {
            return sources;
        }

        var beside = _leftOver
            .Where(other => other.Name == entry.Name && !other.HasParts)
            .SelectMany(other => other.Sources.Value ?? []);
        return [shapes, .. beside.Where(other => !other.IsGeodata && other.File.IsBeside(shapes.File))];
    }

    // A path counts from the market's folder, or failing that from where the program runs.
    private Entry? Locate(string name, bool isConfined)
    {
        var folder = Directory.Exists(path) ? path : Path.GetDirectoryName(path) ?? "";
        var inside = Path.Combine(folder, name);
        return _leftOver.Find(entry => entry.Label == inside || entry.Label == $"{path}/{name}")
            ?? _leftOver.Find(entry => entry.Name == name)
            ?? (!isConfined && new[] { inside, name }.FirstOrDefault(Path.Exists) is { } found ? Entry.At(found) : null)
            ?? _leftOver.Find(entry => Spelling.Key(entry.Name) == Spelling.Key(name));
    }

    // The other parts of a file stay among the leftovers, each by itself.
    private TableSource[] Take(Entry entry, string table, string? part)
    {
        var chosen = entry.Choose(table, part);
        if (entry.HasParts && _usedLabels.Add(entry.Label))
        {
            _leftOver.AddRange(
                (entry.Sources.Value ?? []).Select(source => Entry.Of(source) with { Name = $"{source.Name}/" })
            );
        }

        return chosen;
    }
}
