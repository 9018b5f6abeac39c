using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Finding;

/// <summary>One thing that a market holds: a file, a folder, a sheet or a layer.</summary>
/// <param name="Name">What a table would be known by.</param>
/// <param name="Label">What messages call it.</param>
/// <param name="Sources">The tables in it; null if it is of a kind that cannot be read.</param>
public sealed record Entry(string Name, string Label, Lazy<TableSource[]?> Sources)
{
    public bool IsFolder { get; private init; }

    /// <summary>Whether it has parts with names of their own, which may be other tables.</summary>
    public bool HasParts { get; private init; }

    /// <summary>The file that it is, if it is one.</summary>
    public StoredFile? File { get; private init; }

    /// <summary>Whether it is named like an extract of OpenStreetMap.</summary>
    internal bool IsExtract => File is not null && ExtractStem(File) is not null;

    /// <summary>What a folder, zip, workbook or GeoPackage holds.</summary>
    public static Entry[] In(string path)
    {
        if (Directory.Exists(path))
        {
            var folders = FileFaults
                .Guard(path, "read", () => Directory.GetDirectories(path))
                .Order(StringComparer.Ordinal);
            return
            [
                .. Of(FileKinds.FilesIn(path)),
                .. folders.Where(folder => !FileKinds.IsHidden(Path.GetFileName(folder))).Select(OfFolder),
            ];
        }

        var file = StoredFile.OnDisk(path);
        return file.Extension == ".zip"
            ? [.. Of(StoredFile.InZip(file))]
            : [.. (FileKinds.SourcesIn(file, []) ?? []).Select(Of)];
    }

    /// <summary>One file or folder, wherever it is.</summary>
    internal static Entry At(string path)
    {
        if (Directory.Exists(path))
        {
            return OfFolder(path);
        }

        var folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        var neighbours = FileKinds
            .FilesIn(folder)
            .Select(other => StoredFile.OnDisk(Path.Combine(Path.GetDirectoryName(path) ?? "", other.Name)));
        return Of(StoredFile.OnDisk(path), [.. neighbours]);
    }

    internal static Entry Of(TableSource source) => new(source.Name, source.Label, new([source]));

    /// <summary>The part that is a table: the only one, the one named so, or the only one with any rows.</summary>
    /// <param name="table">The table that is wanted.</param>
    /// <param name="part">The user's choice of sheet or layer, if any.</param>
    /// <returns>One source, or a plain one and a geodata one to join.</returns>
    internal TableSource[] Choose(string table, string? part)
    {
        var sources = Sources.Value is { Length: > 0 } some ? some : throw FileKinds.Unreadable(Label, table);
        var choices = Account.SomeQuoted(sources.Select(source => source.Name), 10);
        if (part is not null)
        {
            return Array.FindAll(sources, source => Spelling.Key(source.Name) == Spelling.Key(part)) is [_, ..] asked
                ? asked
                : throw new InputException($"{Label}: it has no sheet or layer {Wording.Quote(part)}, only {choices}");
        }

        var named = Array.FindAll(sources, source => Columns.TableNamed(source.Name) == table);
        var candidates =
            sources.Length == 1 ? sources
            : named.Length > 0 ? named
            : Array.FindAll(sources, HasRows);
        return candidates.DistinctBy(source => Spelling.Key(source.Name)).Count() == 1
            ? candidates
            : throw new InputException(
                $"{Label}: any of {choices} could be the table \"{table}\"; name one with --set {table}.sheet=NAME"
            );
    }

    private static bool HasRows(TableSource source)
    {
        using var rows = source.Open(new ReadOptions(_ => false, _ => { }) { IsGlance = true });
        return rows.MoveNext();
    }

    private static IEnumerable<Entry> Of(StoredFile[] files) =>
        files
            .Where(file => !FileKinds.IsHidden(file.Name) && !FileKinds.IsCompanion(file, files))
            .Select(file => Of(file, files));

    // Of customers.csv.gz, too, the name is "customers".
    private static Entry Of(StoredFile file, StoredFile[] neighbours) =>
        new(
            ExtractStem(file)
                ?? (
                    file.Extension is ".gz" or ".zip" or ".bz2" or ".xz"
                        ? Path.GetFileNameWithoutExtension(file.Stem)
                        : file.Stem
                ),
            file.Label,
            new(() => FileKinds.SourcesIn(file, neighbours))
        )
        {
            HasParts = FileKinds.IsContainer(file),
            File = file,
        };

    private static string? ExtractStem(StoredFile file)
    {
        string[] endings = [".osm.pbf", ".osm.gz", ".osm.bz2", ".osm", ".pbf"];
        return
            Array.Find(endings, ending => file.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)) is { } found
            ? file.Name[..^found.Length]
            : null;
    }

    private static Entry OfFolder(string path)
    {
        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        var stem = name.EndsWith(".gdb", StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileNameWithoutExtension(name)
            : name;
        return new Entry(stem, path, new(() => FileKinds.SourcesAmong(FileKinds.FilesIn(path))))
        {
            IsFolder = true,
            HasParts = true,
        };
    }
}
