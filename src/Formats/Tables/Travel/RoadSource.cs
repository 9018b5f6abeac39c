using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Cohilp.Common;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;
using Cohilp.Roads.Networks;
using Cohilp.Roads.Reading;
using Cohilp.Roads.Trips;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>A market's roads: an extract of OpenStreetMap, or a layer of lines.</summary>
internal sealed class RoadSource
{
    private const long MostPbfBytes = 1L << 30;
    private const string Expected = "an OpenStreetMap extract";

    private readonly TableSet _tables;
    private readonly StoredFile? _extract;
    private readonly Table? _lines;

    private RoadSource(TableSet tables, StoredFile? extract, Table? lines)
    {
        _tables = tables;
        _extract = extract;
        _lines = lines;
        Mode = tables.Settings["roads.mode"]?.OneOf<TravelMode>() ?? TravelMode.Car;
    }

    public TravelMode Mode { get; }

    public string Label => _extract?.Label ?? _lines?.Label ?? "";

    /// <summary>What a map must say of where its roads are from.</summary>
    public string? Credit => _extract is null ? null : "Roads © OpenStreetMap contributors (ODbL)";

    /// <summary>Null for a market without roads.</summary>
    public static RoadSource? Find(TableSet tables)
    {
        if (tables.Catalogue.TakeExtract() is { } extract)
        {
            return new RoadSource(tables, extract, null);
        }

        // A market may keep lines under this name just to draw them.
        var isAsked = tables.Settings.Of("roads").Any(setting => setting != tables.Settings["roads.cache"]);
        var isBackground =
            Columns.TableNamed(Path.GetFileNameWithoutExtension(tables.Settings["background.file"]?.Value ?? ""))
            == "roads";
        if ((isBackground && !isAsked) || tables.Optional("roads") is not { } lines)
        {
            return null;
        }

        if (!isAsked && !RoadLines.HasTimes(lines))
        {
            tables.Account.Warn(
                $"{lines.Label}: it has no column of speeds or minutes, so distances are straight lines. "
                    + "To travel on it, add --set roads.speed=HEADER or --set roads.default.speed=VALUE, in km/h."
            );
            return null;
        }

        return new RoadSource(tables, null, lines);
    }

    /// <summary>From the cache, if it has these roads with these settings.</summary>
    public PreparedRoads Prepare()
    {
        var cache = new RoadCache(_tables.Settings["roads.cache"], _tables.Account);
        if (_extract is null)
        {
            var network = _lines is null ? new RoadNetwork([], []) : RoadLines.Read(_lines);
            cache.DependOn(MemoryMarshal.AsBytes(network.Nodes.AsSpan()));
            cache.DependOn(MemoryMarshal.AsBytes(network.Segments.AsSpan()));
            return cache.Get(() => Prepared(network));
        }

        _extract.CheckSize(_extract.Extension == ".osm" ? InputFile.MaxStreamedBytes : MostPbfBytes);
        var speeds = OwnSpeeds();
        cache.DependOn(
            Encoding.UTF8.GetBytes(
                $"{Mode} {string.Join(' ', speeds.Select(speed => Invariant($"{speed.Key}={speed.Value}")))}"
            )
        );
        cache.DependOn(_extract);
        return cache.Get(() =>
            Prepared(FileFaults.Foreign(Label, Expected, () => Read(_extract, new TravelProfile(Mode, speeds))))
        );
    }

    private PreparedRoads Prepared(RoadNetwork network) =>
        network.Segments.Length > 0
            ? PreparedRoads.Of(network, _tables.Account.Work)
            : throw new InputException(
                $"{Label}: it holds no road for the mode {Spelling.Of(Mode)}; the file may be cut short or filtered"
            );

    // The first bytes tell the format, since a browser may unpack or rename a download.
    private RoadNetwork Read(StoredFile file, TravelProfile profile)
    {
        var head = file.ReadHead(2);
        if (head is [] or [(byte)'B', (byte)'Z'])
        {
            throw new InvalidDataException(
                head is [] ? "it is empty" : "it is packed with bzip2; unpack it, or take the .osm.pbf"
            );
        }

        var isPbf = head[0] == 0;
        Action Reporter(Stream stream, string step) =>
            () => _tables.Account.Work.Report(step, stream.CanSeek ? (double)stream.Position / stream.Length : 0);
        if (isPbf)
        {
            using var frames = file.Open();
            PbfFrames.Check(frames, Reporter(frames, "Checking the roads"));
        }

        using var stored = file.Open();
        using var content = head is [0x1F, 0x8B] ? new GZipStream(stored, CompressionMode.Decompress) : stored;
        var network = new OsmReader(profile).Read(content, isPbf, Reporter(stored, "Reading the roads"));

        // A checksum is compared only at the very end.
        content.CopyTo(Stream.Null);
        return network;
    }

    private SortedDictionary<string, double> OwnSpeeds()
    {
        var speeds = new SortedDictionary<string, double>(StringComparer.Ordinal);
        if (_tables.Optional("speeds") is not { } table)
        {
            return speeds;
        }

        var (highway, speed) = (table.Require("highway"), table.Require("speed"));
        foreach (var row in table.Rows)
        {
            var kind = highway.Text(row).ToLowerInvariant().Replace(' ', '_');
            if (!speeds.TryAdd(kind, speed.Number(row)) || speeds[kind] is not (>= 0 and <= RoadLines.FastestSpeed))
            {
                throw table.Fault(
                    row,
                    null,
                    Invariant($"each kind of road needs one speed, from 0 to {RoadLines.FastestSpeed} km/h")
                );
            }

            if (!TravelProfile.Highways.Contains(kind))
            {
                var nearest = Wording.Nearest(kind, TravelProfile.Highways);
                _tables.Account.Warn(
                    $"{table.Place(row, highway.Index)}: {Wording.Quote(kind)} is no usual kind of road; did you mean \"{nearest}\"?"
                );
            }
        }

        return speeds;
    }
}
