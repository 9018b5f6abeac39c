using System.Buffers.Binary;
using System.IO.Compression;
using ProtoBuf;
using static Cohilp.Formats.Roads.Reading.PbfMessages;

namespace Cohilp.Formats.Roads.Reading;

/// <summary>Reads OpenStreetMap's PBF format, block by block.</summary>
internal sealed class OsmPbf
{
    // The format's own limits.
    private const int LongestHeader = 64 << 10;
    private const int LongestBlob = 32 << 20;

    // The coordinate that osmium gives a way's node whose place it does not know.
    private const double UnknownDegrees = 214.7483647;

    private readonly Block _block;
    private readonly OsmExtract _extract;

    private OsmPbf(Block block, OsmExtract extract)
    {
        _block = block;
        _extract = extract;
    }

    /// <exception cref="InvalidDataException">It is cut short or damaged, or holds the map's history.</exception>
    public static void Read(Stream stream, OsmExtract extract, Action report)
    {
        var prefix = new byte[sizeof(int)];
        while (stream.ReadAtLeast(prefix, prefix.Length, throwOnEndOfStream: false) is > 0 and var read)
        {
            report();
            var length = read == prefix.Length ? BinaryPrimitives.ReadInt32BigEndian(prefix) : throw Cut();
            var header = Serializer.Deserialize<BlobHeader>(Next(stream, length, LongestHeader));
            var content = Unpacked(Serializer.Deserialize<Blob>(Next(stream, header.Size, LongestBlob)));
            if (header.Type == "OSMData")
            {
                new OsmPbf(Serializer.Deserialize<Block>(content), extract).ReadBlock();
            }
            else if (header.Type != "OSMHeader")
            {
                throw Damaged();
            }
            else if (Serializer.Deserialize<HeaderBlock>(content).RequiredFeatures.Contains("HistoricalInformation"))
            {
                throw new InvalidDataException("it holds the map's history; take an extract of today's map");
            }
        }
    }

    private static InvalidDataException Cut() => new("it is cut short; download it again");

    private static InvalidDataException Damaged() => new("it is damaged, or of another kind");

    private static ReadOnlySpan<byte> Next(Stream stream, int length, int longest)
    {
        var bytes = length > 0 && length <= longest ? new byte[length] : throw Damaged();
        return stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false) == length ? bytes : throw Cut();
    }

    private static ReadOnlySpan<byte> Unpacked(Blob blob)
    {
        if (blob.Zlib is not { } packed)
        {
            return blob.Raw ?? throw new InvalidDataException("its blocks are not packed with zlib");
        }

        // Asking for a byte more makes the stream reach its end, where it compares its checksum.
        var bytes = blob.RawSize is >= 0 and <= LongestBlob ? new byte[blob.RawSize + 1] : throw Damaged();
        using var content = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        var length = content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length == blob.RawSize ? bytes.AsSpan(0, length) : throw Damaged();
    }

    private static long[] Summed(long[] differences)
    {
        for (var n = 1; n < differences.Length; n++)
        {
            differences[n] += differences[n - 1];
        }

        return differences;
    }

    private void ReadBlock()
    {
        foreach (var group in _block.Groups)
        {
            foreach (var node in group.Nodes)
            {
                _extract.AddNode(node.Id, East(node.East), North(node.North));
                _extract.TagNode(node.Id, TagsOf(node.Keys, node.Values));
            }

            ReadDense(group.Dense);
            Array.ForEach(group.Ways, ReadWay);
        }
    }

    private void ReadDense(DenseNodes nodes)
    {
        var ids = Summed(nodes.Ids);
        var easts = Summed(nodes.Easts);
        var norths = Summed(nodes.Norths);
        var nextTag = 0;
        for (var n = 0; n < ids.Length; n++)
        {
            _extract.AddNode(ids[n], East(easts[n]), North(norths[n]));
            var firstTag = nextTag;
            while (nextTag < nodes.Tags.Length && nodes.Tags[nextTag] != 0)
            {
                nextTag += 2;
            }

            if (nextTag > firstTag)
            {
                int[][] pairs = [.. nodes.Tags[firstTag..nextTag].Chunk(2)];
                var keys = Array.ConvertAll(pairs, pair => pair[0]);
                var values = Array.ConvertAll(pairs, pair => pair[1]);
                _extract.TagNode(ids[n], TagsOf(keys, values));
            }

            nextTag++;
        }
    }

    private void ReadWay(Way way)
    {
        var ids = Summed(way.Nodes);
        if (!_extract.AddWay(ids, TagsOf(way.Keys, way.Values)))
        {
            return;
        }

        foreach (var (id, east, north) in ids.Zip(Summed(way.Easts), Summed(way.Norths)))
        {
            if (East(east) != UnknownDegrees)
            {
                _extract.AddNode(id, East(east), North(north));
            }
        }
    }

    private Tags TagsOf(int[] keys, int[] values)
    {
        var texts = _block.Strings.Texts;
        return key => Array.FindIndex(keys, own => texts[own] == key) is >= 0 and var at ? texts[values[at]] : null;
    }

    private double East(long stored) => (_block.EastOffset + (_block.Granularity * stored)) / 1e9;

    private double North(long stored) => (_block.NorthOffset + (_block.Granularity * stored)) / 1e9;
}
