using System.IO.Compression;
using System.IO.Hashing;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Files;

/// <summary>One entry of a zip, which keeps the zip open for as long as it is, and names it if it is damaged.</summary>
internal sealed class ZipEntryStream : Stream
{
    private const string Expected = "a zip file without a password";

    private readonly string _label;
    private readonly ZipArchive _archive;
    private readonly Stream _entry;
    private readonly Crc32 _checksum = new();
    private readonly ZipArchiveEntry _stated;
    private long _left;

    public ZipEntryStream(StoredFile zip, int index)
    {
        _label = zip.Label;
        _archive = FileFaults.Foreign(_label, Expected, () => new ZipArchive(zip.Open()));
        var entry = _archive.Entries[index];
        _stated = entry;
        _left = entry.Length;
        _entry = FileFaults.Foreign(_label, Expected, () =>
            entry.IsEncrypted ? throw new InvalidDataException("it has one") : entry.Open()
        );
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => FileFaults.Foreign(_label, Expected, () =>
        {
            var wanted = (int)Math.Min(count, _left);
            var read = _entry.Read(buffer, offset, wanted);
            _left -= read;
            _checksum.Append(buffer.AsSpan(offset, read));
            if (_left == 0)
            {
                Compare(_checksum, _stated);
            }

            return read == 0 && wanted > 0 ? throw new InvalidDataException("an entry is cut short") : read;
        });

    /// <summary>Checks an entry of which only a part may be read.</summary>
    public static void Check(ZipArchiveEntry entry)
    {
        using var content = entry.Open();
        var checksum = new Crc32();
        checksum.Append(content);
        Compare(checksum, entry);
    }

    // The runtime unpacks a damaged entry without a word.
    private static void Compare(Crc32 found, ZipArchiveEntry entry)
    {
        if (found.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException(
                $"{Wording.Quote(entry.FullName)} in it is damaged, as its checksum shows"
            );
        }
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _entry.Dispose();
            _archive.Dispose();
        }

        base.Dispose(disposing);
    }
}
