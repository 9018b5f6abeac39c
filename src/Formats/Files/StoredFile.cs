using System.IO.Compression;
using System.IO.Hashing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Files;

/// <summary>
/// A file on disk or in a zip. One in a zip is unpacked as it is read, and its name is never used as a path.
/// </summary>
/// <param name="Label">What messages call it.</param>
/// <param name="Name">Its name, without any folder.</param>
/// <param name="Length">Its size, unpacked. An entry's stream ends there, so a zip gains nothing by lying.</param>
/// <param name="OpenStream">Opens it anew.</param>
public sealed record StoredFile(string Label, string Name, long Length, Func<Stream> OpenStream)
{
    private const int MostEntries = 10_000;

    /// <summary>Null in a zip.</summary>
    internal string? DiskPath { get; private init; }

    /// <summary>The file that holds it on disk: itself, or its zip.</summary>
    internal string Origin { get; private init; } = "";

    internal string Stem => Path.GetFileNameWithoutExtension(Name);

    /// <summary>In lower case, with its dot.</summary>
    internal string Extension => Path.GetExtension(Name).ToLowerInvariant();

    public static StoredFile OnDisk(string path) => FileFaults.Guard(path, "read", () =>
        {
            var file = new FileInfo(path);
            var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
            var length = target is { Exists: true } ? target.Length : 0;
            return new StoredFile(path, file.Name, length, () => File.OpenRead(path))
            {
                DiskPath = path,
                Origin = path,
            };
        });

    /// <summary>The files of a zip on disk, in any of its folders.</summary>
    public static StoredFile[] InZip(StoredFile zip)
    {
        zip.CheckSize(InputFile.MaxStreamedBytes);
        return FileFaults.Foreign(zip.Label, "a zip file", () =>
        {
            using var archive = new ZipArchive(zip.Open());
            if (archive.Entries.Count > MostEntries)
            {
                throw new InputException(
                    Invariant($"{zip.Label}: it holds more than the limit of {MostEntries:N0} files")
                );
            }

            var packed = new Lazy<byte[]>(() =>
                FileFaults.Guard(zip.Label, "read", () => File.ReadAllBytes(zip.Origin))
            );
            return archive
                .Entries.Index()
                .Where(entry => entry.Item.Name.Length > 0)
                .Select(entry => Entry(zip, packed, entry.Index, entry.Item))
                .ToArray();
        });
    }

    public Stream Open() => FileFaults.Guard(Label, "read", OpenStream);

    internal byte[] ReadBytes(long limit = InputFile.MaxBytes)
    {
        CheckSize(limit);
        using var stream = Open();
        return FileFaults.Foreign(Label, "a whole file", () => InputFile.ReadBytes(stream, Label, limit));
    }

    /// <summary>Its first bytes, or all if it has fewer.</summary>
    public byte[] ReadHead(int count)
    {
        using var stream = Open();
        var head = new byte[count];
        return head[
            ..FileFaults.Foreign(Label, "a whole file", () =>
                stream.ReadAtLeast(head, count, throwOnEndOfStream: false)
            )
        ];
    }

    internal void CheckSize(long limit)
    {
        if (Length > limit)
        {
            var unpacked = DiskPath is null ? "unpacked, " : "";
            throw new InputException($"{Label}: {unpacked}the file is larger than the limit of {limit >> 20} MB");
        }
    }

    /// <summary>Whether another file has the same folder and stem, as the parts of a shapefile do.</summary>
    internal bool IsBeside(StoredFile other) =>
        Path.ChangeExtension(Label, null)
            .Equals(Path.ChangeExtension(other.Label, null), StringComparison.OrdinalIgnoreCase);

    /// <summary>Refuses a damaged entry, which the runtime would unpack without a word.</summary>
    internal static void CheckEntry(ZipArchiveEntry entry)
    {
        using var content = entry.IsEncrypted ? throw new InvalidDataException("it has a password") : entry.Open();
        var checksum = new Crc32();
        checksum.Append(content);
        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"{Wording.Quote(entry.FullName)} in it is damaged, as its checksum shows");
        }
    }

    private static StoredFile Entry(StoredFile zip, Lazy<byte[]> packed, int index, ZipArchiveEntry entry)
    {
        var isChecked = false;
        Stream Unpack()
        {
            if (entry.Length > InputFile.MaxStreamedBytes)
            {
                throw new InvalidDataException(
                    $"unpacked, it is larger than the limit of {InputFile.MaxStreamedBytes >> 20} MB"
                );
            }

            var stored = new ZipArchive(new MemoryStream(packed.Value)).Entries[index];
            if (!isChecked)
            {
                CheckEntry(stored);
                isChecked = true;
            }

            return stored.Open();
        }

        var inner = Wording.Printable(entry.FullName.Replace('\\', '/'));
        return new StoredFile($"{zip.Label}/{inner}", inner[(inner.LastIndexOf('/') + 1)..], entry.Length, () =>
            FileFaults.Foreign(zip.Label, "a zip file without a password", Unpack)
        )
        {
            Origin = zip.Origin,
        };
    }
}
