using System.Text.RegularExpressions;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Roads.Reading;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>How each line of a layer can be travelled, by its columns.</summary>
internal sealed partial class LineKinds
{
    public const double FastestSpeed = 1000;

    // A line of no kind, or of one that OpenStreetMap does not have, is an ordinary road.
    private const string Ordinary = "road";

    // The least km/h of each rank of road but the last.
    private static readonly double[] RankSpeeds = [90, 75, 60, 50, 40];

    private static readonly string[] OtherWays =
    [
        "bridleway",
        "busway",
        "construction",
        "proposed",
        "raceway",
        "corridor",
        "platform",
    ];

    private readonly Table _table;
    private readonly TravelProfile _profile;
    private readonly LineDirections _directions;
    private readonly Dictionary<string, Field?> _tags = [];

    // The column that says whether a speed is in km/h or in mph.
    private readonly Field? _unit;
    private bool _hasAskedAboutZero;

    public LineKinds(Table table, TravelProfile profile)
    {
        _table = table;
        _profile = profile;
        _directions = new LineDirections(table);
        bool HoldsUnits(int column) =>
            table.Rows.Exists(row => !row[column].IsBlank)
            && table.Rows.TrueForAll(row => row[column].IsBlank || KmIn(row[column].Text) is not null);
        _unit = table.Matches(_ => true).Where(HoldsUnits).ToArray() is [var only]
            ? table.Consult(table.Headers[only].Text)
            : null;
    }

    public static bool HaveSpeeds(Table table) =>
        table["speed"].Exists || table["mph"].Exists || table["minutes"].Exists || table["highway"].Exists;

    /// <summary>Null for a line that cannot be travelled.</summary>
    /// <param name="row">The line.</param>
    /// <param name="km">Its length.</param>
    public RoadKind? Of(GridRow row, double km)
    {
        var highway = Highway(row);
        var oneway = _directions.OnewayOf(row);
        string? Tag(string key) =>
            key switch
            {
                "highway" => highway ?? Ordinary,
                "route" => highway,
                "oneway" => oneway,
                _ => ColumnAsTag(key, row),
            };
        if (oneway == LineDirections.Closed || _profile.KindOf(Tag) is not { } kind)
        {
            return null;
        }

        if (OwnSpeed(row, km) is not { } speed)
        {
            return highway is not null || _profile.Mode != TravelMode.Car
                ? kind
                : throw _table.Fault(
                    row,
                    null,
                    "it has no speed and no minutes; --set roads.default.speed=VALUE fills in blanks"
                );
        }

        if (speed == 0)
        {
            AskAboutZero(row);
            return null;
        }

        // A layer's speeds are a car's, unless they are slower than the mode.
        var isOwnPower = _profile.Mode != TravelMode.Car && highway != TravelProfile.Ferry;
        var pace = isOwnPower ? Math.Min(speed, Math.Max(kind.Forward, kind.Backward)) : speed;
        return kind.At(pace) with
        {
            Minutes = null,
            Rank = highway is null ? (byte)RankSpeeds.Count(least => speed < least) : kind.Rank,
        };
    }

    private static double? KmIn(string unit) =>
        Spelling.Key(unit) switch
        {
            "mph" or "mi/h" => TravelProfile.KmInMile,
            "km/h" or "kmh" or "kph" or "kmph" => 1,
            _ => null,
        };

    [GeneratedRegex(@"^(?<number>[0-9]+(\.[0-9]+)?) ?(?<unit>[A-Za-z/]+)$", RegexOptions.ExplicitCapture)]
    private static partial Regex WithUnit();

    // Geofabrik's shapefiles give a track its grade.
    private string? Highway(GridRow row)
    {
        var kind = _table["highway"].OptionalText(row)?.ToLowerInvariant().Replace(' ', '_').Split("_grade")[0];
        return kind is not null && (TravelProfile.Highways.Contains(kind) || OtherWays.Contains(kind)) ? kind : null;
    }

    private string? ColumnAsTag(string key, GridRow row)
    {
        if (!_tags.TryGetValue(key, out var field))
        {
            _tags[key] = field = _table.Consult(key);
        }

        var text = field?.OptionalText(row)?.ToLowerInvariant();
        return text is null || MissingValues.Is(text) ? null
            : YesOrNo.Of(text) == false ? "no"
            : text;
    }

    // In km/h. Minutes are for the whole line, and come before any speed.
    private double? OwnSpeed(GridRow row, double km)
    {
        if (_table["minutes"].OptionalNumber(row) is { } minutes)
        {
            return minutes < 0 ? throw _table["minutes"].Fault(row, "it is negative")
                : minutes == 0 || km == 0 ? double.PositiveInfinity
                : 60 * km / minutes;
        }

        var speed = Speed(_table["mph"], row, TravelProfile.KmInMile) ?? Speed(_table["speed"], row, 1);
        return speed is null or (>= 0 and <= FastestSpeed)
            ? speed
            : throw _table.Fault(
                row,
                null,
                Invariant($"a speed lies between 0 and {FastestSpeed} km/h, but this is {speed}")
            );
    }

    // A unit in the cell comes first, then one in a column of units, and then the header's.
    private double? Speed(Field field, GridRow row, double kmInUnitOfHeader)
    {
        if (
            WithUnit().Match(field.OptionalText(row) ?? "") is { Success: true } parts
            && KmIn(parts.Groups["unit"].Value) is { } own
        )
        {
            return own * double.Parse(parts.Groups["number"].Value, CultureInfo.InvariantCulture);
        }

        return field.OptionalNumber(row) * (KmIn(_unit?.OptionalText(row) ?? "") ?? kmInUnitOfHeader);
    }

    private void AskAboutZero(GridRow row)
    {
        if (!_table.Codes.AreStated && !_hasAskedAboutZero)
        {
            _hasAskedAboutZero = true;
            _table.Set.Account.Ask(
                $"{_table.Place(row, null)}: its speed is 0, which many layers write where they know none.",
                new Remedy("such roads have the default speed, or that of their kind", "roads.missing", "0"),
                new Remedy("they are closed", "roads.missing", "none")
            );
        }
    }
}
