using ProtoBuf;

namespace Cohilp.Formats.Roads.Reading;

/// <summary>
/// Those fields of the PBF format that roads need: https://wiki.openstreetmap.org/wiki/PBF_Format. The lists of ids and
/// coordinates hold the differences from one entry to the next.
/// </summary>
internal static class PbfMessages
{
    [ProtoContract]
    public sealed class BlobHeader
    {
        [ProtoMember(1)]
        public string Type { get; set; } = "";

        [ProtoMember(3)]
        public int Size { get; set; }
    }

    [ProtoContract]
    public sealed class Blob
    {
        [ProtoMember(1)]
        public byte[]? Raw { get; set; }

        [ProtoMember(2)]
        public int RawSize { get; set; }

        [ProtoMember(3)]
        public byte[]? Zlib { get; set; }
    }

    [ProtoContract]
    public sealed class HeaderBlock
    {
        [ProtoMember(4)]
        public string[] RequiredFeatures { get; set; } = [];
    }

    [ProtoContract]
    public sealed class Block
    {
        [ProtoMember(1, IsRequired = true)]
        public StringTable Strings { get; set; } = new();

        [ProtoMember(2)]
        public Group[] Groups { get; set; } = [];

        /// <summary>In billionths of a degree, as the offsets are.</summary>
        [ProtoMember(17, IsRequired = true)]
        public int Granularity { get; set; } = 100;

        [ProtoMember(19)]
        public long NorthOffset { get; set; }

        [ProtoMember(20)]
        public long EastOffset { get; set; }
    }

    [ProtoContract]
    public sealed class StringTable
    {
        [ProtoMember(1)]
        public string[] Texts { get; set; } = [];
    }

    [ProtoContract]
    public sealed class Group
    {
        [ProtoMember(1)]
        public Node[] Nodes { get; set; } = [];

        [ProtoMember(2, IsRequired = true)]
        public DenseNodes Dense { get; set; } = new();

        [ProtoMember(3)]
        public Way[] Ways { get; set; } = [];
    }

    [ProtoContract]
    public sealed class Node
    {
        [ProtoMember(1, DataFormat = DataFormat.ZigZag)]
        public long Id { get; set; }

        [ProtoMember(2, IsPacked = true)]
        public int[] Keys { get; set; } = [];

        [ProtoMember(3, IsPacked = true)]
        public int[] Values { get; set; } = [];

        [ProtoMember(8, DataFormat = DataFormat.ZigZag)]
        public long North { get; set; }

        [ProtoMember(9, DataFormat = DataFormat.ZigZag)]
        public long East { get; set; }
    }

    [ProtoContract]
    public sealed class DenseNodes
    {
        [ProtoMember(1, DataFormat = DataFormat.ZigZag, IsPacked = true)]
        public long[] Ids { get; set; } = [];

        [ProtoMember(8, DataFormat = DataFormat.ZigZag, IsPacked = true)]
        public long[] Norths { get; set; } = [];

        [ProtoMember(9, DataFormat = DataFormat.ZigZag, IsPacked = true)]
        public long[] Easts { get; set; } = [];

        /// <summary>Keys and values in turn, with a 0 after each node's. Empty where no node has a tag.</summary>
        [ProtoMember(10, IsPacked = true)]
        public int[] Tags { get; set; } = [];
    }

    [ProtoContract]
    public sealed class Way
    {
        [ProtoMember(2, IsPacked = true)]
        public int[] Keys { get; set; } = [];

        [ProtoMember(3, IsPacked = true)]
        public int[] Values { get; set; } = [];

        [ProtoMember(8, DataFormat = DataFormat.ZigZag, IsPacked = true)]
        public long[] Nodes { get; set; } = [];

        /// <summary>Empty unless the file has the locations on its ways.</summary>
        [ProtoMember(9, DataFormat = DataFormat.ZigZag, IsPacked = true)]
        public long[] Norths { get; set; } = [];

        [ProtoMember(10, DataFormat = DataFormat.ZigZag, IsPacked = true)]
        public long[] Easts { get; set; } = [];
    }
}
