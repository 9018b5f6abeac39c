using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Formats.Tables.Writing;
using NetTopologySuite.Geometries;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>Writes a market's roads into a folder from which they read back the same.</summary>
internal static class RoadFiles
{
    // These settings found the roads in the market, and have done their work.
    private static readonly string[] Spent = ["file", "sheet", "layer", "crs", "where", "location", "cache"];

    public static void CopyExtract(StoredFile extract, string folder)
    {
        // The reader tells the format by the content, but has a higher limit for plain XML.
        var ending =
            extract.Extension == ".pbf" ? ".osm.pbf"
            : extract.Extension == ".gz" ? ".osm.gz"
            : ".osm";
        using var content = extract.Open();
        AtomicFile.Write(Path.Combine(folder, $"roads{ending}"), content.CopyTo);
    }

    /// <summary>With each line as well-known text in degrees, whatever file it came from.</summary>
    public static void WriteLines(Table lines, string folder)
    {
        var toDegrees = RoadLines.ToDegrees(lines);
        string Text(GridRow row) =>
            new MultiLineString([
                .. RoadLines
                    .LinesOf(lines, row, toDegrees)
                    .Select(line => new LineString(Array.ConvertAll(line, place => new Coordinate(place.X, place.Y)))),
            ]).AsText();
        int[] columns = [.. Enumerable.Range(0, lines.Headers.Length).Except(lines.Candidates("location"))];
        new Sheet(
            "roads",
            ["location", .. HeadersOf(lines, columns)],
            lines.Rows.Select(row => (object?[])[Text(row), .. CellsOf(row, columns)])
        ).WriteCsv(Path.Combine(folder, "roads.csv"));
    }

    public static void WriteSettings(TableSet tables, string folder)
    {
        static bool Lasts(Setting setting) =>
            !Spent.Contains(Spelling.Key(setting.Key).Split('.', 2)[^1]) || setting is { IsNone: true };
        var kept = tables
            .Settings.Of("roads")
            .Concat(tables.Settings.Of("speeds"))
            .Where(Lasts)
            .Append(tables.Settings["decimal"])
            .OfType<Setting>();
        new Sheet(
            "settings",
            ["key", "value"],
            kept.Select(setting => new object?[] { setting.Key, setting.Value })
        ).WriteCsv(Path.Combine(folder, "settings.csv"));
        if (tables.Optional("speeds") is { } speeds)
        {
            int[] columns = [.. Enumerable.Range(0, speeds.Headers.Length)];
            new Sheet("speeds", HeadersOf(speeds, columns), speeds.Rows.Select(row => CellsOf(row, columns))).WriteCsv(
                Path.Combine(folder, "speeds.csv")
            );
        }
    }

    private static string[] HeadersOf(Table table, int[] columns) =>
        Array.ConvertAll(columns, column => table.Headers[column].Text);

    private static object?[] CellsOf(GridRow row, int[] columns) =>
        Array.ConvertAll(columns, column => row[column].Number ?? (object?)row[column].Text);
}
