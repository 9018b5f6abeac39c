using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Sources.Workbooks;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>Which files hold tables, and the sources in each.</summary>
public static class FileKinds
{
    internal const string Readable = "CSV, .xlsx, .xls, GeoJSON, GeoPackage, Parquet, a shapefile or .dbf";

    private static readonly string[] Text = [".csv", ".tsv", ".txt"];
    private static readonly string[] Containers = [".xlsx", ".xlsm", ".xls", ".gpkg", ".zip"];

    // Files that GIS programs, editors and people keep beside a table under its name, and that hold no rows.
    private static readonly string[] Companions =
    [
        ".shx",
        ".prj",
        ".cpg",
        ".qpj",
        ".qix",
        ".sbn",
        ".sbx",
        ".fix",
        ".atx",
        ".qmd",
        ".qml",
        ".sld",
        ".lyr",
        ".lyrx",
        ".csvt",
        ".cst",
        ".gpkg-wal",
        ".gpkg-shm",
        ".lock",
        ".bak",
        ".md",
        ".pdf",
        ".png",
        ".jpg",
        ".html",
        ".py",
        ".r",
    ];

    /// <summary>Whether a file may hold several tables.</summary>
    internal static bool IsContainer(StoredFile file) => Containers.Contains(file.Extension);

    public static bool IsHidden(string name) => name is ['.' or '~', ..] or "__MACOSX";

    /// <summary>Whether a file only describes another, or is a part of a shapefile that is among the others.</summary>
    internal static bool IsCompanion(StoredFile file, IEnumerable<StoredFile> others) =>
        Companions.Contains(file.Extension)
        || (file.Extension == ".xml" && Path.HasExtension(file.Stem))
        || (file.Extension == ".dbf" && others.Any(other => other.Extension == ".shp" && other.IsBeside(file)));

    /// <summary>The tables that a file holds; null if it is of a kind that cannot be read.</summary>
    /// <param name="file">The file.</param>
    /// <param name="neighbours">The files beside it.</param>
    internal static TableSource[]? SourcesIn(StoredFile file, StoredFile[] neighbours)
    {
        StoredFile? Beside(string extension) =>
            Array.Find(neighbours, other => other.Extension == extension && other.IsBeside(file));
        TableSource[] One(Func<ReadOptions, RowCursor> open, bool isGeodata = false) =>
            [new(file.Stem, file.Label, file, open) { IsGeodata = isGeodata }];
        RowCursor OpenDbf(ReadOptions options) =>
            new ListedRows(file.Label, "a .dbf table", new DbfFile(file, Beside(".cpg")).Rows(options))
            {
                IsLayer = true,
            };

        return file.Extension switch
        {
            var extension when Text.Contains(extension) => One(new DelimitedText(file).Open),
            ".geojson" => One(options => GeoJsonSource.Open(file, options), isGeodata: true),
            ".json" when GeoJsonSource.Holds(file) => One(
                options => GeoJsonSource.Open(file, options),
                isGeodata: true
            ),
            ".shp" => One(options => ShapefileSource.Open(file, Beside, options), isGeodata: true),
            ".dbf" => One(OpenDbf),
            ".parquet" or ".geoparquet" => One(_ => ParquetSource.Open(file), isGeodata: ParquetSource.HasShapes(file)),
            ".gpkg" => new GeoPackageSource(file, Beside(".gpkg-wal")).Sources(),
            ".xlsx" or ".xlsm" or ".xls" => new WorkbookSource(file).Sources(),
            ".zip" when file.DiskPath is not null => SourcesAmong(StoredFile.InZip(file)),
            _ => null,
        };
    }

    /// <summary>The tables among some files, passing over all else.</summary>
    internal static TableSource[] SourcesAmong(StoredFile[] files) =>
        [
            .. files
                .Where(file => !IsHidden(file.Name) && !IsCompanion(file, files))
                .SelectMany(file => SourcesIn(file, files) ?? []),
        ];

    internal static StoredFile[] FilesIn(string folder) =>
        [
            .. FileFaults
                .Guard(folder, "read", () => Directory.GetFiles(folder))
                .Order(StringComparer.Ordinal)
                .Select(StoredFile.OnDisk),
        ];

    internal static InputException Unreadable(string label, string table) =>
        new(
            $"{label}: it is named for the table \"{table}\", but cannot be read. Save it as {Readable}, "
                + "or move it away"
        );
}
