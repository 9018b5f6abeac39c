using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables;

/// <summary>The tables, their columns, and the other spellings that people use for them.</summary>
public static class Columns
{
    /// <summary>Before an id in the distances, this names a competitor alone where a site has the same id.</summary>
    internal const string CompetitorPrefix = "competitor:";

    /// <summary>A .dbf, and so a shapefile, cuts names to this many letters.</summary>
    internal const int DbfNameLength = 10;

    // Words of the model. A column that has one and is not read was probably meant to be.
    private static readonly string[] ModelWords = ["attractiv", "fixedcost", "investment", "appeal"];

    private static readonly string[] Place = ["id", "label", "x", "y", "longitude", "latitude", "location"];

    private static readonly Dictionary<string, string[]> Aliases = new()
    {
        ["x"] = ["easting"],
        ["y"] = ["northing"],
        ["longitude"] = ["lon", "long", "lng", "longitud", "intptlon", "intptlong"],
        ["latitude"] = ["lat", "latitud", "intptlat"],
        ["location"] =
        [
            "wkt",
            "geometry",
            "geom",
            "the_geom",
            "shape",
            "coordinates",
            "coords",
            "position",
            "latlon",
            "latlng",
            "latlong",
            "lonlat",
            "lnglat",
        ],
        ["demand1"] = ["demand"],
        ["role"] = ["facility_type", "facilityty"],
        ["brand"] = ["chain", "banner", "retailer"],
        ["attractiveness"] = ["attractive"],
    };

    // Weaker than aliases: a table may well have such a column for another purpose, beside the one that it stands in
    // for.
    private static readonly Dictionary<(string Table, string Column), string[]> StandIns = new()
    {
        [("customers", "id")] = ["customer_id", "customer", "name"],
        [("sites", "id")] = ["site_id", "site", "name"],
        [("competitors", "id")] = ["competitor_id", "competitor", "name"],
        [("stores", "id")] = ["store_id", "store", "name", "store_name"],
        [("roads", "speed")] = ["kmh", "kph", "speed_kmh", "speed_kph"],
        [("roads", "highway")] = ["fclass"],
        [("roads", "from_level")] = ["f_zlev", "f_elev", "from_zlev", "start_grade_separation"],
        [("roads", "to_level")] = ["t_zlev", "t_elev", "to_zlev", "end_grade_separation"],
        [("roads", "mph")] = ["speed_mph"],
        [("roads", "direction")] = ["oneway", "dir_travel"],
        [("designs", "name")] = ["design", "id"],
        [("futures", "name")] = ["future", "scenario", "id"],
        [("phases", "year")] = ["phase"],
        [("districts", "id")] = ["district", "name"],
        [("facilities", "site")] = ["id"],
        [("facilities", "attractiveness")] = ["size"],
        [("facilities", "chosen")] = ["selected", "open", "is_open"],
        [("observed", "customer")] = ["customer_id", "origin"],
        [("observed", "store")] = ["store_id", "site", "facility", "destination", "id"],
        [("observed", "visits")] = ["trips"],
        [("observed", "revenue")] = ["sales", "turnover"],
        [("attributes", "store")] = ["store_id", "site", "facility", "id"],
        [("facilities", "level")] = ["level_name"],
    };

    internal static OrderedDictionary<string, string[]> ByTable { get; } =
        new()
        {
            ["settings"] = ["key", "value", "note"],
            ["levels"] = InstanceFields.Levels.Columns(Limits.Levels),
            ["designs"] = InstanceFields.Designs.Columns(Limits.Levels),
            ["futures"] = InstanceFields.Futures.Columns(Limits.Levels),
            ["phases"] = ["year", .. InstanceFields.Phases.Columns(Limits.Levels)],
            ["customers"] = [.. Place, .. InstanceFields.Customers.Columns(Limits.Levels), "district", "trait"],
            ["sites"] = [.. Place, .. InstanceFields.Sites.Columns(Limits.Levels), "role"],
            ["competitors"] = [.. Place, .. InstanceFields.Competitors.Columns(Limits.Levels), "brand"],
            ["stores"] =
            [
                .. Place,
                .. InstanceFields.Competitors.Columns(Limits.Levels),
                "may_close",
                "closing_cost",
                "groups",
                "brand",
            ],
            ["distances"] = ["customer", "facility", "distance"],
            ["roads"] = ["location", "speed", "mph", "minutes", "direction", "highway", "from_level", "to_level"],
            ["speeds"] = ["highway", "speed"],
            ["rules"] = [.. InstanceFields.Rules.Columns(Limits.Levels), "each"],
            ["districts"] = ["id", "location"],
            ["inside"] = ["location"],
            ["outside"] = ["location"],
            ["background"] = ["location"],
        };

    /// <summary>The tables of which only the shapes are wanted, and perhaps their names.</summary>
    internal static string[] Layers { get; } = ["districts", "inside", "outside", "background"];

    /// <summary>Columns that hold no amounts. Their digits are no evidence of a decimal mark.</summary>
    internal static string[] Textual { get; } =
    [
        .. InstanceFields.Customers.TextualColumns,
        .. InstanceFields.Sites.TextualColumns,
        .. InstanceFields.Competitors.TextualColumns,
        .. InstanceFields.Rules.TextualColumns,
        "site",
        "location",
        "key",
        "value",
        "customer",
        "store",
        "each",
        "chosen",
        "note",
        "brand",
        "district",
        "highway",
        "direction",
        "instance",
        "role",
        "label",
        "design",
        "trait",
    ];

    /// <summary>The columns that say where a row stands.</summary>
    internal static string[] Coordinates { get; } = Place[2..];

    /// <summary>The columns of an instance's table, or of one that is given beside an instance.</summary>
    internal static string[] Of(string table) =>
        table switch
        {
            "facilities" => ["site", "level", "attractiveness", "design", "opens", "chosen"],
            "observed" => ["customer", "store", "service", "visits", "revenue"],
            "known" => ["instance", "optimum", "best"],
            "attributes" => ["store"],
            _ => ByTable[table],
        };

    internal static string[] PerLevel(string stem, int levels) =>
        [.. Enumerable.Range(1, levels).Select(level => $"{stem}{level}")];

    internal static string[] Spellings(string column) => [column, .. Aliases.GetValueOrDefault(column, [])];

    /// <summary>Every header that could be a column, the surest first.</summary>
    internal static IEnumerable<string> Headers(string table, string column)
    {
        // A number at the end does not survive the cut, so those columns are told apart elsewhere. Of the two
        // that are cut to "attractive", the cost has the name.
        var isCut =
            column.Length > DbfNameLength && !char.IsAsciiDigit(column[^1]) && column != "attractiveness_investment";
        string[] cut = isCut ? [column[..DbfNameLength]] : [];
        return [.. Spellings(column), .. cut, .. StandIns.GetValueOrDefault((table, column), [])];
    }

    /// <summary>The table that a file or sheet of this name holds, or null.</summary>
    public static string? TableNamed(string name)
    {
        var key = Spelling.Key(name);
        return ByTable.Keys.FirstOrDefault(table => key == table || key + "s" == table);
    }

    internal static bool SoundsLikeTheModel(string header) =>
        ModelWords.Any(word => Spelling.Key(header).Contains(word, StringComparison.Ordinal));
}
