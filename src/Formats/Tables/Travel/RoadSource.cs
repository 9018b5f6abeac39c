using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Roads.Networks;
using Cohilp.Formats.Roads.Reading;
using Cohilp.Formats.Roads.Trips;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>A market's roads: an extract of OpenStreetMap, or a layer of lines.</summary>
public sealed class RoadSource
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

    private enum Gaps
    {
        Keep,
        Bridge,
    }

    internal TravelMode Mode { get; }

    /// <summary>Whether the user has said what to do where the extract lacks nodes in the middle of a way.</summary>
    internal bool AreGapsSettled => _tables.Settings["roads.gaps"] is not null;

    internal string Label => _extract?.Label ?? _lines?.Label ?? "";

    /// <summary>What a map must say of where its roads are from.</summary>
    internal string? Credit => _extract is null ? null : "Roads © OpenStreetMap contributors (ODbL)";

    private bool BridgesGaps => _tables.Settings["roads.gaps"]?.OneOf<Gaps>() == Gaps.Bridge;

    /// <summary>Null for a market without roads.</summary>
    internal static RoadSource? Find(TableSet tables)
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

        if (
            !LineKinds.HaveSpeeds(lines) && tables.Settings["roads.mode"]?.OneOf<TravelMode>() is null or TravelMode.Car
        )
        {
            tables.Account.Ask(
                $"{lines.Label}: it has no column of speeds, minutes or kinds of road. {lines.HeadersFound}. The setting roads.speed names one in km/h.",
                new Remedy("one speed will do for all", "roads.default.speed", "30"),
                new Remedy("distances are to be straight lines", "roads.file", "none")
            );
            return null;
        }

        return new RoadSource(tables, null, lines);
    }

    /// <summary>From the cache, if it has these roads with these settings.</summary>
    /// <param name="bridgesGaps">Whether ways go straight on where nodes are missing; null leaves it to the settings.</param>
    internal PreparedRoads Prepare(bool? bridgesGaps = null)
    {
        var (cache, prepare) = Recipe(bridgesGaps ?? BridgesGaps);
        return cache.Get(prepare);
    }

    /// <summary>A few letters that differ for other roads or other speeds.</summary>
    internal string Fingerprint() => Recipe(BridgesGaps).Cache.Key[..8];

    /// <summary>Writes all that the roads are made from into an empty folder.</summary>
    internal void Save(string folder)
    {
        RoadFiles.WriteSettings(_tables, folder);
        if (_extract is not null)
        {
            RoadFiles.CopyExtract(_extract, folder);
        }
        else if (_lines is not null)
        {
            RoadFiles.WriteLines(_lines, folder);
        }
    }

    // The way to prepare the roads, and a cache that knows all that they depend on.
    private (RoadCache Cache, Func<PreparedRoads> Prepare) Recipe(bool bridgesGaps)
    {
        var cache = new RoadCache(_tables.Settings["roads.cache"], _tables.Account);
        var speeds = OwnSpeeds();
        var profile = new TravelProfile(Mode, speeds);
        var own = speeds.Select(speed => Invariant($"{speed.Key}={speed.Value}"));
        cache.DependOn(Encoding.UTF8.GetBytes($"{Mode} {bridgesGaps} {string.Join(' ', own)}"));
        if (_extract is { } file)
        {
            file.CheckSize(file.Extension == ".osm" ? InputFile.MaxStreamedBytes : MostPbfBytes);
            cache.DependOn(file);
            return (cache, () =>
                Prepared(FileFaults.Foreign(Label, Expected, () => Read(file, new OsmExtract(profile, bridgesGaps))))
            );
        }

        var lines = new RoadLines(
            _lines ?? throw new InvalidOperationException("Roads are an extract or lines."),
            profile
        );
        var (drawn, ends, heights) = (lines.Drawn, lines.Ends, lines.Heights);
        cache.DependOn(MemoryMarshal.AsBytes(drawn.Nodes.AsSpan()));
        cache.DependOn(MemoryMarshal.AsBytes(drawn.Segments.AsSpan()));
        cache.DependOn(MemoryMarshal.AsBytes(ends.AsSpan()));
        cache.DependOn(MemoryMarshal.AsBytes(heights.AsSpan()));
        return (cache, () => Prepared(LooseEnds.Joined(drawn, ends, heights)));
    }

    private PreparedRoads Prepared(RoadNetwork network) =>
        network.Segments.Length > 0
            ? PreparedRoads.Of(network, _tables.Account.Work)
            : throw new InputException(
                $"{Label}: it holds no road for the mode {Spelling.Of(Mode)}; the file may be cut short or filtered"
            );

    // The first bytes tell the format, since a browser may unpack or rename a download.
    private RoadNetwork Read(StoredFile file, OsmExtract extract)
    {
        var head = file.ReadHead(2);
        if (head is [] or [(byte)'B', (byte)'Z'])
        {
            throw new InvalidDataException(
                head is [] ? "it is empty" : "it is packed with bzip2; unpack it, or take the .osm.pbf"
            );
        }

        using var stored = file.Open();
        using var content = head is [0x1F, 0x8B] ? new GZipStream(stored, CompressionMode.Decompress) : stored;
        void Report() =>
            _tables.Account.Work.Report(
                "Reading the roads",
                stored.CanSeek ? (double)stored.Position / stored.Length : 0
            );
        if (head[0] == 0)
        {
            OsmPbf.Read(content, extract, Report);
        }
        else
        {
            OsmXml.Read(content, extract, Report);
        }

        // A checksum is compared only at the very end.
        content.CopyTo(Stream.Null);
        return extract.Build();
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
            if (!speeds.TryAdd(kind, speed.Number(row)) || speeds[kind] is not (>= 0 and <= LineKinds.FastestSpeed))
            {
                throw table.Fault(
                    row,
                    null,
                    Invariant($"each kind of road needs one speed, from 0 to {LineKinds.FastestSpeed} km/h")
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
