using System.Text;
using Cohilp.Formats.Files;
using Cohilp.Model;
using Cohilp.Model.Support;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>
/// A dBASE table, alone or as a shapefile's attributes. It is read here and not by the shapefile library, which passes
/// long ids through a double and takes no notice of a wrong encoding.
/// </summary>
internal sealed class DbfFile(StoredFile file, StoredFile? codePageFile)
{
    private const int BlockLength = 32;
    private const int NameLength = 11;
    private const byte EndOfFields = 0x0D;
    private const byte Deleted = (byte)'*';

    // The language byte's code pages, as GDAL and ArcGIS write them.
    private static readonly (int CodePage, byte[] Languages)[] Languages =
    [
        (437, [1, 9, 11, 13, 15, 17, 21, 24, 25, 27]),
        (850, [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]),
        (852, [31, 34, 35, 64, 100, 135]),
        (865, [8, 23, 102]),
        (863, [28, 108]),
        (866, [38, 101]),
        (737, [106, 134]),
        (857, [107, 136]),
        (860, [36]),
        (861, [103]),
        (874, [80, 124]),
        (932, [19, 123]),
        (936, [77, 122]),
        (949, [78, 121]),
        (950, [79, 120]),
        (1250, [200]),
        (1251, [201]),
        (1252, [3, 87, 88, 89]),
        (1253, [203]),
        (1254, [202]),
        (1255, [125]),
        (1256, [126]),
        (1257, [204]),
        (10000, [4]),
    ];

    /// <summary>
    /// The header, and then every record. A deleted one has no cells, so that the rest still match their shapes.
    /// </summary>
    public IEnumerable<GridRow> Rows(ReadOptions options)
    {
        file.CheckSize(InputFile.MaxStreamedBytes);
        using var stream = new BufferedStream(file.Open(), 1 << 16);
        var layout = ReadLayout(stream);
        var encoding = ChooseEncoding(layout, options);
        yield return new GridRow(0, [.. layout.Fields.Select(field => new Cell(encoding.GetString(field.Name)))]);

        var record = new byte[layout.RecordLength];
        for (var number = 1; number <= layout.Records; number++)
        {
            stream.ReadExactly(record);
            yield return new GridRow(
                number,
                record[0] == Deleted ? [] : Array.ConvertAll(layout.Fields, field => Read(field, record, encoding))
            );
        }
    }

    private static Cell Read(DbfField field, byte[] record, Encoding encoding)
    {
        var bytes = record.AsSpan(field.Offset, field.Length);
        if (field is { Type: 'I', Length: sizeof(int) })
        {
            return Cell.Of(ReadInt32LittleEndian(bytes));
        }

        var text = encoding.GetString(bytes.TrimEnd("\0 "u8));
        return field.Type switch
        {
            // A row of stars is an empty number.
            'N' or 'F' => text.Trim(' ', '*').Length == 0 ? Cell.Blank : Cell.OfDigits(text.Trim()),
            'L' => new Cell(
                text.ToUpperInvariant() switch
                {
                    "T" or "Y" => "true",
                    "F" or "N" => "false",
                    _ => "",
                }
            ),
            'C' or 'D' or 'V' => new Cell(text),
            _ => new Cell("(binary)")
            {
                Fault = $"a .dbf field of type {Wording.Quote($"{field.Type}")} cannot be read",
            },
        };
    }

    private Layout ReadLayout(Stream stream)
    {
        var head = new byte[BlockLength];
        stream.ReadExactly(head);
        var records = ReadUInt32LittleEndian(head.AsSpan(4));
        var headerLength = ReadUInt16LittleEndian(head.AsSpan(8));
        var recordLength = ReadUInt16LittleEndian(head.AsSpan(10));
        if (
            headerLength < BlockLength
            || recordLength == 0
            || headerLength + (long)records * recordLength > file.Length
        )
        {
            throw Damaged();
        }

        var descriptors = new byte[headerLength - BlockLength];
        stream.ReadExactly(descriptors);
        var fields = new List<DbfField>();
        var offset = 1;
        foreach (
            var descriptor in descriptors
                .Chunk(BlockLength)
                .TakeWhile(block => block.Length == BlockLength && block[0] != EndOfFields)
        )
        {
            byte[] name = [.. descriptor.Take(NameLength).TakeWhile(letter => letter != 0)];
            fields.Add(new DbfField(name, (char)descriptor[NameLength], offset, descriptor[16]));
            offset += descriptor[16];
        }

        return offset <= recordLength
            ? new Layout([.. fields], records, recordLength, Language: head[29])
            : throw Damaged();
    }

    private Encoding ChooseEncoding(Layout layout, ReadOptions options)
    {
        if (options.IsGlance)
        {
            return Encoding.UTF8;
        }

        var named = codePageFile is null ? "" : InputFile.ReadText(codePageFile).Trim();
        var declared =
            named.StartsWith("LDID/", StringComparison.OrdinalIgnoreCase) && byte.TryParse(named[5..], out var language)
                ? OfLanguage(language)
                : TextEncodings.Find(named);
        if (declared is not null && declared.CodePage != Encoding.UTF8.CodePage)
        {
            return declared;
        }

        if (declared is null && named.Length > 0)
        {
            options.Warn($"{codePageFile?.Label}: the encoding {Wording.Quote(named)} is not known, and is ignored.");
        }

        // Many programs write UTF-8 under a stale language byte, so that byte counts only for text that is not UTF-8.
        var codePage = options.CodePage ?? (declared is null ? OfLanguage(layout.Language) : null);
        return TextEncodings.Of(TextBytes(layout), file.Label, codePage, options.Warn);
    }

    private static Encoding? OfLanguage(byte language) =>
        Array.Find(Languages, entry => entry.Languages.Contains(language)).CodePage is > 0 and var page
            ? TextEncodings.Find(Invariant($"{page}"))
            : null;

    // The other fields may be binary, so only the names and the text fields tell the encoding.
    private MemoryStream TextBytes(Layout layout)
    {
        using var stream = new BufferedStream(file.Open(), 1 << 16);
        ReadLayout(stream);
        var text = new MemoryStream();
        Array.ForEach(layout.Fields, field => text.Write(field.Name));
        var record = new byte[layout.RecordLength];
        var textFields = Array.FindAll(layout.Fields, field => field.Type is 'C' or 'V');
        for (var number = 0; number < layout.Records; number++)
        {
            stream.ReadExactly(record);
            Array.ForEach(textFields, field =>
                text.Write(record.AsSpan(field.Offset, field.Length).TrimEnd((byte)' '))
            );
        }

        text.Position = 0;
        return text;
    }

    private InputException Damaged() => new($"{file.Label}: the .dbf is cut short or damaged");

    private sealed record DbfField(byte[] Name, char Type, int Offset, int Length);

    private sealed record Layout(DbfField[] Fields, long Records, int RecordLength, byte Language);
}
