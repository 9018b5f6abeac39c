using System.Text.RegularExpressions;
using Cohilp.Formats.Data;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Geography;

public enum CoordinateKind
{
    /// <summary>The source does not say.</summary>
    Unknown,
    Planar,
    Geographic,
}

/// <summary>What a table's coordinates are, known by the system's definition and not by its name.</summary>
/// <param name="Kind">Degrees, a plane, or not known.</param>
/// <param name="Name">For messages. For a system that is not known, why not.</param>
/// <param name="Definition">Its WKT, if there is one.</param>
public sealed partial record CoordinateSystem(CoordinateKind Kind, string Name, string? Definition = null)
{
    private const string Catalogue = "coordinate-systems.tsv.gz";

    internal static CoordinateSystem Degrees { get; } = new(CoordinateKind.Geographic, "longitudes and latitudes");

    /// <summary>Columns x and y, of which nothing more is known.</summary>
    internal static CoordinateSystem Plane { get; } = new(CoordinateKind.Planar, "x and y");

    internal static CoordinateSystem Undeclared(string why) => new(CoordinateKind.Unknown, why);

    /// <summary>From a name such as EPSG:25832 or urn:ogc:def:crs:EPSG::25832.</summary>
    internal static CoordinateSystem FromName(string name)
    {
        if (Crs84().IsMatch(name))
        {
            return Degrees;
        }

        var code = Code().Match(name).Groups[1].Value;
        return code.Length > 0 && Lookup(line => line[0] == code) is { } definition
            ? Classify(definition, $"EPSG:{code}")
            : Undeclared($"in {Wording.Quote(name)}, a system that is not known");
    }

    internal static CoordinateSystem FromWkt(string text)
    {
        var system = Classify(text, null);
        if (system.Kind == CoordinateKind.Unknown)
        {
            return Undeclared("with a coordinate system that is not understood");
        }

        // WKT 2 cannot be used here, but it ends with the system's code.
        var code = OwnCode().Match(text);
        if (code.Success && FromName(code.Groups[1].Value) is { Definition: not null } listed)
        {
            var isFirstVersion = Root().Match(text).Groups[1].Value.ToUpperInvariant() is "PROJCS" or "GEOGCS";
            return isFirstVersion ? system with { Name = listed.Name } : listed;
        }

        return system;
    }

    /// <summary>The catalogue's definition of the system that has this one's name, if any.</summary>
    internal string? Namesake()
    {
        var name = Root().Match(Definition ?? "").Groups[2].Value;
        return name.Length == 0
            ? null
            : Lookup(line => line[1] == name || line[2].Contains($"CS[\"{name}\"", StringComparison.Ordinal));
    }

    private static CoordinateSystem Classify(string text, string? code)
    {
        var root = Root().Match(text);
        var name = Wording.Quote(root.Groups[2].Value);
        var kind = root.Groups[1].Value.ToUpperInvariant() switch
        {
            "" => CoordinateKind.Unknown,
            ['G', ..] => CoordinateKind.Geographic,
            _ => CoordinateKind.Planar,
        };
        return new CoordinateSystem(kind, code is null ? name : $"{code} {name}", Horizontal(text, root.Index));
    }

    // A compound system wraps the horizontal one together with heights.
    private static string Horizontal(string text, int start)
    {
        var depth = 0;
        for (var end = start; end < text.Length; end++)
        {
            depth += text[end] switch
            {
                '[' => 1,
                ']' => -1,
                _ => 0,
            };
            if (depth == 0 && text[end] == ']')
            {
                return text[start..(end + 1)];
            }
        }

        return text[start..];
    }

    private static string? Lookup(Func<string[], bool> matches) =>
        EmbeddedTable.Lines(Catalogue).Select(line => line.Split('\t')).FirstOrDefault(matches)?[2];

    [GeneratedRegex("CRS:?(84|83|27)h?$|[:/]4326$|^WGS ?84$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Crs84();

    // In a compound name the horizontal system comes first. A version number has dots, and is passed over.
    [GeneratedRegex("(?:^|[:/])([0-9]{4,6})(?:$|[,+])")]
    private static partial Regex Code();

    [GeneratedRegex(
        """\b(PROJCS|PROJCRS|PROJECTEDCRS|LOCAL_CS|ENGCRS|GEOGCS|GEOGCRS|GEODCRS|GEOGRAPHICCRS)\s*\[\s*"([^"]*)["]""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Root();

    [GeneratedRegex("""(?:AUTHORITY|ID)\s*\[\s*"(?:EPSG|ESRI)"\s*,\s*"?([0-9]+)"?\s*\]\s*\]\s*$""")]
    private static partial Regex OwnCode();
}
