using System.IO.Compression;

namespace Cohilp.Checker.Reading;

/// <summary>Unpacks a certificate, and reads its whole numbers and its real ones. It trusts none of them.</summary>
internal sealed class CertificateReader : IDisposable
{
    public const long MostBytes = 4L << 30;

    // Version 2 only adds kinds of step.
    private const int Version = 2;

    // A real certificate shrinks to about a third. These stop a small file that would unpack for ever.
    private const long MostUnpackedPerByte = 100;
    private const long AlwaysUnpacked = 16 << 20;

    // Products of a few such numbers and the instance's own cannot overflow.
    private const double LargestNumber = 1e100;

    private readonly Stream _file;
    private readonly BrotliStream _body;
    private readonly byte[] _buffer = new byte[1 << 16];
    private long _unpacked;
    private int _position;
    private int _count;

    /// <param name="file">It must be able to seek.</param>
    public CertificateReader(Stream file)
    {
        _file = file;
        if (file.Length > MostBytes)
        {
            throw new InputException(Invariant($"it is past the limit of {MostBytes >> 30} GB for a certificate"));
        }

        if (!HasAt(0, Mark))
        {
            throw new InputException("it is not a Cohilp certificate");
        }

        if (file.ReadByte() is (0 or > Version) and var version)
        {
            throw new InputException(
                $"it is a certificate of version {version}, but this program reads versions 1 to {Version}"
            );
        }

        if (file.Length <= 2 * Mark.Length || !HasAt(file.Length - Mark.Length, Mark))
        {
            throw new InputException("it is cut short");
        }

        file.Position = Mark.Length + 1;
        _body = new BrotliStream(file, CompressionMode.Decompress, leaveOpen: true);
    }

    // A file begins with this and its version, and ends with this.
    private static ReadOnlySpan<byte> Mark => "cohilp-certificate\n"u8;

    /// <summary>Seven bits to a byte, the lowest first. A byte's high bit says that another follows.</summary>
    public long Whole()
    {
        var value = 0L;
        for (var shift = 0; shift < 63; shift += 7)
        {
            var next = NextByte();
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new InputException("it has a whole number that is too long");
    }

    /// <summary>A whole number below a limit that the instance sets.</summary>
    public int Below(long limit, string what) =>
        Whole() is var value && value < limit
            ? (int)value
            : throw new InputException(Invariant($"it has {value} as {what}, which does not fit this instance"));

    /// <summary>A list of such numbers, no longer than the limit, after its length.</summary>
    public int[] List(int limit, string what) =>
        [.. Enumerable.Range(0, Below(limit + 1L, "the length of a list")).Select(_ => Below(limit, what))];

    /// <summary>A whole number times a power of two, so that a number of few digits takes few bytes.</summary>
    public double Number()
    {
        var digits = Signed();
        var value = digits == 0 ? 0 : Math.ScaleB(digits, (int)Math.Clamp(Signed(), -2000, 2000));
        return Math.Abs(value) <= LargestNumber ? value : throw new InputException("it has a number beyond 1e100");
    }

    public double NotNegative() =>
        Number() is >= 0 and var value ? value : throw new InputException("it has a negative number where none may be");

    public double[] NotNegatives(int count) => [.. Enumerable.Range(0, count).Select(_ => NotNegative())];

    public void ExpectEnd()
    {
        if (_position < _count || Refill())
        {
            throw new InputException("it goes on after its end");
        }
    }

    public void Dispose() => _body.Dispose();

    // 0, -1, 1, -2 and so on.
    private long Signed() => Whole() is var code && code % 2 == 0 ? code / 2 : -(code / 2) - 1;

    private byte NextByte() =>
        _position < _count || Refill()
            ? _buffer[_position++]
            : throw new InputException("it ends in the middle of a step");

    private bool Refill()
    {
        try
        {
            _count = _body.Read(_buffer);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException)
        {
            throw new InputException("it is damaged, and cannot be unpacked");
        }

        _position = 0;
        _unpacked += _count;
        return _unpacked <= AlwaysUnpacked + MostUnpackedPerByte * _file.Position
            ? _count > 0
            : throw new InputException($"it unpacks to more than {MostUnpackedPerByte} times its size");
    }

    private bool HasAt(long position, ReadOnlySpan<byte> expected)
    {
        Span<byte> found = stackalloc byte[expected.Length];
        _file.Position = position;
        return _file.ReadAtLeast(found, found.Length, throwOnEndOfStream: false) == found.Length
            && found.SequenceEqual(expected);
    }
}
