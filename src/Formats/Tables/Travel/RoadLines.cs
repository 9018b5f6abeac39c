using Cohilp.Common;
using Cohilp.Core.Problem;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Roads.Networks;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>Makes a network of a layer of lines. Lines meet where they share a vertex, so a bridge is no junction.</summary>
internal sealed class RoadLines
{
    public const double FastestSpeed = 1000;

    private const double KmInMile = 1.609344;

    // Vertices within about 10 cm are one.
    private const double UnitsPerDegree = 1e6;

    // The least km/h of each rank of road but the last.
    private static readonly double[] RankSpeeds = [90, 75, 60, 50, 40];

    private readonly Table _table;
    private readonly Func<Point, Point> _toDegrees;
    private readonly Dictionary<(long, long), int> _numbers = [];
    private readonly List<Point> _nodes = [];
    private readonly List<Segment> _segments = [];

    private RoadLines(Table table)
    {
        _table = table;
        var stated = table.Set.Settings["roads.crs"]
            ?? (table.System is { Kind: not CoordinateKind.Unknown } ? null : table.Set.Settings["crs"]);
        var system = stated is null
            ? table.System ?? CoordinateSystem.Degrees
            : CoordinateSystem.FromName(stated.Value);
        _toDegrees = Unprojection.Of(system)
            ?? throw table.Fault(
                null,
                null,
                $"its coordinates, {system.Name}, cannot be turned into degrees. Name the system with --set roads.crs=EPSG:CODE"
            );
    }

    public static bool HasTimes(Table table) => table["speed"].Exists || table["mph"].Exists || table["minutes"].Exists;

    public static RoadNetwork Read(Table table)
    {
        if (!HasTimes(table))
        {
            throw table.Missing("no column \"speed\" in km/h, \"mph\" or \"minutes\"", "speed");
        }

        var lines = new RoadLines(table);
        table.Rows.ForEach(lines.Add);
        return new RoadNetwork([.. lines._nodes], [.. lines._segments]);
    }

    private void Add(GridRow row)
    {
        var shape = _table.System is null
            ? CoordinateText.ReadShape(_table.Require("location").Text(row))
            : row.Geometry;
        if (shape is not { IsEmpty: false, Dimension: Dimension.Curve })
        {
            throw _table.Fault(row, null, "it is no line");
        }

        (int From, int To)[] pieces = [.. Extracter.GetLines(shape).SelectMany(line => Pieces(row, line))];
        double Length((int From, int To) piece) => ClosePairs.Kilometres(_nodes[piece.From], _nodes[piece.To]);
        var speed = SpeedOf(row, pieces.Sum(Length));
        var directions = Directions(row);
        if (speed == 0)
        {
            _table.Set.Account.Warn($"{_table.Place(row, null)}: its speed is 0, so the road is closed.");
        }
        else if (directions != Uses.None)
        {
            var rank = (byte)RankSpeeds.Count(least => speed < least);
            _segments.AddRange(
                pieces.Select(piece => new Segment(
                    piece.From,
                    piece.To,
                    Ticks.Of(60 * Length(piece) / speed),
                    directions | Uses.Joining,
                    rank
                ))
            );
        }
    }

    private IEnumerable<(int From, int To)> Pieces(GridRow row, Geometry line)
    {
        var nodes = Array.ConvertAll(line.Coordinates, vertex =>
            NumberOf(row, _toDegrees(new Point(vertex.X, vertex.Y)))
        );
        return nodes.Zip(nodes.Skip(1));
    }

    private int NumberOf(GridRow row, Point place)
    {
        if (!(Math.Abs(place.X) <= 180 && Math.Abs(place.Y) <= 90))
        {
            throw _table.Fault(row, null, "it is not in degrees. Name its system with --set roads.crs=EPSG:CODE");
        }

        var key = ((long)Math.Round(place.X * UnitsPerDegree), (long)Math.Round(place.Y * UnitsPerDegree));
        if (_numbers.TryAdd(key, _nodes.Count))
        {
            _nodes.Add(place);
        }

        return _numbers[key];
    }

    // Minutes are for the whole line, and come before any speed.
    private double SpeedOf(GridRow row, double km)
    {
        if (_table["minutes"].OptionalNumber(row) is { } minutes)
        {
            return minutes < 0 ? throw _table["minutes"].Fault(row, "it is negative")
                : minutes == 0 || km == 0 ? double.PositiveInfinity
                : 60 * km / minutes;
        }

        var speed = _table["mph"].OptionalNumber(row) * KmInMile ?? _table["speed"].OptionalNumber(row);
        return speed switch
        {
            null => throw _table.Fault(
                row,
                null,
                "it has no speed and no minutes; --set roads.default.speed=VALUE fills in blanks"
            ),
            >= 0 and <= FastestSpeed => speed.Value,
            _ => throw _table.Fault(
                row,
                null,
                Invariant($"a speed lies between 0 and {FastestSpeed} km/h, but this is {speed}")
            ),
        };
    }

    private Uses Directions(GridRow row)
    {
        var field = _table["direction"];
        var text = NumberText.WithoutZeroDecimals(field.OptionalText(row) ?? "").ToUpperInvariant();
        return text switch
        {
            "" or "BOTH" or "B" or "NO" or "FALSE" or "0" or "NULL" => Uses.Forward | Uses.Backward,
            "FORWARD" or "FT" or "F" or "YES" or "TRUE" or "1" => Uses.Forward,
            "BACKWARD" or "TF" or "T" or "-1" => Uses.Backward,
            "CLOSED" => Uses.None,

            // Among these is N, which is "closed" to ArcGIS and "no" to others.
            _ => throw field.Fault(
                row,
                $"{Wording.Quote(text)} is not both, forward, backward or closed. "
                    + "Say what each value means, as in --set 'roads.lookup.direction=N: closed; Y: forward'"
            ),
        };
    }
}
