using System.IO.Hashing;
using System.Runtime.InteropServices;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Roads.Hierarchies;
using Cohilp.Formats.Roads.Networks;
using Cohilp.Formats.Roads.Trips;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>
/// Keeps prepared roads under a hash of all that they were made from. A file appears whole and is never changed, so two
/// runs may share the folder. One that is damaged or gone is made again.
/// </summary>
/// <param name="setting">The user's folder, or none.</param>
/// <param name="account">Told what happened.</param>
internal sealed class RoadCache(Setting? setting, Account account)
{
    private const string Extension = ".cohilp-roads";
    private const int FilesKept = 10;

    private readonly XxHash128 _key = new();

    /// <summary>The hash of all that it depends on so far.</summary>
    public string Key => Convert.ToHexStringLower(_key.GetCurrentHash());

    private string? Folder =>
        setting is null ? UsualFolder()
        : setting.IsNone ? null
        : setting.IsConfined ? throw setting.Fault("only the command line can name this folder")
        : setting.Value;

    public void DependOn(ReadOnlySpan<byte> bytes) => _key.Append(bytes);

    public void DependOn(StoredFile file)
    {
        using var content = file.Open();
        FileFaults.Guard(file.Label, "read", () => _key.Append(content));
    }

    public PreparedRoads Get(Func<PreparedRoads> prepare)
    {
        if (Folder is not { } folder)
        {
            return prepare();
        }

        // Any change to the code that prepares or stores roads changes these.
        DependOn(typeof(PreparedRoads).Module.ModuleVersionId.ToByteArray());
        DependOn(typeof(RoadCache).Module.ModuleVersionId.ToByteArray());
        var path = Path.Combine(folder, Key + Extension);
        if (TryRead(path) is { } known)
        {
            account.Columns.Add("roads: taken from the cache");
            return known;
        }

        var roads = prepare();
        try
        {
            AtomicFile.Write(path, stream => Write(stream, roads));
            var oldest = new DirectoryInfo(folder)
                .GetFiles($"*{Extension}")
                .OrderByDescending(file => file.LastWriteTimeUtc)
                .Skip(FilesKept);
            oldest.ToList().ForEach(file => file.Delete());
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            account.Warn(
                $"The prepared roads are not kept: {error.Message}. Name another folder with --set roads.cache=FOLDER."
            );
        }

        return roads;
    }

    private static string? UsualFolder()
    {
        static string Of(Environment.SpecialFolder folder) =>
            Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
        var root =
            Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } stated ? stated
            : OperatingSystem.IsLinux() ? Path.Combine(Of(Environment.SpecialFolder.UserProfile), ".cache")
            : Of(Environment.SpecialFolder.LocalApplicationData);
        return Path.IsPathRooted(root) ? Path.Combine(root, "cohilp") : null;
    }

    // Each array is its length, its bytes and their hash.
    private static void Write(Stream stream, PreparedRoads roads)
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        void Put<T>(T[] items)
            where T : unmanaged
        {
            var bytes = MemoryMarshal.AsBytes(items.AsSpan());
            writer.Write(items.Length);
            writer.Write(bytes);
            writer.Write(XxHash3.HashToUInt64(bytes));
        }

        Put(roads.Network.Nodes);
        Put(roads.Network.Segments);
        Put([roads.Network.Gaps]);
        Put(roads.Components);
        Put(roads.Hierarchy.Ranks);
        Put(roads.Hierarchy.Climbing.Starts);
        Put(roads.Hierarchy.Climbing.Arcs);
        Put(roads.Hierarchy.Descending.Starts);
        Put(roads.Hierarchy.Descending.Arcs);
    }

    private static PreparedRoads? TryRead(string path)
    {
        try
        {
            using var reader = new BinaryReader(File.OpenRead(path));
            var network = new RoadNetwork(Take<Point>(reader), Take<Segment>(reader))
            {
                Gaps = Take<int>(reader).Sum(),
            };
            var components = Take<int>(reader);
            var ranks = Take<int>(reader);
            var climbing = new ArcLists(Take<int>(reader), Take<Arc>(reader));
            var descending = new ArcLists(Take<int>(reader), Take<Arc>(reader));
            return new PreparedRoads(network, components, new ContractionHierarchy(ranks, climbing, descending));
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static T[] Take<T>(BinaryReader reader)
        where T : unmanaged
    {
        var count = reader.ReadInt32();
        var fits =
            count >= 0 && (long)count * System.Runtime.CompilerServices.Unsafe.SizeOf<T>() <= reader.BaseStream.Length;
        var items = fits ? new T[count] : throw new InvalidDataException();
        var bytes = MemoryMarshal.AsBytes(items.AsSpan());
        reader.BaseStream.ReadExactly(bytes);
        return reader.ReadUInt64() == XxHash3.HashToUInt64(bytes) ? items : throw new InvalidDataException();
    }
}
