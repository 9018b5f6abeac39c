using System.Buffers.Binary;
using System.IO.Compression;
using OsmSharp.IO.PBF;
using ProtoBuf;

namespace Cohilp.Roads.Reading;

/// <summary>Checks that a PBF file is whole. OsmSharp takes a cut for the end, and looks at no checksum.</summary>
internal static class PbfFrames
{
    // The format's own limits.
    private const int LongestHeader = 64 << 10;
    private const int LongestBlob = 32 << 20;

    /// <exception cref="InvalidDataException">It is cut short or damaged.</exception>
    public static void Check(Stream stream, Action report)
    {
        var prefix = new byte[sizeof(int)];
        var unpacked = new byte[LongestBlob + 1];
        while (stream.ReadAtLeast(prefix, prefix.Length, throwOnEndOfStream: false) is > 0 and var read)
        {
            report();
            var length = read == prefix.Length ? BinaryPrimitives.ReadInt32BigEndian(prefix) : throw Cut();
            var header = Serializer.Deserialize<BlobHeader>(Next(stream, length, LongestHeader));
            var blob = Serializer.Deserialize<Blob>(Next(stream, header.datasize, LongestBlob));
            if (blob.zlib_data is { } packed)
            {
                using var content = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
                if (content.ReadAtLeast(unpacked, unpacked.Length, throwOnEndOfStream: false) != blob.raw_size)
                {
                    throw new InvalidDataException("a block is damaged");
                }
            }
            else if (blob.raw is null)
            {
                throw new InvalidDataException("its blocks are not packed with zlib");
            }
        }
    }

    private static InvalidDataException Cut() => new("it is cut short; download it again");

    private static MemoryStream Next(Stream stream, int length, int longest)
    {
        var bytes =
            length > 0 && length <= longest
                ? new byte[length]
                : throw new InvalidDataException("it is damaged, or of another kind");
        return stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false) == length
            ? new MemoryStream(bytes)
            : throw Cut();
    }
}
