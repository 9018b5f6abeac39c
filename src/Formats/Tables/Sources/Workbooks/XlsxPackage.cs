using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Cohilp.Model.Support;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>
/// The parts of an .xlsx or .xlsm workbook, each read only as far as it is needed. The libraries either load every
/// sheet first, or cannot tell a formula without a stored value from a blank cell.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The archive is in memory, and holds nothing to release."
)]
internal sealed class XlsxPackage
{
    public const long MostBytes = 64 << 20;
    public const string Expected = "an .xlsx workbook without a password";

    private const long MostUnpackedBytes = 256 << 20;

    private readonly StoredFile _file;
    private readonly ZipArchive _archive;
    private readonly Dictionary<string, (string Type, string Part)> _related;
    private readonly List<string> _strings = [];
    private readonly Dictionary<string, string> _names = new(StringComparer.OrdinalIgnoreCase);
    private IEnumerator<string>? _unreadStrings;
    private Func<Cell, Cell>[]? _styles;

    private XlsxPackage(StoredFile file)
    {
        _file = file;
        _archive = new ZipArchive(new MemoryStream(file.ReadBytes(MostBytes)));

        // An entry's stream ends at its declared length, so a lie gains nothing.
        if (_archive.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
        {
            throw new InputException(
                $"{file.Label}: unpacked, the workbook is larger than the limit of {MostUnpackedBytes >> 20} MB. "
                    + "Save its sheets as a folder of CSV files"
            );
        }

        _archive.Entries.ToList().ForEach(ZipEntryStream.Check);
        var main = Relations("").Values.FirstOrDefault(part => part.Type == "officeDocument").Part ?? "xl/workbook.xml";
        var workbook = Load(main);
        _related = Relations(main);
        foreach (var sheet in Named(workbook, "sheet"))
        {
            var (type, part) = _related[sheet.Attributes().First(attribute => attribute.Name.LocalName == "id").Value];
            if (type == "worksheet")
            {
                SheetParts[(string?)sheet.Attribute("name") ?? ""] = part;
            }
        }

        string?[] sheets = [.. Named(workbook, "sheet").Select(sheet => (string?)sheet.Attribute("name"))];
        foreach (var name in Named(workbook, "definedName"))
        {
            var scope = (int?)name.Attribute("localSheetId") is { } index ? sheets.ElementAtOrDefault(index) : "";
            _names[$"{scope}!{(string?)name.Attribute("name")}"] = name.Value;
        }

        AsksForRecalculation = Named(workbook, "calcPr")
            .Any(settings => (string?)settings.Attribute("fullCalcOnLoad") is "1" or "true");
        Formulas = new FormulaCalculator(this);
    }

    /// <summary>By sheet's name, in the workbook's order.</summary>
    public OrderedDictionary<string, string> SheetParts { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Programs that cannot calculate set this, and store 0 for each formula.</summary>
    public bool AsksForRecalculation { get; }

    public FormulaCalculator Formulas { get; }

    public static TableSource[] Sources(StoredFile file)
    {
        var package = FileFaults.Foreign(file.Label, Expected, () => new XlsxPackage(file));
        return [.. package.SheetParts.Keys.Select(package.Source)];
    }

    /// <summary>The text of a string item, which may come in runs. The reader is left on the item's end.</summary>
    public static string ReadText(XmlReader item)
    {
        var text = "";
        var depth = item.Depth;
        var isText = false;
        var isPhonetic = false;
        while (
            !(item.Depth == depth && (item.IsEmptyElement || item.NodeType == XmlNodeType.EndElement)) && item.Read()
        )
        {
            if (item.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                var opens = item.NodeType == XmlNodeType.Element && !item.IsEmptyElement;
                isText = opens && item.LocalName == "t";
                if (item.LocalName == "rPh")
                {
                    isPhonetic = opens;
                }
            }
            else if (isText && !isPhonetic)
            {
                text += item.Value;
            }
        }

        // Control characters are stored as _x000D_ and the like.
        return text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text;
    }

    /// <summary>What a name that the user defined stands for. A sheet's own name comes before the workbook's.</summary>
    public string? MeaningOf(string name, string sheet) =>
        _names.GetValueOrDefault($"{sheet}!{name}") ?? _names.GetValueOrDefault($"!{name}");

    public Stream OpenPart(string part) =>
        (Find(part) ?? throw new InvalidDataException($"its part {part} is missing")).Open();

    public XmlReader ReadPart(string part) =>
        XmlReader.Create(OpenPart(part), new XmlReaderSettings { CloseInput = true });

    public string SharedString(int index)
    {
        _unreadStrings ??= ReadStrings().GetEnumerator();
        while (_strings.Count <= index && _unreadStrings.MoveNext())
        {
            _strings.Add(_unreadStrings.Current);
        }

        return _strings[index];
    }

    /// <summary>A number as its style shows it, where that changes what it means.</summary>
    public Cell Styled(Cell number, int style)
    {
        _styles ??= ReadStyles();
        return style >= 0 && style < _styles.Length ? _styles[style](number) : number;
    }

    private static IEnumerable<XElement> Named(XContainer parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    private TableSource Source(string sheet)
    {
        var label = $"{_file.Label}, sheet {Wording.Quote(sheet)}";
        RowCursor Open(ReadOptions options)
        {
            var own = new XlsxSheet(this, sheet);
            return new ListedRows(
                label,
                "a sheet",
                options.Visible(label, own.Rows(options.IsGlance), own.Hidden.Contains)
            );
        }

        return new TableSource(sheet, label, _file, Open);
    }

    private ZipArchiveEntry? Find(string part) =>
        _archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
        );

    private XDocument Load(string part)
    {
        using var reader = ReadPart(part);
        return XDocument.Load(reader);
    }

    // By id, the parts that a part points to.
    private Dictionary<string, (string Type, string Part)> Relations(string part)
    {
        var folder = part[..(part.LastIndexOf('/') + 1)];
        var list = $"{folder}_rels/{part[folder.Length..]}.rels";
        var relations = new Dictionary<string, (string, string)>();
        foreach (var relation in Find(list) is null ? [] : Named(Load(list), "Relationship"))
        {
            var target = (string?)relation.Attribute("Target") ?? "";
            var type = ((string?)relation.Attribute("Type") ?? "").Split('/')[^1];
            relations[(string?)relation.Attribute("Id") ?? ""] = (
                type,
                target.StartsWith('/') ? target[1..] : folder + target
            );
        }

        return relations;
    }

    private string? PartOfType(string type) => _related.Values.FirstOrDefault(part => part.Type == type).Part;

    private IEnumerable<string> ReadStrings()
    {
        using var reader = ReadPart(PartOfType("sharedStrings") ?? "xl/sharedStrings.xml");
        while (reader.Read())
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                yield return ReadText(reader);
            }
        }
    }

    private Func<Cell, Cell>[] ReadStyles()
    {
        if (PartOfType("styles") is not { } part)
        {
            return [];
        }

        var styles = Load(part);
        var formats = Named(styles, "numFmts")
            .Elements()
            .ToLookup(format => (int?)format.Attribute("numFmtId"), format => (string?)format.Attribute("formatCode"));
        return
        [
            .. Named(styles, "cellXfs")
                .Elements()
                .Select(style => (int?)style.Attribute("numFmtId") ?? 0)
                .Select(number =>
                    NumberFormats.ReaderOf(formats[number].FirstOrDefault() ?? NumberFormats.BuiltIn(number))
                ),
        ];
    }
}
