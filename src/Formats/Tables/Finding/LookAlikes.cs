using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Routes;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Finding;

/// <summary>Finds a file or sheet that is not read, but looks like market data under another name.</summary>
internal static class LookAlikes
{
    private const int GlancedRows = 5;

    // Opening a larger workbook or archive just to look would cost more than the reading itself.
    private const int MostParts = 30;

    private static readonly (string Table, string[] Words)[] Names =
    [
        ("distances", ["distance", "travel", "drive", "duration", "matrix", "times", "skim"]),
        ("competitors", ["compet", "rival", "konkurren", "concurren"]),
        ("sites", ["site", "candidate", "store", "branch", "location", "shop"]),
        ("customers", ["customer", "client", "demand", "population"]),
        ("levels", ["level", "cost"]),
        ("settings", ["setting", "parameter", "config"]),
    ];

    // Cohilp's own results have these, and are kept beside the market that they are about.
    private static readonly string[] ResultHeaders =
    [
        "closingloss",
        "share1",
        "gaptoreference",
        "marketshare",
        "levelbefore",
        "lossatleast",
        "opens",
    ];

    /// <param name="catalogue">What the market holds.</param>
    /// <param name="account">Gets a question where the market lacks the table, and a warning where it has another.</param>
    /// <param name="lacks">Whether the market lacks a table.</param>
    public static void Check(SourceCatalogue catalogue, Account account, Predicate<string> lacks)
    {
        foreach (var entry in catalogue.LeftOver.ToList())
        {
            if (Suspect(entry, catalogue) is not { } table)
            {
                continue;
            }

            // A list of shops, or of places of any kind, may be the competitors.
            var lacking = table is "" or "sites" && lacks("competitors") ? "competitors" : table;
            if (lacks(lacking))
            {
                account.Ask(
                    $"{entry.Label} is not read, though it looks like market data, and there is no table \"{lacking}\".",
                    new Remedy(
                        $"it holds the {lacking}",
                        $"{lacking}.file",
                        entry.File?.Name ?? entry.Name.TrimEnd('/')
                    ),
                    new Remedy("the market needs none", $"{lacking}.file", "none")
                );
                continue;
            }

            if (table == "competitors" && SecondList(entry, catalogue) is { } first)
            {
                account.Ask(
                    $"{entry.Label} is not read, though it looks like a further list of competitors. To count its stores, add its rows to {first}.",
                    new Remedy("it is not needed", "competitors.file", first)
                );
                continue;
            }

            var how =
                table == "roads" && Columns.TableNamed(entry.Name) == table
                    ? "A table of distances, or the setting metric, comes before roads"
                : table.Length > 0 ? $"To use it, name it \"{table}\", or point the setting {table}.file at it"
                : "To use it, name it for a table, or point a setting such as competitors.file at it";
            account.Warn($"{entry.Label} is ignored, though it looks like market data. {how}.");
        }
    }

    // The file that the competitors came from, if its user has not named it, and another has stores that it lacks.
    private static string? SecondList(Entry entry, SourceCatalogue catalogue)
    {
        if (
            catalogue.IsPointedAt("competitors")
            || catalogue.SourcesOf("competitors") is not [{ IsGeodata: false } read]
            || entry.HasParts
            || Readable(entry) is not [{ IsGeodata: false } other]
        )
        {
            return null;
        }

        // An older copy begins with some of the same stores.
        var (first, second) = (Glance(read), Glance(other));
        var sharesNames = first
            .Intersect(second)
            .Any(text =>
                text.Any(char.IsLetter)
                && !Columns.Of("competitors").SelectMany(Columns.Spellings).Select(Spelling.Key).Contains(text)
            );
        return second.Contains("attractiveness") && !sharesNames ? read.File.Name : null;
    }

    // The table that an entry may be meant as: empty if that cannot be told, and null if it looks like none.
    private static string? Suspect(Entry entry, SourceCatalogue catalogue)
    {
        var sources = Readable(entry).Where(source => !catalogue.IsUsed(source)).Take(MostParts).ToArray();
        if (entry.IsFolder)
        {
            // A folder of older copies is no news. One with a table that the market lacks is.
            return sources
                .Select(source => ByName(source.Name))
                .Prepend(ByName(entry.Name))
                .FirstOrDefault(table =>
                    table is not null && catalogue.SourcesOf(table).Length == 0 && table != "settings"
                );
        }

        if (entry.IsExtract)
        {
            return "roads";
        }

        var headers = Array.ConvertAll(sources, Glance);
        if (headers.Any(cells => cells.Overlaps(ResultHeaders)))
        {
            return null;
        }

        var byName = ByName(entry.Name)
            ?? sources.Select(source => ByName(source.Name)).FirstOrDefault(table => table is not null);
        var isGeodata =
            sources.Any(source => source.IsGeodata)
            || Path.GetExtension(entry.Label).ToLowerInvariant() is ".kml" or ".kmz" or ".gml" or ".gpx" or ".fgb";
        return byName
            ?? headers.Select(ByHeaders).FirstOrDefault(table => table is not null)
            ?? (isGeodata ? "" : null);
    }

    private static string? ByName(string name)
    {
        var key = Spelling.Key(name).TrimEnd('/');
        return Columns.ByTable.Keys.FirstOrDefault(table =>
            table is not ("stores" or "speeds") && Wording.IsNear(key, table)
        )
            ?? Array.Find(Names, entry => entry.Words.Any(word => key.Contains(word, StringComparison.Ordinal))).Table
            ?? (key is "od" or "ttm" ? "distances" : null);
    }

    private static string? ByHeaders(HashSet<string> cells)
    {
        bool Has(string column) => Columns.Spellings(column).Any(spelling => cells.Contains(Spelling.Key(spelling)));
        if (cells.Any(DistanceHeaders.IsOrigin) && cells.Any(DistanceHeaders.IsDestination))
        {
            return "distances";
        }

        if (Has("attractiveness") || Has("demand1"))
        {
            return Has("demand1") ? "customers" : "competitors";
        }

        var hasPlaces = (Has("x") && Has("y")) || (Has("longitude") && Has("latitude")) || cells.Contains("wkt");
        return hasPlaces || Has("fixed_cost") || Has("distance") ? "" : null;
    }

    // A damaged file that is not needed is no error.
    private static TableSource[] Readable(Entry entry)
    {
        try
        {
            return entry.Sources.Value ?? [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    // GeoJSON and shapefiles are read whole, so of those only the first bytes are looked at.
    private static HashSet<string> Glance(TableSource source)
    {
        try
        {
            if (source.IsGeodata)
            {
                var head = System.Text.Encoding.UTF8.GetString(source.File.ReadHead(1 << 12));
                return [.. head.Split('"').Select(Spelling.Key).Intersect(ResultHeaders)];
            }

            using var rows = source.Open(new ReadOptions(_ => false, _ => { }) { IsGlance = true });
            var cells = rows.Take(GlancedRows).SelectMany(row => row.Cells).Where(cell => cell.Text.Length < 100);
            HashSet<string> keys = [.. cells.Select(cell => Spelling.Key(cell.Text))];
            return keys.Contains("solver") && keys.Contains("status") ? [.. ResultHeaders] : keys;
        }
        catch (InputException)
        {
            return [];
        }
    }
}
