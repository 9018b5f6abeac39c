using System.Text.RegularExpressions;

namespace Cohilp.Formats.Tables.Geography;

/// <summary>
/// ArcGIS and PostGIS export plain shapes under the names of curved ones, such as MULTISURFACE. Unless they hold an arc,
/// they are polygons and lines.
/// </summary>
internal static partial class CurveText
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>Other well-known text comes back as it is.</summary>
    public static string Straightened(string text)
    {
        if (Outermost().Match(text) is not { Success: true } head)
        {
            return text;
        }

        var plainName = head.Groups["name"].Value.ToUpperInvariant() switch
        {
            "MULTISURFACE" => "MULTIPOLYGON",
            "CURVEPOLYGON" => "POLYGON",
            _ => "MULTILINESTRING",
        };
        var joined = Compound()
            .Replace(text[head.Length..], curve =>
                $"({curve.Groups["parts"].Value.Replace("(", "", StringComparison.Ordinal).Replace(")", "", StringComparison.Ordinal)})"
            );
        return head.Groups["system"].Value + plainName + InnerName().Replace(joined, "");
    }

    [GeneratedRegex(
        @"^\s*(?<system>SRID=[0-9]+;)?\s*(?<name>MULTISURFACE|CURVEPOLYGON|MULTICURVE|COMPOUNDCURVE)",
        Options
    )]
    private static partial Regex Outermost();

    [GeneratedRegex(@"COMPOUNDCURVE[ ZM]*\((?<parts>(\s*\([^()]*\)\s*,?)+)\)", Options)]
    private static partial Regex Compound();

    [GeneratedRegex("(CURVEPOLYGON|POLYGON|LINESTRING)[ ZM]*", Options)]
    private static partial Regex InnerName();
}
