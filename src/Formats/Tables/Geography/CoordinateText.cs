using System.Text.RegularExpressions;
using Cohilp.Model.Support;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Cohilp.Formats.Tables.Geography;

/// <summary>An angle in degrees, with the hemisphere that its text named, if any.</summary>
internal readonly record struct Angle(double Degrees, char? Hemisphere)
{
    public bool IsLatitude => Hemisphere is 'N' or 'S';

    public bool IsLongitude => Hemisphere is 'E' or 'W';
}

/// <summary>Coordinates as people write them in cells.</summary>
internal static partial class CoordinateText
{
    /// <summary>Such as 9°06'43.2"E, N 48 42.72 or -9:06:43; null for anything else.</summary>
    public static Angle? ReadAngle(string text)
    {
        var match = AngleForm().Match(text.Replace('\u2212', '-'));
        if (!match.Success)
        {
            return null;
        }

        double[] parts =
        [
            .. match
                .Groups["part"]
                .Captures.Select(part => double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture)),
        ];
        var letters = match.Groups["hemisphere"].Captures;
        var isNegative = match.Groups["minus"].Success;
        var isSound =
            parts.Skip(1).All(part => part < 60) && parts.SkipLast(1).All(double.IsInteger) && letters.Count <= 1;
        char? hemisphere = letters.Count == 1 ? char.ToUpperInvariant(letters[0].Value[0]) : null;
        if (!isSound || (isNegative && hemisphere is 'N' or 'E'))
        {
            return null;
        }

        var size = parts.Select((part, place) => part / Math.Pow(60, place)).Sum();
        return new Angle(isNegative || hemisphere is 'S' or 'W' ? -size : size, hemisphere);
    }

    /// <summary>Two angles in one cell, in the order written; null for anything else.</summary>
    public static (Angle First, Angle Second)? ReadPair(string text)
    {
        var inner = text.Trim().TrimStart('c').Trim('(', ')', '[', ']', ' ');

        // The surest separator first: a bare comma may be a decimal mark, and a space may be inside an angle.
        foreach (
            var parts in new[]
            {
                inner.Split(';'),
                inner.Split(", "),
                inner.Split(','),
                BetweenHemispheres().Split(inner),
                inner.Split(' ', StringSplitOptions.RemoveEmptyEntries),
            }
        )
        {
            if (parts is [var left, var right] && ReadAngle(left) is { } first && ReadAngle(right) is { } second)
            {
                return (first, second);
            }
        }

        return null;
    }

    /// <summary>
    /// Well-known text, with the code that PostGIS puts before it as the shape's SRID; null for anything else.
    /// </summary>
    public static Geometry? ReadShape(string text)
    {
        try
        {
            text = CurveText.Straightened(text);

            // Collections nest, and the reader follows them to any depth.
            var isPlain = ShapeForm().IsMatch(text) && ShapeNesting().Count(text) < 50;
            return isPlain ? new WKTReader().Read(text) : null;
        }
        catch (Exception error) when (!Memory.IsExhausted(error))
        {
            return null;
        }
    }

    [GeneratedRegex(
        """
            ^\s*(?<hemisphere>[NSEWnsew])?\s*((?<minus>-)|\+)?
            (?<part>[0-9]{1,3}([.,][0-9]+)?)
            ((\s*[°º˚d:]\s*|\s+)(?<part>[0-9]{1,2}([.,][0-9]+)?)
              ((\s*['’′´:]\s*|\s+)(?<part>[0-9]{1,2}([.,][0-9]+)?))?
            )?
            \s*[°º˚'’′´"”″]{0,2}\s*(?<hemisphere>[NSEWnsew])?\s*$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex AngleForm();

    [GeneratedRegex(@"(?<=[^A-Z][NSEW])\s+(?=[0-9])|(?<=^[NSEW].*[^A-Z\s])\s+(?=[NSEW])")]
    private static partial Regex BetweenHemispheres();

    [GeneratedRegex(
        @"^\s*(SRID=[0-9]+;)?\s*((MULTI)?(POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ShapeForm();

    [GeneratedRegex("COLLECTION", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ShapeNesting();
}
