using System.Xml;

namespace Cohilp.Formats.Roads.Reading;

/// <summary>Reads OpenStreetMap's XML, also as the editor JOSM and the Overpass API write it.</summary>
internal sealed class OsmXml
{
    private const int ObjectsBetweenReports = 50_000;

    private readonly XmlReader _xml;
    private readonly OsmExtract _extract;

    // What the object that is being read holds.
    private readonly Dictionary<string, string> _tags = [];
    private readonly List<long> _wayNodes = [];
    private readonly List<(long Id, double East, double North)> _places = [];

    private OsmXml(XmlReader xml, OsmExtract extract)
    {
        _xml = xml;
        _extract = extract;
    }

    /// <exception cref="InvalidDataException">It says that it is incomplete, or an object lacks its id.</exception>
    /// <exception cref="XmlException">It is cut short or damaged.</exception>
    public static void Read(Stream stream, OsmExtract extract, Action report)
    {
        using var xml = XmlReader.Create(stream, new XmlReaderSettings { IgnoreWhitespace = true });
        var reader = new OsmXml(xml, extract);
        for (var count = 0L; xml.Read(); count++)
        {
            if (count % ObjectsBetweenReports == 0)
            {
                report();
            }

            if (xml.NodeType == XmlNodeType.Element)
            {
                reader.ReadElement();
            }
        }
    }

    private void ReadElement()
    {
        if (_xml.Name is "node" or "way")
        {
            ReadObject();
        }
        else if (_xml.Name == "remark" && _xml.Read() && _xml.Value.Contains("error", StringComparison.Ordinal))
        {
            // Overpass closes the document properly even where it has given up.
            throw new InvalidDataException($"it is incomplete, for the server remarks: {_xml.Value.Trim()}");
        }
    }

    private void ReadObject()
    {
        var isNode = _xml.Name == "node";
        var isDeleted = _xml["action"] == "delete" || _xml["visible"] == "false";
        var id = Id("id");
        _tags.Clear();
        _wayNodes.Clear();
        _places.Clear();
        KeepPlace(id);
        ReadChildren();
        if (isDeleted)
        {
            return;
        }

        if (isNode || _extract.AddWay([.. _wayNodes], _tags.GetValueOrDefault))
        {
            _places.ForEach(place => _extract.AddNode(place.Id, place.East, place.North));
        }

        if (isNode && _tags.Count > 0)
        {
            _extract.TagNode(id, _tags.GetValueOrDefault);
        }
    }

    private void ReadChildren()
    {
        var depth = _xml.Depth;
        var hasChildren = !_xml.IsEmptyElement;
        while (hasChildren && _xml.Read() && _xml.Depth > depth)
        {
            if (_xml.Name == "tag" && _xml["k"] is { } key && _xml["v"] is { } value)
            {
                _tags[key] = value;
            }
            else if (_xml is { Name: "nd", NodeType: XmlNodeType.Element })
            {
                _wayNodes.Add(Id("ref"));
                KeepPlace(_wayNodes[^1]);
            }
        }
    }

    // Overpass can put each node's place on the way itself.
    private void KeepPlace(long id)
    {
        if (_xml["lon"] is { } east && _xml["lat"] is { } north)
        {
            _places.Add((id, XmlConvert.ToDouble(east), XmlConvert.ToDouble(north)));
        }
    }

    private long Id(string attribute) =>
        XmlConvert.ToInt64(_xml[attribute] ?? throw new InvalidDataException($"a {_xml.Name} has no {attribute}"));
}
