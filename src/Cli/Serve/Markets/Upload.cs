using Cohilp.Formats.Files;
using Cohilp.Formats.Tables;
using Cohilp.Formats.Tables.Finding;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Serve.Markets;

/// <summary>The workspace's own copies of a market's files, which the page may add to, rename and remove.</summary>
internal sealed class Upload(string folder)
{
    public const long LargestFile = 256 << 20;

    private const long LargestMarket = 1L << 30;
    private const int MostFiles = 100;

    // Of two such files with one stem, the newer is the same table saved in another way.
    private static readonly string[] PlainTables = [".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls"];

    public static string[] NamesIn(string path) =>
        Directory.Exists(path)
            ?
            [
                .. Directory
                    .GetFiles(path)
                    .Select(file => Path.GetFileName(file))
                    .Where(name => !FileKinds.IsHidden(name))
                    .Order(StringComparer.Ordinal),
            ]
            : [Path.GetFileName(path)];

    /// <summary>Adds a file, in place of any earlier one for the same table. A zip of a folder gives the files in it.</summary>
    public void Add(string name, long length, Stream content)
    {
        Put(name, length, content);
        if (
            Path.GetExtension(name).Equals(".zip", StringComparison.OrdinalIgnoreCase)
            && Columns.TableNamed(Path.GetFileNameWithoutExtension(name)) is null
        )
        {
            try
            {
                foreach (
                    var file in StoredFile
                        .InZip(StoredFile.OnDisk(PathOf(name)))
                        .Where(file => !FileKinds.IsHidden(file.Name))
                )
                {
                    using var packed = file.Open();
                    Put(file.Name, file.Length, packed);
                }
            }
            finally
            {
                Remove(name);
            }
        }
    }

    /// <summary>
    /// A workbook or a GeoPackage may be a whole market, which other files have joined. These settings say where each of
    /// its tables is: in a file of its own, if one came, or else in the workbook.
    /// </summary>
    public Dictionary<string, string> TablesInWorkbook()
    {
        var entries = Entry.In(folder).ToLookup(entry => Columns.TableNamed(entry.Name));
        var parts =
            from book in entries[null].Where(entry => entry is { HasParts: true, IsFolder: false })
            let sources = book.Sources.Value ?? []
            where sources.Length > 1 && sources.Any(source => Columns.TableNamed(source.Name) == "customers")
            from source in sources
            let table = Columns.TableNamed(source.Name)
            where table is not null
            let ownFile = entries[table].FirstOrDefault()?.File?.Name
            select (Key: $"{table}.file", Value: ownFile ?? $"{book.File?.Name}#{source.Name}");
        return parts.DistinctBy(setting => setting.Key).ToDictionary();
    }

    public void Remove(string name) => File.Delete(PathOf(name));

    public void Rename(string name, string to)
    {
        if (File.Exists(PathOf(to)) || !File.Exists(PathOf(name)))
        {
            throw new InputException(
                File.Exists(PathOf(to))
                    ? $"the market has a file {Wording.Quote(to)} already"
                    : $"the market has no file {Wording.Quote(name)}"
            );
        }

        File.Move(PathOf(name), PathOf(to));
    }

    private static bool IsSameTable(string first, string second) =>
        Path.GetFileNameWithoutExtension(first)
            .Equals(Path.GetFileNameWithoutExtension(second), StringComparison.OrdinalIgnoreCase)
        && new[] { first, second }.All(name => PlainTables.Contains(Path.GetExtension(name).ToLowerInvariant()));

    private string PathOf(string name) =>
        name is "" or ['.', ..]
        || name.Length > 200
        || name.Any(letter => char.IsControl(letter) || "/\\:".Contains(letter))
            ? throw new InputException($"{Wording.Quote(name)} is no plain name of a file; rename it")
            : Path.Combine(folder, name);

    private void Put(string name, long length, Stream content)
    {
        var path = PathOf(name);
        var kept = Array.FindAll(new DirectoryInfo(folder).GetFiles(), file =>
            file.Name != name && !IsSameTable(file.Name, name)
        );
        if (length > LargestFile || kept.Length >= MostFiles || length + kept.Sum(file => file.Length) > LargestMarket)
        {
            throw new InputException(
                $"{Wording.Quote(name)} is past the limit of {LargestFile >> 20} MB for a file, and {MostFiles} files or {LargestMarket >> 30} GB "
                    + "for a market. Open larger ones with cohilp serve FOLDER"
            );
        }

        AtomicFile.Write(path, content.CopyTo);
        var others = NamesIn(folder).Where(other => IsSameTable(other, name)).ToArray();

        // Where letter case does not count, the one file that is left may still have its old spelling.
        Array.ForEach(others.Length > 1 ? Array.FindAll(others, other => other != name) : [], Remove);
    }
}
