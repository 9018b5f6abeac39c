using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Cohilp.Formats.Files;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>
/// Finds the cells of an .xlsx workbook that ExcelDataReader would misread. It gives errors and formulas without a stored
/// value as blank, and a blank cost would quietly become the level's own. It also rounds an id of over 15 digits.
/// </summary>
internal sealed class XlsxUnreadCells
{
    private const long MostUnpackedBytes = 256 << 20;
    private const int MostExactDigits = 15;
    private const int Letters = 26;

    private readonly Dictionary<string, ZipArchiveEntry> _sheets;

    // Programs that cannot calculate set this, and store 0 for each formula.
    private readonly bool _asksForRecalculation;

    public XlsxUnreadCells(string label, byte[] bytes)
    {
        var parts = new ZipArchive(new MemoryStream(bytes)).Entries.ToList();

        // An entry's stream ends at its declared length, so a lie gains nothing.
        if (parts.Sum(part => (double)part.Length) > MostUnpackedBytes)
        {
            throw new InputException(
                $"{label}: unpacked, the workbook is larger than the limit of {MostUnpackedBytes >> 20} MB. "
                    + "Save its sheets as a folder of CSV files"
            );
        }

        parts.ForEach(StoredFile.CheckEntry);
        ZipArchiveEntry Part(string path) =>
            parts.Find(part => part.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidDataException($"its part {path} is missing");
        ILookup<string, XElement> Elements(string path) =>
            XDocument.Load(Part(path).Open()).Descendants().ToLookup(element => element.Name.LocalName);

        var workbook = Elements("xl/workbook.xml");
        var targets = Elements("xl/_rels/workbook.xml.rels")["Relationship"]
            .ToDictionary(relation => Attribute(relation, "Id"), relation => Attribute(relation, "Target"));
        _sheets = workbook["sheet"]
            .ToDictionary(
                sheet => Attribute(sheet, "name"),
                sheet => Part(Path.Combine("/xl/", targets[Attribute(sheet, "id")])[1..])
            );
        _asksForRecalculation = workbook["calcPr"]
            .Any(settings => Attribute(settings, "fullCalcOnLoad") is "1" or "true");
    }

    /// <summary>Those of one sheet, by row from 1 and column from 0.</summary>
    public Dictionary<(int Row, int Column), Cell> In(string sheet)
    {
        var cells = new Dictionary<(int Row, int Column), Cell>();
        using var reader = XmlReader.Create(_sheets[sheet].Open());
        var place = (Row: 0, Column: 0);
        while (!reader.EOF)
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                place.Column = reader.GetAttribute("r") is { } address ? ColumnOf(address) : place.Column + 1;
                if (Unread((XElement)XNode.ReadFrom(reader)) is { } cell)
                {
                    cells[place] = cell;
                }

                continue;
            }

            if (reader is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                place = (reader.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) : place.Row + 1, -1);
            }

            reader.Read();
        }

        return cells;
    }

    private static string Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private static int ColumnOf(string address) =>
        address
            .ToUpperInvariant()
            .TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (column, letter) => Letters * column + letter - 'A' + 1) - 1;

    private Cell? Unread(XElement cell)
    {
        var type = (string?)cell.Attribute("t") ?? "n";
        var value = (string?)(cell.Element(cell.Name.Namespace + "v") ?? cell.Element(cell.Name.Namespace + "is"));
        if (cell.Element(cell.Name.Namespace + "f") is { } formula && !IsStored(value, type))
        {
            return new Cell($"={formula.Value}")
            {
                Fault =
                    $"the formula {Wording.Quote($"={formula.Value}")} has no stored value. Open the workbook in a spreadsheet and save it",
            };
        }

        return (type, value) switch
        {
            ("e", { } error) => new Cell(error),
            ("n", { Length: > MostExactDigits } digits) when digits.All(char.IsAsciiDigit) => Cell.OfDigits(digits),
            _ => null,
        };
    }

    // Only a formula that gives text can have stored an empty value.
    private bool IsStored(string? value, string type) =>
        value switch
        {
            null => false,
            "" => type == "str" && !_asksForRecalculation,
            "0" => !_asksForRecalculation,
            _ => true,
        };
}
